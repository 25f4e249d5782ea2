using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>The tracks of a stream laid end to end: the one place where formats are converted.</summary>
internal sealed class StreamMap
{
    private readonly long[] _starts;

    public StreamMap(IReadOnlyList<Track> tracks)
    {
        Tracks = tracks;
        _starts = new long[tracks.Count + 1];
        for (int index = 0; index < tracks.Count; index++)
        {
            _starts[index + 1] = _starts[index] + tracks[index].SampleCount;
        }
    }

    public IReadOnlyList<Track> Tracks { get; }

    public long Length => _starts[^1];

    /// <summary>The track that holds a sample, and where that track starts. The stream's end belongs to the last track.</summary>
    public (Track Track, long Start) Locate(long sample)
    {
        int found = Array.BinarySearch(_starts, sample);
        int index = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Tracks.Count - 1);
        return (Tracks[index], _starts[index]);
    }

    public long? ToSamples(Position position)
    {
        for (int index = 0; position.Format == Format.Track && index < Tracks.Count; index++)
        {
            if (Tracks[index].Number == position.Value)
            {
                return _starts[index];
            }
        }

        return position.ToSamples();
    }

    /// <summary>As a stop, a track that is not in the stream stands for the start of the next one that is, or the end.</summary>
    public long ToStop(Position position) => position.Format == Format.Track
        ? _starts[Tracks.Count(track => track.Number < position.Value)]
        : Math.Min(position.ToSamples() ?? Length, Length);

    public long? FromSamples(long sample, Format format) => format != Format.Track
        ? Position.FromSamples(sample, format)
        : sample >= 0 && sample <= Length ? Locate(sample).Track.Number : null;

    public StreamRange? ToRange(long start, long stop, Format format) =>
        (FromSamples(start, format), FromSamples(format == Format.Track ? Math.Max(start, stop - 1) : stop, format))
            is ({ } first, { } last) ? new StreamRange(first, last) : null;

    /// <summary>The parts of the stream that some sectors of the disc make up, joined and in order.</summary>
    public List<StreamRange> ToRanges(IReadOnlyList<SectorRange> sectors, Format format)
    {
        IEnumerable<SectorRange> inStream = Tracks.SelectMany((track, index) => sectors
            .Select(track.Sectors.Intersect)
            .Select(part => part with { Start = SectorAddress.OfSample(_starts[index]) + (part.Start - track.Start) }));
        return [.. SectorRange.Merge(inStream).Select(
            part => ToRange(part.Start.FirstSample, part.End.FirstSample, format)).OfType<StreamRange>()];
    }
}
