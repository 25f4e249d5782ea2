namespace CddaSuite.Drives;

/// <summary>What the undisputed samples around a disputed one make believable.</summary>
/// <param name="Expected">The straight line between the nearest undisputed samples.</param>
/// <param name="Tolerance">How far from that line the music could be, going by how fast it moves in this sector.</param>
internal readonly record struct SampleContext(uint Expected, int Tolerance)
{
    private const int LeastNeighbours = 64;
    private const int QuietTolerance = 64;

    /// <summary>Whether a value would be heard as a click.</summary>
    public bool IsWild(uint value) => Distance(value, Expected) > Tolerance;

    /// <summary>The mean step between undisputed neighbours; null if too few are left to say.</summary>
    public static int? MeanStep(ReadOnlySpan<uint> samples, ReadOnlySpan<bool> disputed)
    {
        int sum = 0, count = 0;
        for (int index = 1; index < samples.Length; index++)
        {
            if (!disputed[index] && !disputed[index - 1])
            {
                sum += Distance(samples[index], samples[index - 1]);
                count++;
            }
        }

        return count < LeastNeighbours ? null : sum / count;
    }

    public static SampleContext At(int index, ReadOnlySpan<uint> samples, ReadOnlySpan<bool> disputed, int? meanStep)
    {
        if (meanStep is not { } step)
        {
            return new SampleContext(0, int.MaxValue);
        }

        int before = disputed[..index].LastIndexOf(false);
        int after = disputed[index..].IndexOf(false) is >= 0 and int ahead ? index + ahead : before;
        before = before < 0 ? after : before;
        uint expected = before == after ? samples[before] : Mix(samples[before], samples[after], index - before, after - before);
        int reach = Math.Min(Math.Abs(index - before), Math.Abs(after - index));
        return new SampleContext(expected, QuietTolerance + (step * 4 * (reach + 1)));
    }

    /// <summary>The point <paramref name="part"/> of <paramref name="whole"/> along the way between two samples.</summary>
    public static uint Mix(uint from, uint to, int part, int whole)
    {
        int left = Left(from) + ((Left(to) - Left(from)) * part / whole);
        int right = Right(from) + ((Right(to) - Right(from)) * part / whole);
        return (ushort)left | ((uint)right << 16);
    }

    private static int Distance(uint first, uint second) =>
        Math.Max(Math.Abs(Left(first) - Left(second)), Math.Abs(Right(first) - Right(second)));

    private static int Left(uint sample) => (short)sample;

    private static int Right(uint sample) => (short)(sample >> 16);
}
