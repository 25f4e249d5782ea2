using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public class SheetRoundTripTests
{
    private static readonly Dictionary<string, Track[]> Layouts = new()
    {
        ["hidden"] = [Audio(1, 90, 310, pregap: 90), Audio(2, 400, 300, pregap: 37)],
        ["enhanced"] = [Audio(1, 0, 400), Audio(2, 400, 300, pregap: 75), Data(3, 12_100, 500) with { Session = 2 }],
        ["data-first"] = [Data(1, 0, 500), Audio(2, 500, 400, pregap: 150), Audio(3, 900, 300)],
        ["starts-at-5"] = [Audio(5, 0, 400), Audio(6, 400, 300, pregap: 20)],
    };

    public static MatrixTheoryData<string, bool> Rips => new(Layouts.Keys, [false, true]);

    [Theory]
    [MemberData(nameof(Rips))]
    public async Task A_rip_read_through_its_sheet_is_the_disc(string layout, bool singleFile)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using TemporaryFolder output = new(), spool = new();
        var disc = new SimulatedDisc(new TableOfContents(Layouts[layout]) { Mcn = "0652637280326" });
        await using var drive = new DriveSource
        {
            Offset = 0,
            KnownDrives = KnownDrives.None,
            SpoolFolder = spool.Path,
            OpenDrive = (_, options) => new SimulatedDrive(disc).Open(options),
        };
        var options = new RipOptions { OutputFolder = output.Path, Offline = true, SingleFile = singleFile };
        string sheet = Directory.GetFiles((await new Ripper(drive, options).RipAsync(cancellation)).Folder, "*.cue").Single();

        await using var image = new ImageSource { Device = sheet, Mode = CddaMode.Continuous, IncludeHiddenTrack = true };
        await image.OpenAsync(cancellation);

        Assert.Equal(Describe(disc.Layout), Describe(image.Toc));
        Assert.Equal(disc.Layout.AudioExtents().SelectMany(disc.Read), (await CaptureSink.DrainAsync(image, cancellation)).Audio);
        ToolResult printed = await Tool.RunAsync("cueprint", "-d", "%N", "-t", " %i", sheet);
        Assert.Equal(
            ($"2 {string.Join(' ', disc.Layout.AudioTracks.Select(track => track.Isrc))}", ""), (printed.Output, printed.Error));
    }

    private static Track Audio(int number, int start, int sectors, int pregap = 0) => new(number, new(start), sectors)
    {
        Pregap = pregap,
        Indexes = [new(start + 120)],
        Isrc = $"ZZA01260000{number}",
        Control = number % 2 == 0 ? TrackControl.PreEmphasis : TrackControl.CopyPermitted,
    };

    private static Track Data(int number, int start, int sectors) =>
        new(number, new(start), sectors) { Control = TrackControl.Data };

    private static string[] Describe(TableOfContents toc)
    {
        var ids = new DiscIds(toc);
        return
        [
            ids.Cddb, ids.MusicBrainz, ids.AccurateRip, ids.Ctdb, $"{toc.Mcn}",
            .. toc.AudioTracks.Select(
                track => $"{track.Number} {track.Pregap} {track.Indexes.Single()} {track.Isrc} {track.Control}"),
        ];
    }
}
