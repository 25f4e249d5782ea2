using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>Decodes the columns of CTDB's window at one shift.</summary>
/// <param name="scan">Our audio's syndromes.</param>
/// <param name="shift">Where their pressing lies in our audio.</param>
/// <param name="doubtful">Sectors to treat as erased, in order and apart.</param>
internal sealed class WindowDecoder(WindowScan scan, int shift, IReadOnlyList<SectorRange> doubtful)
{
    private readonly ReedSolomonDecoder _decoder = new(scan.Rows);
    private readonly List<int> _erasures = [];

    public int Shift => shift;

    public SampleRange Window { get; } = scan.Window.Shifted(shift);

    /// <summary>Whether column 0 is within reach of these syndromes. If it is not, no download can help.</summary>
    public bool CanDecodeFirstColumn(ushort[] theirs) => TryDecode(0, [.. theirs], out _);

    /// <summary>The corrections that give every column these syndromes, in order; null if one has too many errors.</summary>
    public List<SampleCorrection>? Decode(ushort[][] theirs, IDiscAudio audio, CancellationToken cancellationToken)
    {
        Dictionary<long, uint> wrongBits = [];
        ushort[] syndromes = new ushort[theirs.Length];
        for (int column = 0; column < CtdbEntry.Columns; column++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int index = 0; index < syndromes.Length; index++)
            {
                syndromes[index] = theirs[index][column];
            }

            if (!TryDecode(column, syndromes, out ReadOnlySpan<WordError> errors))
            {
                return null;
            }

            foreach (WordError error in errors)
            {
                long sample = Window.Start + ((long)error.Row * CtdbEntry.Stride) + (column / 2);
                wrongBits[sample] = wrongBits.GetValueOrDefault(sample) | ((uint)error.Bits << (column % 2 * 16));
            }
        }

        List<SampleCorrection> corrections = [];
        uint[] sector = new uint[CdAudio.SamplesPerSector];
        foreach (IGrouping<SectorAddress, long> samples in wrongBits.Keys.Order().GroupBy(SectorAddress.OfSample))
        {
            long first = samples.Key.FirstSample;
            audio.Read(first, MemoryMarshal.AsBytes(sector.AsSpan()));
            corrections.AddRange(
                samples.Select(sample => new SampleCorrection(sample, sector[sample - first] ^ wrongBits[sample])));
        }

        return corrections;
    }

    private bool TryDecode(int column, Span<ushort> syndromes, out ReadOnlySpan<WordError> errors)
    {
        for (int index = 0; index < syndromes.Length; index++)
        {
            syndromes[index] ^= scan.Syndrome(index, column, shift);
        }

        _erasures.Clear();
        long top = Window.Start + (column / 2);
        for (int index = 0; index < doubtful.Count && _erasures.Count <= syndromes.Length; index++)
        {
            SampleRange erased = SampleRange.Of(doubtful[index]).Intersect(Window).Shifted(-top);
            long firstRow = (erased.Start + CtdbEntry.Stride - 1) / CtdbEntry.Stride;
            for (long row = firstRow; row * CtdbEntry.Stride < erased.End && _erasures.Count <= syndromes.Length; row++)
            {
                _erasures.Add((int)row);
            }
        }

        // With more doubtful words than syndromes, the only hope is that most of them are right.
        ReadOnlySpan<int> erasures = _erasures.Count <= syndromes.Length ? CollectionsMarshal.AsSpan(_erasures) : [];
        return _decoder.TryDecode(syndromes, erasures, syndromes.Length, out errors);
    }
}
