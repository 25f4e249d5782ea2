namespace CddaSuite.Simulator;

/// <summary>Randomness that depends only on a place, so that a disc is the same in whatever order it is read.</summary>
internal static class Scramble
{
    /// <summary>The SplitMix64 finaliser.</summary>
    public static ulong Of(long seed, long place)
    {
        ulong value = ((ulong)seed * 0xD1342543DE82EF95) + (((ulong)place + 1) * 0x9E3779B97F4A7C15);
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
