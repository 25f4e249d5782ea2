namespace CddaSuite.Disc;

/// <summary>What a cue sheet says, before any of its files has been looked at.</summary>
internal sealed class CueSheet
{
    public List<SheetFile> Files { get; } = [];

    public List<CueTrack> Tracks { get; } = [];

    public TagList Tags { get; set; } = TagList.Empty;

    public string? Mcn { get; set; }

    /// <summary>The CDDB ID that the ripper noted.</summary>
    public uint? DiscId { get; set; }

    public SheetFile? CdTextFile { get; set; }

    /// <summary>The disc's real tracks, from <see cref="DiscTrackRemark"/>s; empty in other rippers' sheets.</summary>
    public List<Track> DiscTracks { get; } = [];
}

/// <summary>A TRACK command and what follows it.</summary>
internal sealed record CueTrack(int Number, int Line, bool IsAudio, int SectorSize, int Session)
{
    public List<CueIndex> Indexes { get; } = [];

    public TagList Tags { get; set; } = TagList.Empty;

    public TrackControl Control { get; set; } = IsAudio ? TrackControl.None : TrackControl.Data;

    public string? Isrc { get; set; }

    /// <summary>Sectors of silence that no file holds, ahead of the first index.</summary>
    public int Pregap { get; set; }

    /// <summary>Sectors of silence that no file holds, after the track.</summary>
    public int Postgap { get; set; }

    /// <summary>The time in a REM LEAD-OUT after the track.</summary>
    public int? LeadOut { get; set; }
}

/// <summary>An INDEX command: a position, in sectors, within the file named last.</summary>
internal sealed record CueIndex(int Number, SheetFile File, int Position, int Line);
