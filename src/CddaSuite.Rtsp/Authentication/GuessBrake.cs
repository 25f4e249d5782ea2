using System.Net;
using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>Makes an address that keeps giving wrong passwords wait longer and longer before the next is looked at.</summary>
internal sealed class GuessBrake(TimeProvider time)
{
    public const int FreeGuesses = 5;
    public const int MaxAddresses = 4096;

    private const int MaxWaitSeconds = 30;
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(10);

    private readonly Dictionary<IPAddress, (int Count, long Last)> _failures = [];

    /// <summary>Zero or less if the address may try now.</summary>
    public TimeSpan WaitFor(IPAddress client) =>
        _failures.GetValueOrDefault(Network(client)) is var (count, last) && count >= FreeGuesses
            ? TimeSpan.FromSeconds(Math.Min(MaxWaitSeconds, Math.Pow(2, count - FreeGuesses))) - time.GetElapsedTime(last)
            : TimeSpan.Zero;

    public void NoteFailure(IPAddress client)
    {
        IPAddress key = Network(client);
        int earlier = _failures.Remove(key, out var failures) && time.GetElapsedTime(failures.Last) < Memory ? failures.Count : 0;
        if (_failures.Count == MaxAddresses)
        {
            _failures.Remove(_failures.MinBy(entry => entry.Value.Last).Key);
        }

        _failures[key] = (earlier + 1, time.GetTimestamp());
    }

    /// <summary>One IPv6 host can take any address in its /64.</summary>
    private static IPAddress Network(IPAddress client) =>
        client.AddressFamily == AddressFamily.InterNetworkV6
            ? new IPAddress([.. client.GetAddressBytes()[..8], .. new byte[8]])
            : client;
}
