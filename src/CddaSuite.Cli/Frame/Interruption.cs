using System.Runtime.InteropServices;

namespace CddaSuite.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination request or hang-up into a cancellation, so that the command can tidy up. A later one
/// ends the process at once.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // timeout(1) and service managers signal both the process and its group, which is one request and not two.
    private const long RepeatMilliseconds = 1000;

    private readonly CancellationTokenSource _cancellation = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstSignalAt;

    public Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal),
    ];

    public CancellationToken Token => _cancellation.Token;

    // The token source stays undisposed: a signal may be in its handler at this moment.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void OnSignal(PosixSignalContext signal)
    {
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref _firstSignalAt, now, 0);
        signal.Cancel = first == 0 || now - first < RepeatMilliseconds;
        _ = _cancellation.CancelAsync();
    }
}
