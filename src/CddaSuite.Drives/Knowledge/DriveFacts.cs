using System.Text.Json.Serialization;

namespace CddaSuite.Drives;

/// <summary>What has been found out about a model of drive. Null means that it has not been.</summary>
internal sealed record DriveFacts
{
    /// <summary>Discs that must point at one offset before it stops being provisional.</summary>
    public const int DiscsToConfirm = 3;

    public const int MaxSightings = 16;

    /// <summary>
    /// The offsets of most drives sold, by AccurateRip's list; a pressing's displacement seldom adds up to one.
    /// </summary>
    private static readonly int[] CommonOffsets = [6, 667, 48, 102, 12, 30, 103, 618, 96, 594, 738, 98, 116, 691, 685, 704];

    /// <summary>A read offset that is certain.</summary>
    public int? Offset { get; init; }

    /// <summary>The offsets at which the latest discs matched a database.</summary>
    public IReadOnlyList<OffsetSighting>? Sightings { get; init; }

    public int? CacheSectors { get; init; }

    /// <summary>Whether a read with Force Unit Access empties the cache.</summary>
    public bool? DropsCache { get; init; }

    public bool? HasC2 { get; init; }

    public bool? ReadsLeadIn { get; init; }

    public bool? ReadsLeadOut { get; init; }

    /// <summary>The certain offset, or failing that the likeliest.</summary>
    [JsonIgnore]
    public int? BestOffset => Offset ?? Ranked().Select(candidate => (int?)candidate.Offset).FirstOrDefault();

    /// <summary>Takes newer findings, and keeps what they leave open.</summary>
    public DriveFacts With(DriveFacts newer) => this with
    {
        Offset = newer.Offset ?? Offset,
        CacheSectors = newer.CacheSectors ?? CacheSectors,
        DropsCache = newer.DropsCache ?? DropsCache,
        HasC2 = newer.HasC2 ?? HasC2,
        ReadsLeadIn = newer.ReadsLeadIn ?? ReadsLeadIn,
        ReadsLeadOut = newer.ReadsLeadOut ?? ReadsLeadOut,
    };

    /// <summary>Adds what a disc has shown. An offset becomes certain when enough discs share it and no other.</summary>
    public DriveFacts With(OffsetSighting sighting)
    {
        DriveFacts seen = this with
        {
            Sightings =
                [.. (Sightings ?? []).Where(earlier => earlier.Disc != sighting.Disc).Append(sighting).TakeLast(MaxSightings)],
        };
        (int Offset, int Discs)[] ranked = [.. seen.Ranked().Take(2)];
        bool confirmed = ranked is [{ Discs: >= DiscsToConfirm } first, ..]
            && (ranked.Length == 1 || ranked[1].Discs < first.Discs);
        return confirmed ? seen with { Offset = Offset ?? ranked[0].Offset } : seen;
    }

    /// <summary>Each pressing of a disc gives an offset, but only the drive's own turns up on disc after disc.</summary>
    private IEnumerable<(int Offset, int Discs)> Ranked() => (Sightings ?? []).Reverse()
        .SelectMany(sighting => sighting.Offsets.Distinct())
        .CountBy(offset => offset)
        .OrderByDescending(tally => (tally.Value, CommonOffsets.Contains(tally.Key)))
        .Select(tally => (tally.Key, tally.Value));
}

/// <summary>The offsets at which one disc matched.</summary>
/// <param name="Disc">Its AccurateRip ID.</param>
/// <param name="Offsets">Highest confidence first.</param>
internal sealed record OffsetSighting([property: JsonRequired] string Disc, [property: JsonRequired] IReadOnlyList<int> Offsets);

/// <summary>The content of <c>drives.json</c>.</summary>
/// <param name="Version">The format.</param>
/// <param name="Drives">By vendor and model.</param>
internal sealed record KnownDrivesFile([property: JsonRequired] int Version, Dictionary<string, DriveFacts>? Drives);
