using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>
/// The Reed-Solomon syndromes of each column of some rows: for every row, syndrome i is multiplied by a^i and the word
/// added.
/// </summary>
internal sealed class ColumnSyndromes(SampleRange range, int count) : ISampleConsumer
{
    // Room to round a row up to whole vectors of any width.
    private const int PaddedColumns = CtdbEntry.Columns + 64;

    private readonly ushort[] _row = new ushort[PaddedColumns];
    private int _filled;

    public SampleRange Range => range;

    /// <summary>As [syndrome][column].</summary>
    public ushort[][] Values { get; } = [.. Enumerable.Range(0, count).Select(_ => new ushort[PaddedColumns])];

    public void Add(ReadOnlySpan<uint> samples)
    {
        for (ReadOnlySpan<ushort> words = MemoryMarshal.Cast<uint, ushort>(samples); !words.IsEmpty;)
        {
            int taken = Math.Min(words.Length, CtdbEntry.Columns - _filled);
            words[..taken].CopyTo(_row.AsSpan(_filled));
            words = words[taken..];
            _filled = (_filled + taken) % CtdbEntry.Columns;
            for (int syndrome = 0; _filled == 0 && syndrome < count; syndrome++)
            {
                AddRow(MemoryMarshal.Cast<ushort, Vector<ushort>>(Values[syndrome].AsSpan()), syndrome);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(Span<Vector<ushort>> sums, int exponent)
    {
        ReadOnlySpan<Vector<ushort>> row = MemoryMarshal.Cast<ushort, Vector<ushort>>(_row);
        for (; exponent > 4; exponent -= 4)
        {
            foreach (ref Vector<ushort> sum in sums)
            {
                sum = GaloisField.TimesSmallPower(sum, 4);
            }
        }

        for (int index = 0; index < sums.Length; index++)
        {
            sums[index] = GaloisField.TimesSmallPower(sums[index], exponent) ^ row[index];
        }
    }
}
