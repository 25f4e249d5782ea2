using CddaSuite.Disc;
using TagLib;

namespace CddaSuite.Audio;

/// <summary>A file as TagLibSharp sees it. Its own factory is not used, as that goes by extension and needs reflection.</summary>
internal sealed class TagLibFile : TaggedFile, TagLib.File.IFileAbstraction
{
    private readonly TagLib.File _file;

    public TagLibFile(Stream stream, string shownPath, Container kind)
    {
        (ReadStream, Name) = (stream, shownPath);
        _file = kind switch
        {
            Container.Flac => new TagLib.Flac.File(this, ReadStyle.None),
            Container.Mpeg => new TagLib.Mpeg.AudioFile(this, ReadStyle.None),
            Container.Ogg => new TagLib.Ogg.File(this, ReadStyle.Average),
            Container.Mp4 => new TagLib.Mpeg4.File(this, ReadStyle.None),
            Container.WavPack => new TagLib.WavPack.File(this, ReadStyle.None),
            Container.MonkeysAudio => new TagLib.Ape.File(this, ReadStyle.None),
            _ => throw new CddaException(
                ErrorCodes.Unsupported,
                PlainText.OneLine($"{shownPath} is of a kind that cannot be tagged. Convert it to FLAC.")),
        };
        Store = kind switch
        {
            Container.Flac =>
                new VorbisTagStore(Get<TagLib.Ogg.XiphComment>(TagTypes.Xiph), Get<TagLib.Tag>(TagTypes.FlacMetadata)),
            Container.Ogg => new VorbisTagStore(Get<TagLib.Ogg.XiphComment>(TagTypes.Xiph), Get<TagLib.Tag>(TagTypes.Xiph)),
            Container.Mpeg => new Id3TagStore(Get<TagLib.Id3v2.Tag>(TagTypes.Id3v2)),
            Container.Mp4 => new AppleTagStore(Get<TagLib.Mpeg4.AppleTag>(TagTypes.Apple)),
            _ => new ApeTagStore(Get<TagLib.Ape.Tag>(TagTypes.Ape)),
        };
    }

    public override TagStore Store { get; }

    public override bool IsOpus => _file.Properties?.Codecs.OfType<TagLib.Ogg.Codecs.Opus>().Any() ?? false;

    public string Name { get; }

    public Stream ReadStream { get; }

    public Stream WriteStream => ReadStream;

    public void CloseStream(Stream stream) => stream.Flush();

    public override void Save()
    {
        // TagLibSharp adds an ID3v1 tag unasked, and one that was there would now contradict the new tags.
        _file.RemoveTags(TagTypes.Id3v1);
        _file.Save();
    }

    public override void Dispose() => ReadStream.Dispose();

    private T Get<T>(TagTypes type)
        where T : TagLib.Tag => (T)_file.GetTag(type, create: true);
}
