namespace CddaSuite.Disc;

/// <summary>
/// Lays a cue sheet's files end to end, with the gaps that no file holds between them. Walking files rather than tracks
/// makes all of EAC's gap styles one case.
/// </summary>
internal sealed class CueTimeline
{
    /// <summary>The shortest track that the Red Book allows: four seconds.</summary>
    public const int ShortestTrack = 300;

    /// <summary>A later session's lead-out is shorter than the first's: 2250 + 4500 + 150 sectors.</summary>
    private const int LaterSessionGap = 6_900;

    private readonly CueSheet _sheet;
    private readonly SheetDiagnostics _diagnostics;
    private readonly int _unknownLength;
    private readonly List<Track> _tracks = [];
    private readonly List<ImageExtent> _extents = [];
    private SectorAddress _at;
    private SectorAddress _gapStart;
    private SectorAddress? _sessionEnd;
    private CueTrack? _current;
    private bool _isDataPending;

    /// <summary>Walks the sheet, giving <paramref name="unknownLength"/> sectors to data that no file holds.</summary>
    public CueTimeline(CueSheet sheet, FileFinder find, int unknownLength, SheetDiagnostics diagnostics)
    {
        (_sheet, _unknownLength, _diagnostics) = (sheet, unknownLength, diagnostics);
        var marks = sheet.Tracks.SelectMany(track => track.Indexes.Select(index => (track, index)))
            .ToLookup(mark => mark.index.File);
        foreach (SheetFile file in sheet.Files)
        {
            Walk(file, find(file), [.. marks[file]]);
        }

        AddPendingData();
        Advance(_current!.Postgap, _current.Line);
        EndTrack(_at);
    }

    public IReadOnlyList<Track> Tracks => _tracks;

    public IReadOnlyList<ImageExtent> Extents => _extents;

    /// <summary>A data track that the sheet lists without its content, if there is one.</summary>
    public CueTrack? UnmeasuredTrack { get; private set; }

    private void Walk(SheetFile file, StoredFile? stored, List<(CueTrack Track, CueIndex Index)> marks)
    {
        bool onlyData = marks is [{ Track.IsAudio: false }, ..]
            && !marks.Any(mark => mark.Track.IsAudio && mark.Index.Number > 0);
        if (stored is null && !onlyData)
        {
            throw _diagnostics.Missing(file);
        }

        (int position, long offset) = (0, 0);
        CueTrack? owner = marks.Count > 0 ? marks[0].Track : _current;
        foreach ((CueTrack track, CueIndex index) in marks)
        {
            bool isUnstored = !track.IsAudio && stored is null or { Kind: SheetFileKind.Audio };
            bool endsAudio = isUnstored && stored is not null && IsTrailingData(track);
            Take(endsAudio ? Remaining() : Math.Max(0, index.Position - position), index.Line);
            if (stored is not null && !isUnstored && Remaining() < (index.Number == 0 ? 0 : 1))
            {
                throw _diagnostics.Error(
                    index.Line,
                    $"{SheetTime.Format(index.Position)} is past the end of {SheetDiagnostics.Quote(file.Name)}. "
                    + "Check that the file is whole and belongs to this sheet.");
            }

            Mark(owner = track, index, isUnstored);
        }

        if (stored is not null && owner is not { IsAudio: false } && (stored.Length - offset) % SectorSize() != 0)
        {
            _diagnostics.Warn(
                "partial-sector", file.Line, $"{SheetDiagnostics.Quote(file.Name)} ends within a sector, which silence fills.");
        }

        Take(Remaining(), file.Line);

        int SectorSize() =>
            stored?.Kind == SheetFileKind.Audio ? CdAudio.BytesPerSector : owner?.SectorSize ?? CdAudio.BytesPerSector;

        long Remaining() => stored is null ? 0 : (long)Math.Ceiling((double)(stored.Length - offset) / SectorSize());

        void Take(long sectors, int line)
        {
            if (stored is not null && sectors > 0 && owner is not { IsAudio: false })
            {
                (long whole, long rest) = Math.DivRem(stored.Length - offset, SectorSize());
                long held = (whole * CdAudio.SamplesPerSector)
                    + (Math.Min(rest, CdAudio.BytesPerSector) / CdAudio.BytesPerSample);
                _extents.Add(
                    new ImageExtent(
                        _at.FirstSample, Math.Min(held, sectors * CdAudio.SamplesPerSector), stored, offset, SectorSize()));
            }

            Advance(sectors, line);
            (position, offset) = (position + (int)sectors, offset + (sectors * SectorSize()));
        }
    }

    private void Mark(CueTrack track, CueIndex index, bool isUnstored)
    {
        if (index == track.Indexes[0])
        {
            Advance(_current?.Postgap ?? 0, index.Line);
            if (track.IsAudio && index.Number == 1)
            {
                AddPendingData();
            }

            (_sessionEnd, _gapStart) = (SessionEndBefore(track, isUnstored), _at);
            Advance(track.Pregap, index.Line);
            _current = track;
        }

        if (index.Number == 1)
        {
            StartTrack(track);
            (_isDataPending, UnmeasuredTrack) = isUnstored ? (true, track) : (_isDataPending, UnmeasuredTrack);
        }
        else if (index.Number > 1)
        {
            _tracks[^1] = _tracks[^1] with { Indexes = [.. _tracks[^1].Indexes, _at] };
        }
    }

    private void StartTrack(CueTrack track)
    {
        if (track.IsAudio)
        {
            AddPendingData();
        }

        bool opensDisc = _tracks.Count == 0 && _sheet.DiscTracks.Count == 0;
        int session = _tracks.LastOrDefault()?.Session ?? 1, pregap = opensDisc ? _at.Lba : _at - _gapStart;
        if (_sessionEnd is { } end)
        {
            Advance(Math.Max(0, end + (session == 1 ? TableOfContents.SessionGap : LaterSessionGap) - _at), track.Line);
            (session, pregap) = (session + 1, SectorAddress.MsfOrigin);
        }
        else if (_tracks is [.., { IsAudio: false } data] && data.Start == _at)
        {
            Advance(ShortestTrack, track.Line);
        }

        EndTrack(_sessionEnd ?? _at);
        _tracks.Add(new Track(track.Number, _at, 0)
        {
            Control = track.Control,
            Session = session,
            Pregap = pregap,
            Isrc = track.Isrc,
            Tags = track.Tags,
        });
    }

    /// <summary>Where the session before a track ends, if the track opens one. Called at the track's first index.</summary>
    private SectorAddress? SessionEndBefore(CueTrack track, bool isUnstored)
    {
        if (_current is not { } previous)
        {
            return null;
        }

        const int LeadOutAndLeadIn = TableOfContents.SessionGap - SectorAddress.MsfOrigin;
        (CueIndex first, CueIndex before) = (track.Indexes[0], previous.Indexes[^1]);
        if (track.Session > previous.Session)
        {
            // In an image of the whole disc, the gap is in the file and REM LEAD-OUT says where it begins.
            int gap = first.Position - (previous.LeadOut ?? 0);
            return first.File == before.File && previous.LeadOut > before.Position && gap >= LeadOutAndLeadIn ? _at - gap : _at;
        }

        bool standsApart = isUnstored || first.File != before.File || track.Pregap >= LeadOutAndLeadIn;
        return previous.IsAudio && IsTrailingData(track) && standsApart ? _at : null;
    }

    private bool IsTrailingData(CueTrack track) => !_sheet.Tracks.Any(later => later.Number >= track.Number && later.IsAudio);

    private void AddPendingData()
    {
        Advance(_isDataPending ? _unknownLength : 0, UnmeasuredTrack?.Line ?? 0);
        _isDataPending = false;
    }

    private void EndTrack(SectorAddress end)
    {
        if (_tracks is [.., var last])
        {
            _tracks[^1] = last with { SectorCount = end - last.Start };
        }
    }

    private void Advance(long sectors, int line) => _at += _at.Lba + sectors <= TableOfContents.MaxSectors
        ? (int)sectors
        : throw _diagnostics.Error(line, "the disc would be longer than two hours. Use one sheet for each disc.");
}
