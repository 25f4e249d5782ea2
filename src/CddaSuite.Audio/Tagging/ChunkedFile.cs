using TagLib.Riff;

namespace CddaSuite.Audio;

/// <summary>
/// The tags of a WAV or AIFF file. TagLibSharp parses and renders them, but the chunks are placed here: its own writers leave
/// the size in the file's header too small, so that strict readers never reach the tags.
/// </summary>
internal sealed class ChunkedFile : TaggedFile
{
    private readonly FileStream _file;
    private readonly ChunkList _chunks;
    private readonly Chunk[] _tagChunks;
    private readonly TagLib.Id3v2.Tag _id3;
    private readonly InfoTag? _info;

    public ChunkedFile(FileStream file, string shownPath)
    {
        (_file, _chunks) = (file, new ChunkList(file, shownPath));
        Chunk[] id3 = [.. _chunks.Chunks.Where(chunk => chunk.Id is "id3 " or "ID3 " or "ID32")];
        Chunk[] info =
            [.. _chunks.Chunks.Where(chunk => chunk.Id == "LIST" && _chunks.Read(chunk, 4).AsSpan().SequenceEqual("INFO"u8))];
        _tagChunks = [.. id3, .. info];
        TagLimits.CheckSize(_tagChunks.Sum(chunk => chunk.Size), shownPath);
        _id3 = id3 is [var first, ..] ? new TagLib.Id3v2.Tag(_chunks.Read(first, TagLimits.MaxBytes)) : new TagLib.Id3v2.Tag();
        _info = info is [var list, ..] ? new InfoTag(_chunks.Read(list, TagLimits.MaxBytes)[4..]) : null;
        Store = _info is null ? new Id3TagStore(_id3) : new WaveTagStore(_id3, _info);
    }

    public override TagStore Store { get; }

    public override void Save()
    {
        List<(string, byte[])> added = !_id3.GetFrames().Any() ? [] : [(_chunks.IsAiff ? "ID3 " : "id3 ", _id3.Render().Data)];
        if (_info is not null)
        {
            added.Add(("LIST", [.. "INFO"u8, .. _info.Render().Data]));
        }

        // AIFF's own title and author would contradict the new ones.
        IEnumerable<Chunk> superseded = _chunks.Chunks.Where(
            chunk => (chunk.Id == "NAME" && _id3.Title is not null) || (chunk.Id == "AUTH" && _id3.FirstPerformer is not null));
        _chunks.Replace([.. _tagChunks, .. superseded], added);
    }

    public override void Dispose() => _file.Dispose();
}
