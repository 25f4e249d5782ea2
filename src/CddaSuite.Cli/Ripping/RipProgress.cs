using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace CddaSuite.Cli;

/// <summary>
/// Draws a bar for the drive, a bar for the files and a mark for each track. Messages may come from any thread.
/// </summary>
internal sealed class RipProgress(TimeProvider time)
{
    private const int LabelWidth = 11, FiguresWidth = 27, MaxBarWidth = 48;

    private readonly Lock _gate = new();
    private readonly SortedDictionary<int, Verdict?> _tracks = [];
    private StageMeter? _reading;
    private StageMeter? _writing;

    public void Take(Message message)
    {
        lock (_gate)
        {
            switch (message)
            {
                case RipStartedMessage started:
                    // Track 0 is shown only if it turns out to hold sound.
                    started.Tracks.Where(track => track.Number > 0).ToList().ForEach(track => _tracks.TryAdd(track.Number, null));
                    break;
                case TrackSettledMessage settled:
                    _tracks[settled.Proof.Track.Number] = settled.Proof.Verdict;
                    break;
                case ProgressMessage progress:
                    ref StageMeter? meter = ref progress.Stage is AlbumEncoder.Stage or AlbumWriter.Stage
                        ? ref _writing
                        : ref _reading;
                    meter = meter?.Stage == progress.Stage ? meter : new StageMeter(progress.Stage, time);
                    meter.Advance(progress.Done, progress.Total);
                    break;
            }
        }
    }

    public IRenderable Render(int width)
    {
        lock (_gate)
        {
            int barWidth = Math.Clamp(width - LabelWidth - FiguresWidth, 0, MaxBarWidth);
            List<string> lines = _reading is null && _writing is null ? ["[dim]Starting…[/]"] : [];
            lines.AddRange(_reading is null ? [] : [Line(_reading, barWidth, showsPace: true)]);

            // While the drive is at work the encoder only waits for it, and its own pace would mislead.
            lines.AddRange(_writing is null ? [] : [Line(_writing, barWidth, showsPace: !_tracks.ContainsValue(null))]);
            lines.AddRange(_tracks.Count == 0
                ? []
                : [Label("tracks") + string.Join("  ", _tracks.Select(track => Mark(track.Key, track.Value)))]);
            return new Spectre.Console.Markup("\n" + string.Join('\n', lines));
        }
    }

    private static string Label(string stage) =>
        RichConsoles.Escape($"{CultureInfo.InvariantCulture.TextInfo.ToTitleCase(stage)} ".PadRight(LabelWidth));

    private static string Line(StageMeter meter, int barWidth, bool showsPace)
    {
        int filled = (int)(meter.Fraction * barWidth);
        string pace = showsPace && meter.Fraction < 1 && meter.SectorsPerSecond is > 0 and double rate
            ? string.Create(
                CultureInfo.InvariantCulture, $"  {rate / CdAudio.SectorsPerSecond,5:0.0}×  {Clock(meter.Remaining / rate)} left")
            : "";
        return Label(meter.Stage) + $"[{(meter.Fraction < 1 ? "aqua" : "green")}]{new string('━', filled)}[/]"
            + $"[dim]{new string('─', barWidth - filled)}[/] {(int)(meter.Fraction * 100),3}%{pace}";
    }

    private static string Clock(double seconds)
    {
        TimeSpan left = TimeSpan.FromSeconds(Math.Min(Math.Ceiling(seconds), TimeSpan.SecondsPerDay - 1));
        return left.ToString(left.Hours > 0 ? @"h\:mm\:ss" : @"m\:ss", CultureInfo.InvariantCulture);
    }

    private static string Mark(int number, Verdict? verdict) => verdict switch
    {
        null => $"[dim]{number}·[/]",
        Verdict.Suspect or Verdict.Mismatch => $"[red]{number}✗[/]",
        Verdict.Unchecked => $"{number}•",
        _ => $"[green]{number}✓[/]",
    };
}
