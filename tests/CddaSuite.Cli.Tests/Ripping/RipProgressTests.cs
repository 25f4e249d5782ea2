using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using Microsoft.Extensions.Time.Testing;
using Spectre.Console;

namespace CddaSuite.Cli.Tests;

public class RipProgressTests
{
    [Fact]
    public void Speed_and_time_left_leave_out_what_a_resumed_rip_began_with()
    {
        var time = new FakeTimeProvider();
        var progress = new RipProgress(time);
        Track[] tracks = [new(1, new(0), 100_000), new(2, new(100_000), 100_000)];
        progress.Take(new RipStartedMessage(tracks));
        for (int second = 0; second <= 20; second++)
        {
            time.Advance(TimeSpan.FromSeconds(1));
            progress.Take(new ProgressMessage("reading", 80_000 + (second * 1500), 200_000));
        }

        progress.Take(new TrackSettledMessage(new(tracks[0], Verdict.Accurate, new(0, 0, 0))));
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(text),
                Ansi = AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false }
            });
        console.Profile.Width = 80;
        console.Write(progress.Render(80));

        Assert.Matches(@"Reading +━+─+ +55% +20\.0× +1:00 left\s+Tracks +1✓ +2·", text.ToString());
    }
}
