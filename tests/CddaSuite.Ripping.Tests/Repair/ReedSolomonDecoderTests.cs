namespace CddaSuite.Ripping.Tests;

public class ReedSolomonDecoderTests
{
    [Theory]
    [InlineData(8, 40)]
    [InlineData(16, 40)]
    [InlineData(16, 54_000)]
    public void Any_mix_of_errors_and_erasures_within_the_bound_is_found(int syndromeCount, int rows)
    {
        var random = new Random(rows + syndromeCount);
        var decoder = new ReedSolomonDecoder(rows);
        for (int round = 0; round < 300; round++)
        {
            int erased = round % 2 * random.Next(syndromeCount + 1), unknown = random.Next(((syndromeCount - erased) / 2) + 1);
            int[] places =
                [.. Enumerable.InfiniteSequence(0, 1).Select(_ => random.Next(rows)).Distinct().Take(erased + unknown)];

            // An erased word may well be right.
            WordError[] wrong =
                [.. places.Skip(random.Next(erased + 1)).Select(row => new WordError(row, (ushort)random.Next(1, 65_536)))];
            ushort[] difference = new ushort[syndromeCount];
            for (int index = 0; index < syndromeCount; index++)
            {
                difference[index] = Syndrome(wrong, index, rows);
            }

            Assert.True(
                decoder.TryDecode(difference, places.AsSpan(0, erased), syndromeCount, out ReadOnlySpan<WordError> found));
            Assert.Equal(wrong.OrderBy(error => error.Row), found.ToArray().OrderBy(error => error.Row));
        }
    }

    [Fact]
    public void Noise_is_refused_or_explained_in_full()
    {
        var random = new Random(5);
        var decoder = new ReedSolomonDecoder(rows: 2000);
        for (int round = 0; round < 3000; round++)
        {
            ushort[] noise =
                [.. Enumerable.Range(0, 8).Select(_ => (ushort)(random.Next(2) * random.Next(round % 2 == 0 ? 4 : 65_536)))];
            WordError[]? found = decoder.TryDecode(noise, [], 8, out ReadOnlySpan<WordError> errors) ? errors.ToArray() : null;

            Assert.True(found is null || noise.Index().All(syndrome => syndrome.Item == Syndrome(found, syndrome.Index, 2000)));
        }
    }

    private static ushort Syndrome(WordError[] errors, int index, int rows) => (ushort)errors
        .Select(error => GaloisField.Multiply(error.Bits, GaloisField.Power(index * (rows - 1 - error.Row))))
        .Aggregate(0, (sum, term) => sum ^ term);
}
