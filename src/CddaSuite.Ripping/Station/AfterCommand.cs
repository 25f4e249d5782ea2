using System.Threading.Channels;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Runs the user's command for one disc at a time, in order, while the drives go on.</summary>
internal sealed class AfterCommand(string command, StationJournal journal, Action<StationEvent> tell)
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromHours(1);

    private readonly Channel<DiscOutcome> _queue = Channel.CreateUnbounded<DiscOutcome>();

    public void Add(DiscOutcome outcome) => _queue.Writer.TryWrite(outcome);

    public void Complete() => _queue.Writer.Complete();

    /// <summary>
    /// Ends when all that was added has run. A command that is interrupted stays in the journal and runs again.
    /// </summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        await foreach (DiscOutcome outcome in _queue.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
        {
            var variables = new Dictionary<string, string?>
            {
                ["CDDA_DISC_STATUS"] = outcome.Status.Word(),
                ["CDDA_DISC_DEVICE"] = outcome.Device,
                ["CDDA_DISC_ID"] = outcome.DiscId,
                ["CDDA_DISC_ARTIST"] = outcome.Artist,
                ["CDDA_DISC_TITLE"] = outcome.Title,
                ["CDDA_DISC_FOLDER"] = outcome.Folder,
                ["CDDA_DISC_REPORT"] = outcome.Report,
            };
            ShellResult result =
                await ShellCommand.RunAsync(command, variables, TimeLimit, cancellationToken).ConfigureAwait(false);

            // Ctrl-C reaches the command too, which then looks as if it had failed by itself.
            if (result.Fault is not null)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100), cancellationToken).ConfigureAwait(false);
                string text = $"The command after {outcome.Folder ?? "a disc"} {result.Fault}.";
                tell(new MessageEvent(outcome.Device, new WarningMessage(text)));
            }

            journal.EndCommand(outcome);
        }
    }
}
