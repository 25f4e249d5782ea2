namespace CddaSuite.Disc;

/// <summary>
/// Reads a cdrdao .toc file, as cdrdao(1) describes it. Its statements add to the disc in order, to the sample.
/// </summary>
internal sealed class TocImage
{
    /// <summary>FILE and DATAFILE statements: ten to a track.</summary>
    public const int MaxPieces = 1000;

    private const int SubchannelBytes = 96;
    private const long MaxSamples = (long)TableOfContents.MaxSectors * CdAudio.SamplesPerSector;
    private const long MaxBytes = (long)TableOfContents.MaxSectors * (CdAudio.BytesPerSector + SubchannelBytes);

    private readonly TocTokens _tokens;
    private readonly TocCdText _text;
    private readonly FileFinder _find;
    private readonly SheetDiagnostics _diagnostics;
    private readonly List<Track> _tracks = [];
    private readonly List<ImageExtent> _extents = [];
    private readonly List<(SheetFile File, SectorRange Sectors)> _missing = [];
    private long _at;
    private int _pieces;
    private int _sectorSize;

    private TocImage(string text, FileFinder find, SheetDiagnostics diagnostics)
    {
        (_tokens, _find, _diagnostics) = (new TocTokens(text, diagnostics), find, diagnostics);
        _text = new TocCdText(_tokens);
    }

    /// <summary>The first sector boundary at or after the audio so far.</summary>
    private SectorAddress NextSector => SectorAddress.OfSample(_at + CdAudio.SamplesPerSector - 1);

    public static DiscImage Parse(string text, FileFinder find, SheetDiagnostics diagnostics) =>
        new TocImage(text, find, diagnostics).Read();

    private static int? SectorSizeOf(string? mode) => mode switch
    {
        "AUDIO" or "MODE1_RAW" or "MODE2_RAW" => CdAudio.BytesPerSector,
        "MODE1" or "MODE2_FORM1" => 2048,
        "MODE0" or "MODE2" or "MODE2_FORM_MIX" => 2336,
        "MODE2_FORM2" => 2324,
        _ => null,
    };

    private DiscImage Read()
    {
        (string? mcn, int number, bool isXa) = (null, 1, false);
        while (!_tokens.TakeIf("TRACK"))
        {
            if (_tokens.Next is null)
            {
                throw _diagnostics.Error(0, "there is no TRACK in it. Check that cdrdao wrote it.");
            }

            switch (_tokens.Take())
            {
                case ("CD_DA" or "CD_ROM" or "CD_ROM_XA" or "CD_I") and var type:
                    isXa = type == "CD_ROM_XA";
                    break;
                case "CATALOG":
                    mcn = DiscCodes.ToMcn(_tokens.TakeString(null));
                    break;
                case "FIRST_TRACK_NO":
                    number = Math.Max(1, (int)_tokens.TakeNumber(TableOfContents.MaxTrackNumber));
                    break;
                case "CD_TEXT":
                    _text.Read(owner: 0);
                    break;
                case var word:
                    throw Unknown(word);
            }
        }

        do
        {
            ReadTrack(number++);
        }
        while (_tokens.TakeIf("TRACK"));

        TableOfContents toc = _text.ToCdText().ApplyTo(ToTable(isXa) with { Mcn = mcn });
        return new DiscImage(toc, _extents)
        {
            MissingFiles = [.. _missing.Select(piece => piece.File).DistinctBy(file => file.Name)],
            AbsentTracks = toc.AudioTracks.Prepend(toc.HiddenTrack).OfType<Track>()
                .Where(track => _missing.Any(piece => piece.Sectors.Intersect(track.Sectors).Count > 0))
                .Select(track => track.Number)
                .ToHashSet(),
        };
    }

    private TableOfContents ToTable(bool isXa)
    {
        // Reading a CD Extra as one session, cdrdao counts the gap between the sessions as part of the last audio track.
        TableOfContents guess = TableOfContents.FromStarts(
            _tracks[0].Number, [.. _tracks.Select(track => (track.Start, track.Control))], NextSector);
        if (isXa && guess.Tracks[^1].Session > 1)
        {
            _diagnostics.Warn(
                "sessions",
                0,
                "the data after the audio was taken for a second session, whose gap shortens the last audio track.");
        }

        return new TableOfContents(_tracks.Select((track, index) => isXa
            ? track with { SectorCount = guess.Tracks[index].SectorCount, Session = guess.Tracks[index].Session }
            : track with { SectorCount = (_tracks.ElementAtOrDefault(index + 1)?.Start ?? NextSector) - track.Start }));
    }

    private void ReadTrack(int number)
    {
        string mode = _tokens.Take();
        int line = _tokens.Line;
        _sectorSize = (SectorSizeOf(mode) ?? throw Unknown(mode)) + (TakeSubchannelMode() ? SubchannelBytes : 0);
        SectorAddress first = NextSector;
        var track = new Track(number, first, 0) { Control = mode == "AUDIO" ? default : TrackControl.Data };
        List<int> indexes = [];
        while (_tokens.Next is not (null or "TRACK"))
        {
            bool negated = _tokens.TakeIf("NO");
            Track With(TrackControl flag, bool isSet) =>
                track with { Control = isSet ? track.Control | flag : track.Control & ~flag };
            switch (_tokens.Take())
            {
                case "COPY":
                    track = With(TrackControl.CopyPermitted, !negated);
                    break;
                case "PRE_EMPHASIS":
                    track = With(TrackControl.PreEmphasis, !negated);
                    break;
                case ("TWO_CHANNEL_AUDIO" or "FOUR_CHANNEL_AUDIO") and var channels:
                    track = With(TrackControl.FourChannels, channels[0] == 'F');
                    break;
                case "ISRC":
                    track = track with { Isrc = DiscCodes.ToIsrc(_tokens.TakeString(null)) };
                    break;
                case "CD_TEXT":
                    _text.Read(number);
                    break;
                case ("SILENCE" or "ZERO") and var word:
                    _ = SectorSizeOf(_tokens.Next) is not null && _tokens.TakeIf(_tokens.Next!);
                    TakeSubchannelMode();
                    Advance(TakeLength(inBytes: word == "ZERO" && !track.IsAudio));
                    break;
                case "PREGAP":
                    Advance(new SectorAddress(TakeTime()).FirstSample);
                    track = track with { Start = NextSector };
                    break;
                case "START":
                    track = track with { Start = _tokens.IsNextNumber ? first + TakeTime() : NextSector };
                    break;
                case "INDEX" when indexes.Count < 98:
                    indexes.Add(TakeTime());
                    break;
                case ("FILE" or "AUDIOFILE" or "DATAFILE") and var word:
                    ReadFile(isDataFile: word == "DATAFILE", track.IsAudio);
                    break;
                case var word:
                    throw Unknown(word);
            }
        }

        _at = NextSector.FirstSample;
        int[] marks = [0, .. indexes, NextSector - track.Start];
        if (number > TableOfContents.MaxTrackNumber || marks.Zip(marks.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw _diagnostics.Error(
                line, $"track {number} is past 99, is empty, or has a START or INDEX out of place. Correct the track.");
        }

        _tracks.Add(track with { Pregap = track.Start - first, Indexes = [.. indexes.Select(index => track.Start + index)] });
    }

    private void ReadFile(bool isDataFile, bool isAudio)
    {
        string name = _tokens.TakeString(null);
        var file = new SheetFile(
            name, _tokens.TakeIf("SWAP") ? SheetFileKind.LittleEndian : SheetFileKind.BigEndian, _tokens.Line);
        StoredFile? stored = ++_pieces <= MaxPieces
            ? _find(file)
            : throw _tokens.Error($"there are over {MaxPieces} file statements. Join some.");
        int sectorSize = stored?.Kind == SheetFileKind.Audio ? CdAudio.BytesPerSector : _sectorSize;

        long offset = (_tokens.TakeIf("#") ? _tokens.TakeNumber(MaxBytes) : 0)
            + (isDataFile ? 0 : ToBytes(TakeLength(inBytes: false), sectorSize));
        long? held = stored is null ? null : ToSamples(Math.Max(0, stored.Length - offset), sectorSize);
        long length = _tokens.IsNextNumber && TakeLength(inBytes: isDataFile) is > 0 and long stated
            ? stated
            : held ?? throw _diagnostics.Missing(file);
        if (isAudio && length >= held + CdAudio.SamplesPerSector)
        {
            throw _tokens.Error(
                $"this runs past the end of {SheetDiagnostics.Quote(name)}. "
                + "Check that the file is whole and belongs to this sheet.");
        }

        long start = _at;
        Advance(length);
        if (isAudio && stored is null)
        {
            _missing.Add((file, SectorRange.Between(SectorAddress.OfSample(start), NextSector)));
        }
        else if (isAudio)
        {
            _extents.Add(new ImageExtent(start, Math.Min(length, held!.Value), stored!, offset, sectorSize));
        }
    }

    private static long ToBytes(long samples, int sectorSize) =>
        (samples / CdAudio.SamplesPerSector * sectorSize) + (samples % CdAudio.SamplesPerSector * CdAudio.BytesPerSample);

    private static long ToSamples(long bytes, int sectorSize) =>
        (bytes / sectorSize * CdAudio.SamplesPerSector)
            + (Math.Min(bytes % sectorSize, CdAudio.BytesPerSector) / CdAudio.BytesPerSample);

    private bool TakeSubchannelMode() => _tokens.TakeIf("RW") || _tokens.TakeIf("RW_RAW");

    private int TakeTime() => SheetTime.Parse(_tokens.Take(), _tokens.Line, _diagnostics);

    /// <summary>A time or a bare number, in samples; a data sector counts as 588.</summary>
    private long TakeLength(bool inBytes) => _tokens.Next?.Contains(':') == true ? new SectorAddress(TakeTime()).FirstSample
        : inBytes ? ToSamples(_tokens.TakeNumber(MaxBytes), _sectorSize)
        : _tokens.TakeNumber(MaxSamples);

    private void Advance(long samples) =>
        _at += _at + samples <= MaxSamples
            ? samples
            : throw _tokens.Error("the disc would be longer than two hours. Check the lengths.");

    private CddaException Unknown(string word) =>
        _tokens.Error($"{SheetDiagnostics.Quote(word)} does not belong here in a .toc file. Correct or remove it.");
}
