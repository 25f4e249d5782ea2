using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

// Where the source is: the track, seeks, and the queries that ask about them.
public abstract partial class CddaBaseSrc
{
    private volatile Cursor? _cursor;
    private int? _firstTrack;

    /// <summary>
    /// The track being read. Before opening, the one to start at, or null for the first audio track. Setting it on an
    /// open source is a seek.
    /// </summary>
    /// <exception cref="CddaException">The disc has no such audio track.</exception>
    public int? Track
    {
        get => _cursor is { } cursor ? cursor.Map.Locate(cursor.Next).Track.Number : _firstTrack;
        set
        {
            if (_cursor is not null && !Seek(new Seek(Position.Track(value ?? Disc.AudioTracks[0].Number))))
            {
                throw NoSuchTrack(value);
            }

            _firstTrack = value;
        }
    }

    /// <summary><see cref="Device"/> and <see cref="Track"/> as <c>cdda://3</c> or <c>cdda:///dev/sr1#3</c>.</summary>
    /// <exception cref="CddaException">The URI is malformed, or the disc has no such audio track.</exception>
    public string Uri
    {
        get => new CddaUri(Device, Track).ToString();
        set
        {
            CddaUri uri = CddaUri.Parse(value);
            if (uri.Device is not null && uri.Device != Device)
            {
                Device = uri.Device;
            }

            Track = uri.Track;
        }
    }

    /// <inheritdoc/>
    public sealed override bool Seek(Seek seek)
    {
        if (_cursor is not { } previous || Resolve(seek, previous.Map) is not { } next)
        {
            return false;
        }

        Restart(seek.Flush, () => _cursor = next);
        if (next.Map.Length != previous.Map.Length)
        {
            Post(new DurationChangedMessage());
        }

        return true;
    }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query)
    {
        if (query is UriQuery)
        {
            return Uri;
        }

        if (_cursor is not { Map: var map } cursor || _disc is not { } disc)
        {
            return base.Answer(query);
        }

        return query switch
        {
            FormatsQuery => Enum.GetValues<Format>(),
            PositionQuery position => map.FromSamples(cursor.Next, position.Format),
            DurationQuery { Format: Format.Track } => (long)disc.AudioTracks.Count,
            DurationQuery duration => map.FromSamples(map.Length, duration.Format),
            ConvertQuery convert =>
                map.ToSamples(convert.Position) is { } sample ? map.FromSamples(sample, convert.Format) : null,
            SeekingQuery { Format: Format.Track } => new StreamRange(WholeDisc(disc)[0].Number, disc.AudioTracks[^1].Number),
            SeekingQuery seeking => map.ToRange(0, map.Length, seeking.Format),
            SegmentQuery segment => map.ToRange(cursor.Segment.Start, cursor.Segment.Stop, segment.Format),
            BufferingQuery buffering => map.ToRanges(CachedSectors, buffering.Format),
            _ => base.Answer(query),
        };
    }

    private void Rewind()
    {
        var wholeDisc = new StreamMap(WholeDisc(Disc));
        int first = _firstTrack ?? (Mode == CddaMode.Normal ? Disc.AudioTracks : wholeDisc.Tracks)[0].Number;
        _cursor = Resolve(new Seek(Position.Track(first)), wholeDisc) ?? throw NoSuchTrack(first);
    }

    private IReadOnlyList<Track> WholeDisc(OpenDisc disc) =>
        IncludeHiddenTrack && disc.Toc.HiddenTrack is { } hidden ? [hidden, .. disc.AudioTracks] : disc.AudioTracks;

    private Cursor? Resolve(Seek seek, StreamMap map)
    {
        if (Mode == CddaMode.Normal && seek.Start.Format == Format.Track)
        {
            if (_disc?.Toc.FindTrack(int.CreateSaturating(seek.Start.Value)) is not { IsAudio: true } track)
            {
                return null;
            }

            map = new StreamMap([track]);
        }

        long stop = seek.Stop is { } position ? map.ToStop(position) : map.Length;
        return map.ToSamples(seek.Start) is >= 0 and long start && start <= stop
            ? new Cursor(map, new Segment(start, stop), seek.IsSegment)
            : null;
    }

    private CddaException NoSuchTrack(int? number) => new(
        ErrorCodes.Usage,
        (Toc.FindTrack(
            number ?? -1) is { IsAudio: false } ? $"Track {number} holds data." : $"There is no track {number} to play.")
        + $" Choose an audio track from {Disc.AudioTracks[0].Number} to {Disc.AudioTracks[^1].Number}.");

    /// <summary>The outcome of one seek, and how far the stream has come since.</summary>
    private sealed record Cursor(StreamMap Map, Segment Segment, bool IsSegmentSeek)
    {
        private long _next = Segment.Start;

        public long Next { get => Volatile.Read(ref _next); set => Volatile.Write(ref _next, value); }
    }
}
