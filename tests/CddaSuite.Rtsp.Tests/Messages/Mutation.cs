namespace CddaSuite.Rtsp.Tests;

internal static class Mutation
{
    private static ReadOnlySpan<byte> Telling => "\0\r\n \t\"\\,;:=-./$*[]%@9"u8;

    /// <summary>A copy with a few bytes changed, dropped or repeated, and now and then cut short.</summary>
    public static byte[] Of(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 1; edits--)
        {
            int at = random.Next(1, bytes.Count);
            switch (random.Next(9))
            {
                case < 3:
                    bytes[at] = Telling[random.Next(Telling.Length)];
                    break;
                case < 5:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case < 7:
                    bytes.RemoveAt(at);
                    break;
                case 7:
                    bytes.InsertRange(at, Enumerable.Repeat(bytes[at], random.Next(40)));
                    break;
                default:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
            }
        }

        return [.. bytes];
    }
}
