namespace CddaSuite.Disc;

/// <summary>A run of a disc's samples, and where in a file they are.</summary>
/// <param name="Start">The first sample, counted from LBA 0.</param>
/// <param name="Count">How many samples there are.</param>
/// <param name="File">The file that holds them.</param>
/// <param name="Offset">The byte at which the first one is.</param>
/// <param name="SectorSize">2,352, or more where subchannel data follows each sector.</param>
internal sealed record ImageExtent(long Start, long Count, StoredFile File, long Offset, int SectorSize = CdAudio.BytesPerSector)
{
    public long End => Start + Count;

    /// <summary>The byte of the file at which a sample of the disc is.</summary>
    public long OffsetOf(long sample)
    {
        (long sectors, long samples) = Math.DivRem(sample - Start, CdAudio.SamplesPerSector);
        return Offset + (sectors * SectorSize) + (samples * CdAudio.BytesPerSample);
    }

    /// <summary>The part that lies within some sectors, or null.</summary>
    public ImageExtent? Within(SectorRange sectors)
    {
        long start = Math.Max(Start, sectors.Start.FirstSample), end = Math.Min(End, sectors.End.FirstSample);
        return start < end ? this with { Start = start, Count = end - start, Offset = OffsetOf(start) } : null;
    }
}

/// <summary>A disc as a sheet and its files give it. Audio that no extent covers is silence.</summary>
/// <param name="Toc">The whole disc.</param>
/// <param name="Extents">In the disc's order.</param>
internal sealed record DiscImage(TableOfContents Toc, IReadOnlyList<ImageExtent> Extents)
{
    /// <summary>Audio tracks of the disc that the image lacks: a partial rip left them out, or their file has gone.</summary>
    public IReadOnlySet<int> AbsentTracks { get; init; } = new HashSet<int>();

    /// <summary>Files that have gone, where the sheet alone gives the table of contents.</summary>
    public IReadOnlyList<SheetFile> MissingFiles { get; init; } = [];

    public bool HasAudio(Track track) => track.IsAudio && !AbsentTracks.Contains(track.Number);

    public IReadOnlyList<string> FilesOf(Track track) =>
        [.. Extents.Where(extent => extent.Within(track.Sectors) is not null).Select(extent => extent.File.Path).Distinct()];

    /// <summary>
    /// Moves each audio track to where it is on <paramref name="disc"/>, which may have tracks that this lacks.
    /// </summary>
    /// <param name="disc">Gives addresses and sessions only.</param>
    /// <param name="tracks">This image's tracks, in order, under their numbers on that disc.</param>
    /// <param name="misfit">The first track that the disc lacks, or whose length differs.</param>
    public DiscImage? PlaceOn(TableOfContents disc, IReadOnlyList<Track> tracks, out Track? misfit)
    {
        List<ImageExtent> extents = [];
        Dictionary<int, Track> placed = [];
        foreach ((Track track, Track? next) in tracks.Zip(tracks.Skip(1).Append(null)).Where(pair => pair.First.IsAudio))
        {
            // The next track's pregap is part of this one only if nothing lies between them on the disc.
            Track? target = disc.FindTrack(track.Number);
            bool adjoins = next is not { IsAudio: true } || disc.FindTrack(next.Number)?.Start == target?.End;
            if (target is not { IsAudio: true } || target.SectorCount != track.SectorCount - (adjoins ? 0 : next!.Pregap ?? 0))
            {
                misfit = track;
                return null;
            }

            int shift = target.Start - track.Start, hidden = target == disc.Tracks[0] ? target.Start.Lba : 0;
            extents.AddRange(Extents
                .Select(extent => extent.Within(new SectorRange(track.Start - hidden, hidden + target.SectorCount)))
                .OfType<ImageExtent>()
                .Select(extent => extent with { Start = extent.Start + new SectorAddress(shift).FirstSample }));
            placed[track.Number] = track with
            {
                Start = target.Start,
                SectorCount = target.SectorCount,
                Session = target.Session,
                Pregap = hidden > 0 ? hidden : Math.Min(track.Pregap ?? 0, target.Start.Lba),
                Indexes = [.. track.Indexes.Select(index => index + shift)],
            };
        }

        misfit = null;
        return new DiscImage(
            Toc with { Tracks = [.. disc.Tracks.Select(track => placed.GetValueOrDefault(track.Number, track))] }, extents)
        {
            AbsentTracks = disc.AudioTracks.Select(track => track.Number).Except(placed.Keys).ToHashSet(),
        };
    }
}
