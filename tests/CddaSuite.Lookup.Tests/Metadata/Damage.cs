using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Lookup.Tests;

internal static class Damage
{
    /// <summary>Cuts a reply at every byte and changes bytes at random. Any exception but a refusal fails the test.</summary>
    public static void ReadsOrRefuses(string reply, Action<byte[]> parse)
    {
        byte[] whole = Encoding.UTF8.GetBytes(reply);
        var random = new Random(6);
        IEnumerable<byte[]> changed = Enumerable.Range(0, 1500).Select(_ =>
        {
            byte[] copy = [.. whole];
            copy[random.Next(copy.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : whole[random.Next(whole.Length)];
            return copy;
        });
        Exception?[] outcomes =
            [.. Enumerable.Range(0, whole.Length).Select(length => whole[..length]).Concat(changed)
                .Select(bytes => Record.Exception(() => parse(bytes)))];

        Assert.All(outcomes.OfType<Exception>(), error => Assert.IsType<CddaException>(error));
        Assert.Contains(null, outcomes);
    }
}
