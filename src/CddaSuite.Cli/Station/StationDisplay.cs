using System.Collections.Concurrent;
using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using Spectre.Console;
using Spectre.Console.Rendering;
using Markup = Spectre.Console.Markup;

namespace CddaSuite.Cli;

/// <summary>
/// A live row for each drive, below the lines about finished discs. Only its own loop writes, so no drive waits for the terminal.
/// </summary>
internal sealed class StationDisplay(Terminal terminal, IEnumerable<string> devices)
{
    private const int BarWidth = 16;

    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(250);

    private readonly Row[] _rows = [.. devices.Select(device => new Row(device))];
    private readonly ConcurrentQueue<StationEvent> _lines = new();

    public void Post(StationEvent news)
    {
        lock (_rows)
        {
            Array.Find(_rows, row => row.Device == news.Device)?.Take(news);
        }

        if (news is not MessageEvent { Message: not (WarningMessage or InfoMessage) })
        {
            _lines.Enqueue(news);
        }
    }

    public async Task FollowAsync(Task station)
    {
        IAnsiConsole console = terminal.Rich.Error;
        await console.Live(Text.Empty).AutoClear(true).StartAsync(async live =>
        {
            while (!station.IsCompleted)
            {
                ShowLines();
                live.UpdateTarget(Render());
                await station.WaitAsync(FrameTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        });
        ShowLines();
    }

    private void ShowLines()
    {
        while (_lines.TryDequeue(out StationEvent? news))
        {
            StationText.Show(terminal, news);
        }
    }

    private Rows Render()
    {
        Table table = new Table().NoBorder();
        foreach (string heading in (string[])["Drive", "Done", "State", "Progress", "Disc"])
        {
            table.AddColumn(
                new TableColumn($"[dim]{heading}[/]") { NoWrap = heading != "Disc", Padding = new Padding(0, 0, 2, 0) });
        }

        lock (_rows)
        {
            Array.ForEach(_rows, row => table.AddRow(row.Cells()));
        }

        return new Rows(Text.NewLine, table);
    }

    private sealed class Row(string device)
    {
        private DriveActivity _activity;
        private StageMeter? _meter;
        private string _disc = "";
        private int _done;

        public string Device => device;

        public void Take(StationEvent news)
        {
            switch (news)
            {
                case ActivityEvent activity:
                    (_activity, _meter) = (activity.Activity, null);
                    _disc = activity.Activity == DriveActivity.Ripping ? "" : _disc;
                    break;
                case DiscEvent { Outcome: var outcome }:
                    _done++;
                    _disc = $"[{(outcome.NeedsAttention ? "red" : "dim")}]"
                        + $"{RichConsoles.Escape($"{StationText.Name(outcome)}: {StationText.Words(outcome.Status)}")}[/]";
                    break;
                case MessageEvent { Message: TocMessage { Toc.Tags: var tags } } when tags[TagNames.Album] is { } album:
                    _disc = RichConsoles.Escape(tags[TagNames.AlbumArtist] is { } artist ? $"{artist} - {album}" : album);
                    break;

                // Encoding runs beside reading, and is shown only once it is all that is left.
                case MessageEvent { Message: ProgressMessage progress }
                    when progress.Stage is not (AlbumEncoder.Stage or AlbumWriter.Stage)
                        || _meter is not { Fraction: < 1 } || _meter.Stage == progress.Stage:
                    _meter = _meter?.Stage == progress.Stage ? _meter : new StageMeter(progress.Stage, TimeProvider.System);
                    _meter.Advance(progress.Done, progress.Total);
                    break;
            }
        }

        public IRenderable[] Cells()
        {
            int filled = (int)((_meter?.Fraction ?? 0) * BarWidth);
            string pace = _meter is { Fraction: < 1, SectorsPerSecond: > 0 and double rate }
                ? string.Create(CultureInfo.InvariantCulture, $" {rate / CdAudio.SectorsPerSecond,4:0}×")
                : "";
            string bar = _meter is null
                ? ""
                : $"[aqua]{new string('━', filled)}[/][dim]{new string('─', BarWidth - filled)}[/] "
                + $"{(int)(_meter.Fraction * 100),3}%{pace}";
            return
            [
                new Markup(RichConsoles.Escape(device.Length > 20 ? "…" + device[^19..] : device)),
                new Text(_done.ToString(CultureInfo.InvariantCulture)),
                new Markup(
                    _activity == DriveActivity.Offline
                        ? "[red]offline[/]"
                        : RichConsoles.Escape(_meter?.Stage ?? _activity.Word())),
                new Markup(bar),
                new Markup(_disc),
            ];
        }
    }
}
