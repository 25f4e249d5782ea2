using CddaSuite.Disc;
using TagLib;

namespace CddaSuite.Audio;

/// <summary>A file as TagLibSharp sees it, opened by content: its own factory goes by extension and needs reflection.</summary>
internal sealed class TaggedFile : IDisposable
{
    private readonly TagLib.File _file;

    /// <summary>Opens <paramref name="path"/>, which errors call <paramref name="shownPath"/>.</summary>
    public TaggedFile(string path, string shownPath)
    {
        Container kind;
        using (FileStream stream = System.IO.File.OpenRead(path))
        {
            kind = Containers.Identify(stream, shownPath).Kind;
        }

        _file = kind switch
        {
            Container.Flac => new TagLib.Flac.File(path, ReadStyle.None),
            Container.Wav => new TagLib.Riff.File(path, ReadStyle.None),
            Container.Aiff => new TagLib.Aiff.File(path, ReadStyle.None),
            Container.Mpeg => new TagLib.Mpeg.AudioFile(path, ReadStyle.None),
            Container.Ogg => new TagLib.Ogg.File(path, ReadStyle.Average),
            Container.Mp4 => new TagLib.Mpeg4.File(path, ReadStyle.None),
            Container.WavPack => new TagLib.WavPack.File(path, ReadStyle.None),
            Container.MonkeysAudio => new TagLib.Ape.File(path, ReadStyle.None),
            _ => throw new CddaException(
                ErrorCodes.Unsupported, PlainText.OneLine($"{shownPath} is of a kind that cannot be tagged. Convert it to FLAC.")),
        };
        Store = kind switch
        {
            Container.Flac => new VorbisTagStore(Get<TagLib.Ogg.XiphComment>(TagTypes.Xiph), Get<TagLib.Tag>(TagTypes.FlacMetadata)),
            Container.Ogg => new VorbisTagStore(Get<TagLib.Ogg.XiphComment>(TagTypes.Xiph), Get<TagLib.Tag>(TagTypes.Xiph)),
            Container.Wav => new WaveTagStore(Get<TagLib.Id3v2.Tag>(TagTypes.Id3v2), Get<TagLib.Riff.InfoTag>(TagTypes.RiffInfo)),
            Container.Aiff or Container.Mpeg => new Id3TagStore(Get<TagLib.Id3v2.Tag>(TagTypes.Id3v2)),
            Container.Mp4 => new AppleTagStore(Get<TagLib.Mpeg4.AppleTag>(TagTypes.Apple)),
            _ => new ApeTagStore(Get<TagLib.Ape.Tag>(TagTypes.Ape)),
        };
    }

    public TagStore Store { get; }

    public bool IsOpus => _file.Properties?.Codecs.OfType<TagLib.Ogg.Codecs.Opus>().Any() ?? false;

    public void Save()
    {
        // TagLibSharp adds these unasked, and an ID3v1 tag that was there would now contradict the new tags.
        _file.RemoveTags(TagTypes.Id3v1 | TagTypes.MovieId | TagTypes.DivX);
        _file.Save();
    }

    public void Dispose() => _file.Dispose();

    private T Get<T>(TagTypes type)
        where T : TagLib.Tag => (T)_file.GetTag(type, create: true);
}
