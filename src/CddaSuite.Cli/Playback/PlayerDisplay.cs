using System.Text;
using CddaSuite.Disc;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>Draws a player as a few lines of markup, which read the same without colour.</summary>
internal static class PlayerDisplay
{
    private const int MaxWidth = 100;
    private const int MinBarWidth = 10;

    public static string Draw(PlayerView view, int terminalWidth, bool hasKeys)
    {
        int width = Math.Clamp(terminalWidth - 1, 1, MaxWidth);
        string state = view.IsPaused
            ? (view.IsLive ? "Muted" : "Paused")
            : view.IsInStep ? "In step" : view.IsLive ? "Live" : "Playing";
        string inTrack = Progress(view.Position - view.TrackStart, view.TrackStop - view.TrackStart);
        string inStream = view.Tracks is { } tracks && view.Length != view.TrackStop - view.TrackStart
            ? $"  {Progress(view.Position, view.Length)}, {tracks.Stop} tracks"
            : "";
        int barWidth = width - inTrack.Length - 2 - inStream.Length;
        string?[] lines =
        [
            $"[bold]{Fit($"{state}  {view.Heading}", width)}[/]",
            view.Credits.Length == 0 ? null : Fit(view.Credits, width),
            view.Length is { } length && barWidth >= MinBarWidth
                ? $"{inTrack}  {Bar(view, length, barWidth)}[dim]{inStream}[/]"
                : inTrack,
            hasKeys ? $"[dim]{Fit(PlayerKeys.Hint(view.IsLive), width)}[/]" : null,
        ];
        return string.Join('\n', lines.OfType<string>());
    }

    /// <summary>Minutes and seconds, as a CD player counts them.</summary>
    public static string Clock(long samples) => $"{samples / CdAudio.SampleRate / 60}:{samples / CdAudio.SampleRate % 60:00}";

    private static string Progress(long done, long? total) =>
        Clock(Math.Max(done, 0)) + (total is { } length ? $" / {Clock(length)}" : "");

    /// <summary>The whole stream: a heavy line where it can be played without waiting for the drive, dots where not.</summary>
    private static string Bar(PlayerView view, long length, int width)
    {
        var bar = new StringBuilder();
        long head = (long)Math.Min((double)view.Position * width / length, width - 1);
        for (int cell = 0; cell < width; cell++)
        {
            double middle = (cell + 0.5) * length / width;
            bool isBuffered = view.Buffered.Any(range => range.Start <= middle && middle < range.Stop);
            bar.Append(cell == head ? '●' : isBuffered ? '━' : '·');
        }

        return $"[green]{bar.Insert((int)head + 1, "[/]")}";
    }

    // A line that wrapped would push the display about.
    private static string Fit(string text, int width)
    {
        text = PlainText.OneLine(text);
        int cells = 0;
        return RichConsoles.Escape(text.GetCellWidth() <= width
            ? text
            : string.Concat(text.EnumerateRunes().TakeWhile(rune => (cells += rune.ToString().GetCellWidth()) < width)) + "…");
    }
}
