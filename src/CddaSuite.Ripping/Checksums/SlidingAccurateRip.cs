namespace CddaSuite.Ripping;

/// <summary>AccurateRip's sum of products at every shift, for the price of one: each follows from the one before.</summary>
internal sealed class SlidingAccurateRip(SampleRange range, uint firstPosition)
{
    private readonly AccurateRipSum _lowest = new(range.Shifted(-Shifts.Max), firstPosition);
    private readonly SampleCopy _leaving = Shifts.Around(range.Start);
    private readonly SampleCopy _entering = Shifts.Around(range.End);

    public ISampleConsumer[] Consumers => [_lowest, _leaving, _entering];

    /// <summary>After the scan: the halves of the 64-bit sum at each shift. The low one is checksum version 1.</summary>
    public (uint[] Low, uint[] High) Slide()
    {
        uint[] low = new uint[Shifts.Count], high = new uint[Shifts.Count];
        (ulong products, ulong total) = (_lowest.Products, _lowest.Total);
        ulong lastPosition = firstPosition + (ulong)range.Length - 1;
        for (int index = 0; ; index++)
        {
            (low[index], high[index]) = ((uint)products, (uint)(products >> 32));
            if (index == Shifts.Count - 1)
            {
                return (low, high);
            }

            // Every sample that stays moves down one position.
            (ulong leaving, ulong entering) = (_leaving.Samples[index], _entering.Samples[index]);
            products += (lastPosition * entering) - ((firstPosition - 1) * leaving) - total;
            total += entering - leaving;
        }
    }
}
