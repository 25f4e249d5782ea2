using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>An output folder and a server for every online service, for rips in this process.</summary>
internal sealed class RipBench : IDisposable
{
    private readonly LoopbackHttpServer _server;
    private readonly TemporaryFolder _spool = new();

    public RipBench() => _server = new LoopbackHttpServer(call => Answer(call));

    public TemporaryFolder Folder { get; } = new();

    /// <summary>By default no service knows anything.</summary>
    public Func<HttpCall, HttpAnswer?> Answer { get; set; } = _ => null;

    public IReadOnlyList<HttpCall> Calls => _server.Calls;

    /// <summary>The warnings and information of every rip so far.</summary>
    public ConcurrentQueue<string> Told { get; } = [];

    public RipOptions Options => new() { OutputFolder = Folder.Path, TitlePatience = TimeSpan.FromMinutes(3) };

    public ServiceOptions Services { get => field ?? _server.Options with { Time = new NoPauses() }; set; }

    /// <summary>The album "B" by "A", with tracks "T1" and so on of these lengths in sectors.</summary>
    public static TableOfContents Titled(params int[] lengths) => new(lengths.Select((length, index) =>
        new Track(index + 1, new(lengths[..index].Sum()), length) { Tags = TagList.Empty.With(TagNames.Title, $"T{index + 1}") }))
    {
        Tags = TagList.Empty.With(TagNames.AlbumArtist, "A").With(TagNames.Album, "B"),
    };

    public DriveSource Drive(SimulatedDrive drive) =>
        new()
        {
            OpenDrive = (_, options) => drive.Open(options),
            Offset = 0,
            KnownDrives = KnownDrives.None,
            SpoolFolder = _spool.Path
        };

    /// <summary>Rips, and disposes of the source.</summary>
    public async Task<RipResult> RipAsync(
        CddaBaseSrc source, RipOptions? options = null, IDiscProver? prover = null, CancellationToken? token = null)
    {
        await using (source)
        {
            using var services = new ServiceClient(Services);
            source.Bus.Posted += message =>
            {
                if (((message as WarningMessage)?.Text ?? (message as InfoMessage)?.Text) is { } text)
                {
                    Told.Enqueue(text);
                }
            };
            return await new Ripper(source, (options ?? Options) with { Services = services }) { Prover = prover }
                .RipAsync(token ?? TestContext.Current.CancellationToken);
        }
    }

    public void Dispose()
    {
        _server.Dispose();
        _spool.Dispose();
        Folder.Dispose();
    }
}
