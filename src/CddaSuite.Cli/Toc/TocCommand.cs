using System.CommandLine;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>Says what is on a disc, by running its source in tags-only mode.</summary>
internal sealed class TocCommand : CddaCommand
{
    private readonly SourceFactory _sources = new(SourceUse.Query);
    private readonly Option<string> _id = new("--id") { Description = "Print only this disc ID" };
    private readonly Option<bool> _scan =
        new("--scan") { Description = "Search the subchannel for pregaps, indexes, ISRCs and the MCN" };
    private readonly Option<bool> _lookup = new("--lookup") { Description = "Look the titles up online" };

    public TocCommand()
        : base("toc", "Show a disc's tracks, titles and IDs")
    {
        Add(_id.AcceptOnlyFromAmong("cddb", "musicbrainz", "accuraterip", "ctdb"));
        Add(_scan);
        Add(_lookup);
        foreach (Option option in _sources.Options)
        {
            Add(option);
        }

        Examples =
        [
            new("cdda toc", "List the disc in the drive"),
            new("cdda toc --id musicbrainz", "Print one ID, for a script"),
            new("cdda toc --scan --lookup", "Add pregaps and codes from the disc, and titles from MusicBrainz"),
            new("cdda toc -d album.cue --json", "Describe an image"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        string? id = context.Get(_id);
        CddaBaseSrc source = _sources.Create(context, context.Device, quiet: true);
        TableOfContents toc = await ReadAsync(context, source, scan: id is null && context.Get(_scan), cancellationToken);
        if (id is not null)
        {
            PrintId(context, id, new DiscIds(toc));
            return ExitStatus.Done;
        }

        toc = context.Get(_lookup) ? await LookUpAsync(context, source, toc, cancellationToken) : toc;
        if (context.IsJson)
        {
            context.Json.Write(json => TocJson.Write(json, toc));
        }
        else
        {
            TocTable.Show(context.Terminal, toc);
        }

        return ExitStatus.Done;
    }

    private static void PrintId(CommandContext context, string kind, DiscIds ids)
    {
        string id = kind switch
        {
            "cddb" => ids.Cddb,
            "musicbrainz" => ids.MusicBrainz,
            "accuraterip" => ids.AccurateRip,
            _ => ids.Ctdb,
        };
        if (!context.IsJson)
        {
            context.Terminal.Print(id);
            return;
        }

        context.Json.Write(json =>
        {
            json.WriteStartObject();
            json.WriteStartObject("ids");
            json.WriteString(kind, id);
            json.WriteEndObject();
            json.WriteEndObject();
        });
    }

    private static async Task<TableOfContents> LookUpAsync(
        CommandContext context, CddaBaseSrc source, TableOfContents toc, CancellationToken cancellationToken)
    {
        if (context.Offline)
        {
            context.Terminal.Warn("Nothing is looked up while offline.");
            return toc;
        }

        using var services = new ServiceClient(ServiceSettings.Read(context, source));
        MetadataOptions options = MetadataArguments.FromSettings(context) with { FetchCover = false };
        var search = new MetadataSearch(services, options, context.Terminal.Show);
        return (await search.FindAsync(toc, cancellationToken)).ApplyTo(toc);
    }

    private static async Task<TableOfContents> ReadAsync(
        CommandContext context, CddaBaseSrc source, bool scan, CancellationToken cancellationToken)
    {
        (source.TagReading, source.Mode) = (TagReading.TagsOnly, CddaMode.Continuous);
        var sink = new TocSink();
        await using var pipeline = new AudioPipeline(source, sink);
        pipeline.Bus.Posted += context.Terminal.Show;
        await source.OpenAsync(cancellationToken);

        // An image's sheet has said all that there is to find.
        if (scan && source is DriveSource drive)
        {
            await drive.ScanAsync(cancellationToken);
        }

        await pipeline.RunAsync(cancellationToken);
        return sink.Toc!;
    }

    private sealed class TocSink : Sink
    {
        public TableOfContents? Toc { get; private set; }

        protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken) => default;

        protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
        {
            Toc = (streamEvent as TocEvent)?.Toc ?? Toc;
            return default;
        }
    }
}
