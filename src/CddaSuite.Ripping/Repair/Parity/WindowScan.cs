using System.Runtime.InteropServices;
using CddaSuite.Lookup;
using static CddaSuite.Ripping.GaloisField;

namespace CddaSuite.Ripping;

/// <summary>One read of CTDB's window, from which its CRC and syndromes at every shift follow.</summary>
internal sealed class WindowScan
{
    /// <summary>Every entry has at least so many syndromes of column 0.</summary>
    public const int ShiftFindingSyndromes = 8;

    private const int Columns = CtdbEntry.Columns;

    private readonly ushort[][] _syndromes;
    private readonly SampleCopy _head;
    private readonly SampleCopy _tail;

    public WindowScan(IDiscAudio audio, SampleRange window, int syndromeCount)
    {
        var crc = new SlidingCrc(window);
        var syndromes = new ColumnSyndromes(window, syndromeCount);
        _head = new(new(window.Start - CtdbEntry.Stride, window.Start + CtdbEntry.Stride));
        _tail = new(new(window.End - CtdbEntry.Stride, window.End + CtdbEntry.Stride));
        AudioScan.Run(audio, [syndromes, _head, _tail, .. crc.Consumers]);
        (Window, Crcs, _syndromes) = (window, crc.Slide(), syndromes.Values);
    }

    public SampleRange Window { get; }

    public int Rows => (int)(Window.Length / CtdbEntry.Stride);

    /// <summary>The window's CRC at each shift.</summary>
    public uint[] Crcs { get; }

    /// <summary>An entry's syndromes of column 0, from whichever form it has them in.</summary>
    public static ushort[] FirstColumnOf(CtdbEntry entry) => entry.Syndromes.Length > 0 ? entry.Syndromes :
        [.. entry.OldParity.Select((_, index) => Evaluate([0, .. entry.OldParity], Power(-index)))];

    /// <summary>One syndrome of a column of the shifted window.</summary>
    public ushort Syndrome(int index, int column, int shift)
    {
        // A shifted column is one of ours, perhaps moved by a row: it then loses a word at one end and gains one at the other.
        int word = column + (2 * shift);
        int ours = (word + Columns) % Columns;
        ushort value = _syndromes[index][ours];
        if (word == ours)
        {
            return value;
        }

        ReadOnlySpan<ushort> head = MemoryMarshal.Cast<uint, ushort>(_head.Samples);
        ReadOnlySpan<ushort> tail = MemoryMarshal.Cast<uint, ushort>(_tail.Samples);
        ushort topWeight = Power(index * (Rows - 1));
        return (ushort)(word < 0
            ? Divide((ushort)(value ^ tail[ours]), Power(index)) ^ Multiply(head[ours], topWeight)
            : Multiply((ushort)(value ^ Multiply(head[Columns + ours], topWeight)), Power(index)) ^ tail[Columns + ours]);
    }

    /// <summary>The shifts at which column 0 is the entry's, or else those at which it is fewest wrong words away.</summary>
    public List<int> FindShifts(CtdbEntry entry)
    {
        ushort[] theirs = FirstColumnOf(entry);
        Span<ushort> difference = stackalloc ushort[Math.Min(theirs.Length, _syndromes.Length)];
        var decoder = new ReedSolomonDecoder(Rows);
        List<int> best = [];

        // Any word is within half the syndromes' number of some code word, so only fewer errors than that are evidence.
        int fewest = difference.Length < ShiftFindingSyndromes ? -1 : (difference.Length / 2) - 1;
        for (int shift = -Shifts.Max; shift <= Shifts.Max; shift++)
        {
            for (int index = 0; index < difference.Length; index++)
            {
                difference[index] = (ushort)(theirs[index] ^ Syndrome(index, 0, shift));
            }

            if (decoder.TryDecode(difference, [], fewest, out ReadOnlySpan<WordError> errors))
            {
                best = errors.Length < fewest ? [] : best;
                best.Add(shift);
                fewest = errors.Length;
            }
        }

        return best;
    }
}
