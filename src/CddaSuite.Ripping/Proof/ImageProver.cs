using System.Runtime.CompilerServices;
using System.Threading.Channels;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Proves an open source that gives the same audio at every read, such as an image: only a database can.</summary>
internal sealed class ImageProver(CddaBaseSrc source, RipMode mode, ServiceClient services) : IDiscProver
{
    public const string Stage = "checking";

    public DiscProof Summary { get; private set; } = new();

    public async IAsyncEnumerable<TrackProof> ProveAsync(
        IReadOnlyList<Track> tracks, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Channel<TrackProof> proofs = Channel.CreateUnbounded<TrackProof>();
        Task checking = CheckAsync(tracks, proofs.Writer, stop.Token);
        try
        {
            await foreach (TrackProof proof in proofs.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                yield return proof;
            }

            await checking.ConfigureAwait(false);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await checking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Nothing is kept for resuming.</summary>
    public void Complete()
    {
    }

    private async Task CheckAsync(
        IReadOnlyList<Track> tracks, ChannelWriter<TrackProof> proofs, CancellationToken cancellationToken)
    {
        try
        {
            DatabaseReplies replies = mode == RipMode.Fast
                ? DatabaseReplies.None
                : await DatabaseReplies.FetchAsync(services, source.Toc, cancellationToken).ConfigureAwait(false);
            Summary = replies.Summary;
            foreach (string outage in replies.Outages)
            {
                source.Post(new WarningMessage(outage));
            }

            CddaBaseSrc share = source.Share();
            await using (share.ConfigureAwait(false))
            {
                await share.OpenAsync(cancellationToken).ConfigureAwait(false);

                // On a thread of its own, which may wait for a source that reads asynchronously.
                await Task.Factory.StartNew(
                    () => Check(share, replies, tracks, proofs, cancellationToken),
                    cancellationToken,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default).ConfigureAwait(false);
            }
        }
        finally
        {
            proofs.Complete();
        }
    }

    private void Check(
        CddaBaseSrc share,
        DatabaseReplies replies,
        IReadOnlyList<Track> tracks,
        ChannelWriter<TrackProof> proofs,
        CancellationToken cancellationToken)
    {
        TableOfContents toc = source.Toc;

        // A wanted track that the image lacks is read all the same, so that the source can say what is missing.
        var audio = new SectorAudio(
            toc.AudioTracks.Where(HasAudio).Concat(tracks).Select(track => track.Sectors),
            (start, sectors) =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                share.ReadExactlyAsync(start, sectors, cancellationToken).AsTask().GetAwaiter().GetResult();
            });
        long done = 0, total = tracks.Sum(track => track.SectorCount);
        foreach (TrackProof proof in new ImageCheck(toc, replies.CreateVerifier(toc), audio, HasAudio).Run(tracks))
        {
            source.Post(new ProgressMessage(Stage, done += proof.Track.SectorCount, total));
            proofs.TryWrite(proof);
        }
    }

    private bool HasAudio(Track track) => (source as ImageSource)?.Image.HasAudio(track) ?? true;
}
