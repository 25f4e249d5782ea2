using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>Simulated drives, an output folder, and what a station run on them has said.</summary>
internal sealed class StationBench(int driveCount, Func<int, DriveProfile>? profile = null) : IDisposable
{
    private static readonly DriveProfile Usual = new() { SpinUpCommands = 2 };

    private readonly TemporaryFolder _spool = new();

    public TemporaryFolder Output { get; } = new();

    /// <summary>Their caches are small, so that even a short disc can be read twice.</summary>
    public SimulatedDrive[] Drives { get; } = [.. Enumerable.Range(0, driveCount).Select(index =>
        new SimulatedDrive(null, (profile?.Invoke(index) ?? Usual) with { CacheSectors = 100 }, seed: index + 1))];

    public ConcurrentQueue<StationEvent> Events { get; } = new();

    public IEnumerable<DiscOutcome> Outcomes => Events.OfType<DiscEvent>().Select(disc => disc.Outcome);

    public bool IsInUseElsewhere { get; init; }

    public Action<StationEvent>? OnEvent { get; set; }

    public StationOptions Options => new(
        [.. Drives.Select((drive, index) => new StationDrive(
            $"drive{index}",
            () => new DriveSource
            {
                Offset = 0,
                ReadPolicy = ReadPolicy.Confirmed,
                KnownDrives = KnownDrives.None,
                SpoolFolder = _spool.Path,
                OpenDrive = (_, options) => drive.Open(options, $"drive{index}"),
            },
            new DriveTray($"drive{index}", exclusive => exclusive && IsInUseElsewhere
                ? throw OpenErrors.Busy($"drive{index}")
                : drive.Open(device: $"drive{index}"))
            {
                PollInterval = TimeSpan.Zero,
                TravelTime = TimeSpan.Zero,
            }))],
        new RipOptions { OutputFolder = Output.Path, Offline = true, ReplayGain = false })
    {
        PollInterval = TimeSpan.FromMilliseconds(5),
    };

    /// <summary>A short disc, unlike that of any other number, whose CD-Text calls it "Album N".</summary>
    public static SimulatedDisc Disc(int number) => Disc(number, $"Album {number}");

    public static SimulatedDisc Disc(int number, string title)
    {
        SimulatedDisc plain = SimulatedDisc.WithTracks(300, 300 + number);
        TableOfContents titled = plain.Layout with { Tags = new([new("album", title)]) };
        return plain with { Seed = number, CdTextPacks = CdTextWriter.ToPacks(titled) };
    }

    public static SimulatedDisc DataDisc() =>
        new(new TableOfContents([new Track(1, default, 600) { Control = TrackControl.Data }]));

    public async Task<StationSummary> RunAsync(StationOptions options, CancellationToken cancellationToken)
    {
        var station = new Station(options, news =>
        {
            Events.Enqueue(news);
            OnEvent?.Invoke(news);
        });
        StationSummary summary = await station.RunAsync(cancellationToken)
            .WaitAsync(TimeSpan.FromMinutes(5), CancellationToken.None);
        station.EndBatch();
        return summary;
    }

    public async Task<StationSummary> RunAsync(string loaderText)
    {
        using IDiscLoader loader = LoaderSettings.Open(loaderText, Drives.Length);
        return await RunAsync(Options with { Loader = loader }, TestContext.Current.CancellationToken);
    }

    public void Dispose()
    {
        Output.Dispose();
        _spool.Dispose();
    }
}
