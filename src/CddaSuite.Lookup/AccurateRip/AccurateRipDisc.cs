using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>One checksum that AccurateRip holds for a track.</summary>
/// <param name="Confidence">How many rips gave it; 0 if the slot holds at most a frame checksum.</param>
/// <param name="Checksum">Version 1 or 2: nothing says which.</param>
/// <param name="Frame450">The checksum of the track's sector 450, or 0.</param>
internal readonly record struct AccurateRipEntry(int Confidence, uint Checksum, uint Frame450);

/// <summary>A dBAR file: blocks with one slot for each track.</summary>
internal sealed record AccurateRipDisc(IReadOnlyList<AccurateRipEntry[]> Blocks)
{
    internal const int MaxBlocks = 1024;
    private const int HeaderBytes = 13;
    private const int SlotBytes = 9;

    /// <summary>Reads the file of the disc with an AccurateRip ID.</summary>
    /// <exception cref="FormatException">It is cut short, too long, or about another disc.</exception>
    public static AccurateRipDisc Parse(ReadOnlySpan<byte> file, string id)
    {
        List<AccurateRipEntry[]> blocks = [];
        while (!file.IsEmpty)
        {
            int length = HeaderBytes + (file[0] * SlotBytes);
            string? fault = file.Length < length ? "is cut short"
                : $"{file[0]:D3}-{Word(file, 1):x8}-{Word(file, 5):x8}-{Word(file, 9):x8}" != id ? "is about another disc"
                : blocks.Count == MaxBlocks ? $"is past the limit of {MaxBlocks}"
                : null;
            if (fault is not null)
            {
                throw new FormatException($"block {blocks.Count + 1} {fault}");
            }

            var slots = new AccurateRipEntry[file[0]];
            for (int slot = 0, at = HeaderBytes; slot < slots.Length; slot++, at += SlotBytes)
            {
                slots[slot] = new(file[at], Word(file, at + 1), Word(file, at + 5));
            }

            blocks.Add(slots);
            file = file[length..];
        }

        return new(blocks);
    }

    /// <summary>
    /// A track's slots that are not empty. Slots follow the position in the TOC but number only as many as the audio
    /// tracks, so leading data takes one and leaves the last audio track without.
    /// </summary>
    public IReadOnlyList<AccurateRipEntry> EntriesOf(TableOfContents toc, Track track)
    {
        int slot = track.Number - toc.Tracks[0].Number;
        return slot < 0 || !track.IsAudio
            ? []
            : [.. Blocks.Select(block => block.ElementAtOrDefault(slot)).Where(entry => entry != default)];
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);
}
