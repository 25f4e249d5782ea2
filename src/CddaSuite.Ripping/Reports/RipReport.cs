using System.Text.Json.Serialization;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>All that is known about a rip: the file beside its audio, and what <c>--json</c> prints.</summary>
internal sealed record RipReport
{
    public const string FormatName = "cdda-rip-report";
    public const int CurrentVersion = 1;

    public string Format { get; } = FormatName;

    public int Version { get; } = CurrentVersion;

    public required string Program { get; init; }

    public required DateTimeOffset Time { get; init; }

    /// <summary>How long the rip took.</summary>
    public double? Seconds { get; init; }

    /// <summary>The drive or image, as it was named.</summary>
    public string? Source { get; init; }

    public RipMode? Mode { get; init; }

    /// <summary>The read offset correction, in samples.</summary>
    public int? Offset { get; init; }

    public DriveProof? Drive { get; init; }

    /// <summary>Any other choices that shaped the rip, by the names of their flags.</summary>
    public IReadOnlyDictionary<string, string> Settings { get => field ?? new Dictionary<string, string>(); init; }

    public required ReportDatabases Databases { get; init; }

    public ReportMetadata? Metadata { get; init; }

    public required ReportDisc Disc { get; init; }

    /// <summary>The tracks that were ripped, in order.</summary>
    public required IReadOnlyList<ReportTrack> Tracks { get; init; }

    public IReadOnlyList<string> Warnings { get => field ?? []; init; }

    [JsonIgnore]
    public bool IsDoubtful => Tracks.Any(track => track.IsDoubtful);

    [JsonIgnore]
    public Verdict Worst => VerdictText.WorstFirst.FirstOrDefault(verdict => Tracks.Any(track => track.Verdict == verdict));

    /// <param name="toc">The disc, with the titles to show.</param>
    /// <param name="proof">The circumstances.</param>
    /// <param name="tracks">In any order.</param>
    public static RipReport Create(TableOfContents toc, DiscProof proof, IEnumerable<ReportTrack> tracks) => new RipReport
    {
        Program = $"cdda {HttpExchange.Version}",
        Time = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
        Offset = proof.Drive?.Offset,
        Drive = proof.Drive,
        Databases = new(proof.AccurateRip, proof.Ctdb),
        Disc = ReportDisc.From(toc),
        Tracks = [.. tracks.OrderBy(track => track.Number)],
    };

    /// <summary>The same report with each file's path replaced.</summary>
    public RipReport WithFiles(Func<string, string> replace) =>
        this with { Tracks = [.. Tracks.Select(track => track with { Files = [.. track.Files.Select(replace)] })] };
}

internal sealed record ReportDatabases(
    [property: JsonPropertyName("accuraterip")] ServiceOutcome AccurateRip, ServiceOutcome Ctdb);

/// <summary>Where the titles came from.</summary>
/// <param name="Source">Such as "MusicBrainz" or "CD-Text"; null if nothing had any.</param>
/// <param name="Release">The MusicBrainz release ID.</param>
/// <param name="SubmissionUrl">Where to add a disc that MusicBrainz does not know.</param>
internal sealed record ReportMetadata(string? Source, string? Release = null, string? SubmissionUrl = null);
