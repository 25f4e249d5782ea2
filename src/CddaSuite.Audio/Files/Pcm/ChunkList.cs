using System.Buffers.Binary;
using System.Text;

namespace CddaSuite.Audio;

/// <summary>A chunk of a WAV or AIFF file, by the place and stated size of its content.</summary>
internal readonly record struct Chunk(string Id, long Start, long Size)
{
    public const int HeaderBytes = 8;

    public long End => Start + Size + (Size & 1);
}

/// <summary>The outer chunks of a WAV, RF64 or AIFF file.</summary>
internal sealed class ChunkList
{
    public const int MaxChunks = 1024;

    private const int FormHeaderBytes = 12;

    // RF64 (EBU Tech 3306) keeps the sizes of the file and of the audio at the start of its first chunk.
    private const int Rf64FileSizeOffset = 20, Rf64AudioSizeOffset = 28;

    private readonly FileStream _file;
    private readonly bool _isRf64;

    /// <summary>Finds the chunks, and refuses a file whose audio is missing or cut short.</summary>
    public ChunkList(FileStream file, string path)
    {
        _file = file;
        byte[] form = Read(0, FormHeaderBytes);
        (IsAiff, _isRf64) = (form.AsSpan().StartsWith("FORM"u8), form.AsSpan().StartsWith("RF64"u8));
        for (long position = FormHeaderBytes; position + Chunk.HeaderBytes <= file.Length; position = Chunks[^1].End)
        {
            byte[] header = Read(position, Chunk.HeaderBytes);
            long size = IsAiff
                ? BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4))
                : BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(4));
            var chunk = new Chunk(Encoding.Latin1.GetString(header, 0, 4), position + Chunk.HeaderBytes, size);
            if (chunk.Id == AudioId && Audio is { Id: null })
            {
                Audio = chunk = chunk with { Size = AudioSize(chunk) };
                if (chunk.Size < 0 || chunk.Size > file.Length - chunk.Start)
                {
                    throw AudioErrors.Damaged(path, "it is cut short");
                }
            }

            // What follows the last whole chunk is not ours to judge: a stray tag, or padding.
            if (chunk.Start + chunk.Size > file.Length || header[0] < ' ')
            {
                break;
            }

            Chunks.Add(Chunks.Count < MaxChunks ? chunk : throw AudioErrors.Damaged(path, $"it has over {MaxChunks} chunks"));
        }

        if (Audio is { Id: null })
        {
            throw AudioErrors.Damaged(path, "it holds no audio");
        }
    }

    public bool IsAiff { get; }

    public List<Chunk> Chunks { get; } = [];

    public Chunk Audio { get; }

    private string AudioId => IsAiff ? "SSND" : "data";

    /// <summary>Up to <paramref name="maxBytes"/> of a chunk's content.</summary>
    public byte[] Read(Chunk chunk, int maxBytes) => Read(chunk.Start, (int)Math.Min(chunk.Size, maxBytes));

    /// <summary>Removes chunks and appends others, without moving the audio.</summary>
    public void Replace(IReadOnlyCollection<Chunk> old, IEnumerable<(string Id, byte[] Content)> added)
    {
        long end = Chunks.Except(old).Last().End;
        foreach (Chunk chunk in old.Where(chunk => chunk.Start < end))
        {
            Write(chunk.Start - Chunk.HeaderBytes, IsAiff ? "FLLR" : "JUNK", new byte[chunk.Size]);
        }

        _file.SetLength(end);
        foreach ((string id, byte[] content) in added)
        {
            Write(_file.Length, id, content);
        }

        long formSize = _file.Length - Chunk.HeaderBytes;
        if (_isRf64)
        {
            RandomAccess.Write(_file.SafeFileHandle, BitConverter.GetBytes(formSize), Rf64FileSizeOffset);
        }
        else
        {
            WriteSize(Chunk.HeaderBytes, formSize);
            WriteSize(Audio.Start, Audio.Size);
        }
    }

    // A program that wrote to a pipe left the largest size it could, signed or not, and the audio runs to the end of the file.
    private long AudioSize(Chunk chunk) => _isRf64 ? BinaryPrimitives.ReadInt64LittleEndian(Read(Rf64AudioSizeOffset, 8))
        : chunk.Size >= 0x7F00_0000 ? Math.Min(chunk.Size, _file.Length - chunk.Start)
        : chunk.Size;

    private byte[] Read(long position, int length)
    {
        byte[] bytes = new byte[length];
        RandomAccess.Read(_file.SafeFileHandle, bytes, position);
        return bytes;
    }

    private void Write(long position, string id, byte[] content)
    {
        byte[] chunk = [.. Encoding.Latin1.GetBytes(id), 0, 0, 0, 0, .. content, .. new byte[content.Length & 1]];
        RandomAccess.Write(_file.SafeFileHandle, chunk, position);
        WriteSize(position + Chunk.HeaderBytes, content.Length);
    }

    private void WriteSize(long contentStart, long size)
    {
        uint field = IsAiff ? BinaryPrimitives.ReverseEndianness(checked((uint)size)) : checked((uint)size);
        RandomAccess.Write(_file.SafeFileHandle, BitConverter.GetBytes(field), contentStart - 4);
    }
}
