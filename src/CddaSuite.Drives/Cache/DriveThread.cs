using System.Collections.Concurrent;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>The one thread that talks to a drive. Between other people's calls it does its standing work.</summary>
internal sealed class DriveThread : IAsyncDisposable
{
    private static readonly TimeSpan IdleInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>How long closing waits for a command that the drive is stuck in.</summary>
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(10);

    private readonly BlockingCollection<Action?> _calls = [];
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CdDrive _drive;

    public DriveThread(CdDrive drive)
    {
        _drive = drive;
        new Thread(Run) { IsBackground = true, Name = "CD reader" }.Start();
    }

    /// <summary>
    /// Called again at once while it returns true, and otherwise when woken or after a short while. It must not throw.
    /// </summary>
    public Func<bool>? Work { get; set; }

    public void Wake()
    {
        if (_calls.Count == 0)
        {
            TryAdd(null);
        }
    }

    public Task<T> InvokeAsync<T>(Func<CdDrive, T> call)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        bool added = TryAdd(() =>
        {
            try
            {
                outcome.SetResult(call(_drive));
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        });
        return added ? outcome.Task : throw new CddaException(ErrorCodes.NoDisc, "The drive has been closed. Open it again.");
    }

    /// <summary>Finishes the calls that are waiting, and closes the drive.</summary>
    public async ValueTask DisposeAsync()
    {
        _calls.CompleteAdding();
        await _ended.Task.WaitAsync(ClosingPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private bool TryAdd(Action? call)
    {
        try
        {
            return _calls.TryAdd(call);
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private void Run()
    {
        for (bool busy = false; !_calls.IsCompleted;)
        {
            if (_calls.TryTake(out Action? call, busy ? TimeSpan.Zero : IdleInterval))
            {
                call?.Invoke();
            }

            busy = !_calls.IsAddingCompleted && Work?.Invoke() == true;
        }

        _drive.Dispose();
        _ended.SetResult();
    }
}
