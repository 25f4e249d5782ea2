using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>The displacements at which another pressing is looked for. A table of them starts at the lowest.</summary>
internal static class Shifts
{
    /// <summary>As far as CTDB's window can move without leaving the disc.</summary>
    public const int Max = CtdbEntry.Stride - 1;

    public const int Count = (2 * Max) + 1;

    /// <summary>The samples that pass one end of a range as it moves from the lowest shift to the highest.</summary>
    public static SampleCopy Around(long edge) => new(new(edge - Max, edge + Max));

    /// <summary>The shifts at which a table holds a value, in rising order.</summary>
    public static List<int> Where(ReadOnlySpan<uint> table, uint value)
    {
        List<int> shifts = [];
        for (int index = 0; table[index..].IndexOf(value) is >= 0 and int skipped; index += skipped + 1)
        {
            shifts.Add(index + skipped - Max);
        }

        return shifts;
    }
}
