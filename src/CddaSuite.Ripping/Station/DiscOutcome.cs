using System.Text.Json.Serialization;
using CddaSuite.Drives;

namespace CddaSuite.Ripping;

internal enum DiscStatus
{
    Ripped,

    /// <summary>The output folder has a whole, undoubted rip of it already.</summary>
    Skipped,

    /// <summary>Ripped, but a track is suspect or does not match.</summary>
    Doubtful,

    /// <summary>Blank, or only data.</summary>
    NoAudio,
    Failed,
}

/// <summary>What became of one disc at the station.</summary>
internal sealed record DiscOutcome(string Device, DiscStatus Status)
{
    /// <summary>The MusicBrainz disc ID; null if no table of contents could be read.</summary>
    public string? DiscId { get; init; }

    public string? Artist { get; init; }

    public string? Title { get; init; }

    public string? Folder { get; init; }

    public string? Report { get; init; }

    /// <summary>Why it needs attention.</summary>
    public string? Problem { get; init; }

    /// <summary>Where the loader put it; null if there is no loader, or the disc is still in its drive.</summary>
    public LoaderBin? Bin { get; init; }

    /// <summary>Its place among the batch's discs in the reject bin, from 1 at the bottom.</summary>
    public int? RejectNumber { get; init; }

    [JsonIgnore]
    public bool NeedsAttention => Status is not (DiscStatus.Ripped or DiscStatus.Skipped);
}
