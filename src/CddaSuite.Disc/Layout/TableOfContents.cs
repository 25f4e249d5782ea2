namespace CddaSuite.Disc;

/// <summary>A disc's tracks, in order, and what is known about the disc as a whole.</summary>
public sealed record TableOfContents
{
    /// <summary>Lead-out, lead-in and pregap between a first and a second session: 6750 + 4500 + 150 sectors.</summary>
    internal const int SessionGap = 11_400;

    internal const int MaxTrackNumber = 99;

    /// <summary>Two hours: past any overburnt disc, and small enough that byte counts of a disc fit in 31 bits.</summary>
    internal const int MaxSectors = 120 * 60 * CdAudio.SectorsPerSecond;

    /// <summary>Checks and takes a list of tracks. The last one ends at the lead-out.</summary>
    /// <exception cref="CddaException">The tracks are out of order, overlap or exceed a CD's limits.</exception>
    public TableOfContents(IEnumerable<Track> tracks) => Tracks = [.. tracks];

    /// <summary>Every track, data tracks too. A track's number is not its index here.</summary>
    public IReadOnlyList<Track> Tracks { get; init => field = Checked([.. value]); }

    /// <summary>The media catalogue number (13 digits), if known.</summary>
    public string? Mcn { get; init; }

    /// <summary>Album, album artist and the like, from CD-Text, a cue sheet or the source.</summary>
    public TagList Tags { get; init; } = TagList.Empty;

    /// <summary>The disc's CD-Text in all its languages, if it has any. The first is also in the tags.</summary>
    public CdText? CdText { get; init; }

    /// <summary>The end of the whole disc, a trailing data track included.</summary>
    public SectorAddress LeadOut => Tracks[^1].End;

    /// <summary>The tracks that play, without track 0.</summary>
    public IReadOnlyList<Track> AudioTracks => [.. Tracks.Where(track => track.IsAudio)];

    /// <summary>Track 0: the sectors between LBA 0 and a first audio track that starts later. They may be silent.</summary>
    public Track? HiddenTrack => Tracks[0] is { IsAudio: true, Start.Lba: > 0 } first && !HasDataBeforeFirstTrack
        ? new Track(0, default, first.Start.Lba) { Control = first.Control, Pregap = 0 }
        : null;

    /// <summary>Whether the first track's pregap is known to hold data, which is no track 0.</summary>
    internal bool HasDataBeforeFirstTrack { get; init; }

    /// <summary>
    /// Builds a table from start addresses alone. With no session data to go by, data after the last audio
    /// track is taken to open a second session, if there is room for the gap.
    /// </summary>
    public static TableOfContents FromStarts(
        int firstTrack, IReadOnlyList<(SectorAddress Start, TrackControl Control)> starts, SectorAddress leadOut)
    {
        int lastAudio = starts.ToList().FindLastIndex(entry => !entry.Control.HasFlag(TrackControl.Data));
        bool enhanced = lastAudio >= 0 && lastAudio + 1 < starts.Count
            && starts[lastAudio + 1].Start - starts[lastAudio].Start > SessionGap;
        return new TableOfContents(starts.Select((entry, index) =>
        {
            SectorAddress next = index + 1 < starts.Count ? starts[index + 1].Start : leadOut;
            int gap = enhanced && index == lastAudio ? SessionGap : 0;
            return new Track(firstTrack + index, entry.Start, next - entry.Start - gap)
            {
                Control = entry.Control,
                Session = enhanced && index > lastAudio ? 2 : 1,
            };
        }));
    }

    /// <summary>The track with a number (0 is <see cref="HiddenTrack"/>), or null.</summary>
    public Track? FindTrack(int number) => number == 0 ? HiddenTrack : Tracks.FirstOrDefault(track => track.Number == number);

    /// <summary>The unbroken runs of audio on the disc, track 0 included.</summary>
    internal List<SectorRange> AudioExtents() =>
        SectorRange.Merge(AudioTracks.Select(track => track.Sectors).Append(HiddenTrack?.Sectors ?? default));

    private static Track[] Checked(Track[] tracks)
    {
        if (tracks.Length == 0)
        {
            throw Invalid("it lists no tracks");
        }

        Track? previous = null;
        foreach (Track track in tracks)
        {
            string? fault = track switch
            {
                { Number: < 1 or > MaxTrackNumber } => $"is not numbered 1 to {MaxTrackNumber}",
                _ when previous is not null && track.Number != previous.Number + 1 => $"follows track {previous.Number}",
                { Start.Lba: < 0 } => $"starts at LBA {track.Start}, before the programme area",
                { SectorCount: <= 0 } => $"has a length of {track.SectorCount} sectors",
                _ when (long)track.Start.Lba + track.SectorCount > MaxSectors => $"ends past sector {MaxSectors}",
                _ when previous is not null && track.Start < previous.End => $"starts inside track {previous.Number}",
                _ => null,
            };
            previous = fault is null ? track : throw Invalid($"track {track.Number} {fault}");
        }

        return tracks;
    }

    private static CddaException Invalid(string fault) => new(
        ErrorCodes.InvalidData,
        $"The table of contents is not valid: {fault}. Clean the disc or try another drive; for an image, check its sheet.");
}
