using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using System.Security.Cryptography;

namespace CddaSuite.Rtsp;

/// <summary>
/// Digest nonces that carry their own age and are signed for one address, so that a challenge costs no memory
/// (RFC 7616 section 3.3).
/// </summary>
internal sealed class NonceIssuer(TimeProvider time)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    private const int MaxCounted = 100_000;
    private const int StampBytes = 8, SaltBytes = 8, SignatureBytes = 12, SignedBytes = StampBytes + SaltBytes;

    private readonly byte[] _key = RandomNumberGenerator.GetBytes(32);
    private readonly long _epoch = time.GetTimestamp();
    private readonly Dictionary<string, uint> _counts = [];
    private readonly Queue<(string Nonce, TimeSpan Issued)> _counted = new();
    private TimeSpan _forgottenUpTo = TimeSpan.MinValue;

    private TimeSpan Now => time.GetElapsedTime(_epoch);

    public string Issue(IPAddress client)
    {
        byte[] signed = RandomNumberGenerator.GetBytes(SignedBytes);
        BinaryPrimitives.WriteInt64BigEndian(signed, Now.Ticks);
        return Convert.ToHexStringLower([.. signed, .. Sign(signed, client)]);
    }

    /// <summary>Whether a nonce is ours, this client's and fresh, and its count, if it has one, is new.</summary>
    public bool TryUse(string nonce, string? count, IPAddress client)
    {
        if (nonce.Length != 2 * (SignedBytes + SignatureBytes) || !nonce.All(char.IsAsciiHexDigitLower))
        {
            return false;
        }

        byte[] bytes = Convert.FromHexString(nonce);
        var issued = new TimeSpan(BinaryPrimitives.ReadInt64BigEndian(bytes));
        return CryptographicOperations.FixedTimeEquals(bytes.AsSpan(SignedBytes), Sign(bytes.AsSpan(0, SignedBytes), client))
            && Now - issued <= Lifetime
            && (count is null || TryCount(nonce, issued, count));
    }

    private bool TryCount(string nonce, TimeSpan issued, string text)
    {
        while (_counted.TryPeek(out var oldest) && (_counted.Count >= MaxCounted || Now - oldest.Issued > Lifetime))
        {
            _counts.Remove(_counted.Dequeue().Nonce);
            _forgottenUpTo = oldest.Issued > _forgottenUpTo ? oldest.Issued : _forgottenUpTo;
        }

        if (!uint.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint count)
            || (_counts.TryGetValue(nonce, out uint last) ? count <= last : issued <= _forgottenUpTo))
        {
            return false;
        }

        if (!_counts.ContainsKey(nonce))
        {
            _counted.Enqueue((nonce, issued));
        }

        _counts[nonce] = count;
        return true;
    }

    private ReadOnlySpan<byte> Sign(ReadOnlySpan<byte> signed, IPAddress client) =>
        HMACSHA256.HashData(_key, (byte[])[.. signed, .. client.GetAddressBytes()]).AsSpan(0, SignatureBytes);
}
