namespace CddaSuite.Disc.Tests;

internal static class Mutation
{
    /// <summary>The lines with a few dropped, repeated, cut short or mistyped.</summary>
    public static string Of(string[] original, Random random)
    {
        List<string> lines = [.. original];
        for (int change = random.Next(5); change > 0; change--)
        {
            int index = random.Next(lines.Count), at = random.Next(lines[index].Length + 1);
            lines[index] = random.Next(5) switch
            {
                0 => "",
                1 => lines[index] + "\n" + original[random.Next(original.Length)],
                2 => lines[index][..at],
                3 => lines[index].Insert(at, "999999999999"[random.Next(12)..]),
                _ =>
                    lines[index][..at] + "0129:\"\\{}#- \0"[random.Next(13)]
                        + lines[index][Math.Min(at + 1, lines[index].Length)..],
            };
        }

        return string.Join('\n', lines);
    }

    /// <summary>
    /// True for an image whose extents stay within their files, false for a clean refusal; anything else throws.
    /// </summary>
    public static bool IsReadOrRefused(Func<DiscImage> read)
    {
        try
        {
            Assert.All(read().Extents.Where(extent => extent.Count > 0), extent =>
                Assert.InRange(extent.OffsetOf(extent.End - 1), 0, extent.File.Length - CdAudio.BytesPerSample));
            return true;
        }
        catch (CddaException)
        {
            return false;
        }
    }
}
