using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Stands in for a sector that could not be read.</summary>
internal static class Concealment
{
    /// <summary>
    /// Fades from the mirror image of the sector before to that of the sector after, or to silence where there is none.
    /// A mirror image joins without a step and has the same spectrum, so a short gap is hard to hear.
    /// </summary>
    public static void Fill(Span<uint> gap, ReadOnlySpan<uint> before, ReadOnlySpan<uint> after)
    {
        const int Last = CdAudio.SamplesPerSector - 1;
        for (int index = 0; index <= Last; index++)
        {
            gap[index] = SampleContext.Mix(
                before.IsEmpty ? 0 : before[Last - index], after.IsEmpty ? 0 : after[Last - index], index, Last);
        }
    }
}
