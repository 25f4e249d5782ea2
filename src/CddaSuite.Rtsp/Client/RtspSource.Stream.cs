using System.Runtime.CompilerServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

// What the source sends: the client's audio, trimmed to the segment and cut at tracks, with their tags.
public sealed partial class RtspSource
{
    /// <inheritdoc/>
    protected override IAsyncEnumerable<StreamItem> StreamAsync(CancellationToken cancellationToken) =>
        StreamAsync(_connection!, _cursor!, cancellationToken);

    private async IAsyncEnumerable<StreamItem> StreamAsync(
        Connection connection, Cursor cursor, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        RemoteLayout layout = connection.Layout;
        if (!connection.IsAnnounced)
        {
            connection.IsAnnounced = true;
            yield return new StreamStartEvent(_uri);
        }

        if (cursor.IsSegmentSeek)
        {
            Post(new SegmentStartMessage(cursor.Segment));
        }

        yield return new SegmentEvent(cursor.Segment);
        yield return new TagEvent(layout.DiscTags, TagScope.Disc);
        int? tagged = null;
        await foreach (AudioBuffer received in ReceiveAsync(connection, cursor, cancellationToken).ConfigureAwait(false))
        {
            // A server may start before the place that was asked for, and stop after it.
            long end = received.Position + received.SampleCount;
            end = cursor.Segment.Stop == layout.Length ? end : Math.Min(end, cursor.Segment.Stop);
            for (long start = Math.Max(cursor.Next, received.Position); start < end; start = cursor.Next)
            {
                DescribedTrack? listed = layout.TrackAt(start);
                (int? number, string? title, long stop) = layout.Length is null
                    ? (_status?.Track, _status?.Title, end)
                    : (listed?.Number, listed?.Title, Math.Min(end, layout.NextTrackStart(start) ?? end));
                if (number is { } track && number != tagged)
                {
                    tagged = number;
                    yield return new TagEvent(RemoteLayout.TrackTags(track, title), TagScope.Track);
                }

                cursor.Next = stop;
                ReadOnlyMemory<byte> data = received.Data[Bytes(start - received.Position)..Bytes(stop - received.Position)];
                yield return received with { Data = data, Position = start, Track = number };
            }
        }

        cursor.HasEnded = true;
        yield return cursor.IsSegmentSeek ? new SegmentDoneEvent(cursor.Segment.Stop) : new EndOfStreamEvent();

        static int Bytes(long samples) => (int)samples * CdAudio.BytesPerSample;
    }

    private async IAsyncEnumerable<AudioBuffer> ReceiveAsync(
        Connection connection, Cursor cursor, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        (RtspClient client, (long start, long stop)) = (connection.Client, cursor.Segment);
        if (start == stop)
        {
            yield break;
        }

        bool toTheEnd = stop == (client.Length ?? long.MaxValue);
        await client.PlayAsync(CdAudio.ToTime(start), toTheEnd ? null : CdAudio.ToTime(stop), cancellationToken)
            .ConfigureAwait(false);
        long concealed = client.ConcealedSamples;

        // Only our own servers list tracks, and their ranges are exact.
        int rounding = connection.Layout.Tracks.Count > 0 ? 0 : PlayedRange.RoundingSamples;
        while ((toTheEnd || cursor.Next < stop) && await client.ReadAsync(cancellationToken).ConfigureAwait(false) is { } buffer)
        {
            if (buffer.Position - cursor.Next > rounding)
            {
                Post(new QosMessage(cursor.Next, buffer.Position - cursor.Next));
            }

            if (client.ConcealedSamples > concealed)
            {
                concealed = client.ConcealedSamples;
                Post(new QosMessage(buffer.Position, buffer.SampleCount));
            }

            yield return buffer;
        }

        if (client.Length is not null && stop - cursor.Next > rounding)
        {
            Post(new QosMessage(cursor.Next, stop - cursor.Next));
            Post(new WarningMessage($"The stream ended {CdAudio.ToTime(stop - cursor.Next).TotalSeconds:0.###} s early."));
        }
    }
}
