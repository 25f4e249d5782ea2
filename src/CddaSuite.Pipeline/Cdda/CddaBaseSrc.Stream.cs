using System.Runtime.CompilerServices;
using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

// What the source sends: events, tags and timestamped audio.
public abstract partial class CddaBaseSrc
{
    private string? _streamId;

    /// <inheritdoc/>
    protected sealed override IAsyncEnumerable<StreamItem> StreamAsync(CancellationToken cancellationToken) =>
        StreamAsync(Disc, _cursor!, cancellationToken);

    private async IAsyncEnumerable<StreamItem> StreamAsync(
        OpenDisc disc, Cursor cursor, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        string streamId = Mode == CddaMode.Normal
            ? $"{disc.Ids.MusicBrainz}/{cursor.Map.Tracks[0].Number}"
            : disc.Ids.MusicBrainz;
        bool isNewStream = streamId != _streamId;
        _streamId = streamId;
        if (isNewStream)
        {
            yield return new StreamStartEvent(streamId);
            yield return new TocEvent(disc.Toc);
        }

        if (cursor.IsSegmentSeek)
        {
            Post(new SegmentStartMessage(cursor.Segment));
        }

        yield return new SegmentEvent(cursor.Segment);
        if (TagReading == TagReading.TagsOnly)
        {
            yield return new TagEvent(disc.DiscTags, TagScope.Disc);
            foreach (Track track in WholeDisc(disc))
            {
                yield return new TagEvent(disc.TrackTags(track.Number), TagScope.Track);
            }
        }

        Track? tagged = null;
        while (TagReading != TagReading.TagsOnly && cursor.Next < cursor.Segment.Stop)
        {
            (Track track, long trackStart) = cursor.Map.Locate(cursor.Next);
            if (!ReferenceEquals(track, tagged))
            {
                (tagged, disc) = (track, _disc ?? disc);
                yield return new TagEvent(disc.DiscTags, TagScope.Disc);
                yield return new TagEvent(disc.TrackTags(track.Number), TagScope.Track);
            }

            AudioBuffer buffer = await ReadBufferAsync(track, trackStart, cursor, cancellationToken).ConfigureAwait(false);
            cursor.Next += buffer.SampleCount;
            yield return buffer;
        }

        yield return cursor.IsSegmentSeek ? new SegmentDoneEvent(cursor.Segment.Stop) : new EndOfStreamEvent();
    }

    /// <summary>Reads whole sectors and trims them to the segment and the track, which makes seeks exact to the sample.</summary>
    private async ValueTask<AudioBuffer> ReadBufferAsync(
        Track track, long trackStart, Cursor cursor, CancellationToken cancellationToken)
    {
        (long sector, long skipped) = Math.DivRem(cursor.Next - trackStart, CdAudio.SamplesPerSector);
        long wanted = Math.Min(cursor.Segment.Stop, trackStart + track.SampleCount) - cursor.Next;
        long sectorCount =
            Math.Min(SectorsPerBuffer, (skipped + wanted + CdAudio.SamplesPerSector - 1) / CdAudio.SamplesPerSector);
        var bytes = new PooledBytes((int)sectorCount * CdAudio.BytesPerSector);
        try
        {
            int read = await ReadSomeAsync(track.Start + (int)sector, bytes.Memory, cancellationToken).ConfigureAwait(false);
            int sampleCount = (int)Math.Min(wanted, (read * CdAudio.SamplesPerSector) - skipped);
            Memory<byte> data = bytes.Memory.Slice((int)skipped * CdAudio.BytesPerSample, sampleCount * CdAudio.BytesPerSample);
            return new AudioBuffer(data, cursor.Next) { Track = track.Number, Owner = bytes };
        }
        catch
        {
            bytes.Release();
            throw;
        }
    }
}
