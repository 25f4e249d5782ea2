using System.Runtime.CompilerServices;
using System.Threading.Channels;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Proves the disc in a drive: by a database where one can, and otherwise by reads that agree.</summary>
internal sealed class DriveProver(DriveSource source, ProofOptions options) : IDiscProver
{
    private DiscCache? _cache;
    private bool _isWorthKeeping = true;

    public DiscProof Summary { get; private set; } = new();

    public async IAsyncEnumerable<TrackProof> ProveAsync(
        IReadOnlyList<Track> tracks, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var proofs = Channel.CreateUnbounded<TrackProof>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task proving = Task.Run(() => RunAsync(tracks, proofs.Writer, stop.Token), CancellationToken.None);
        try
        {
            List<TrackProof> all = [];
            await foreach (TrackProof proof in proofs.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                all.Add(proof);
                yield return proof;
            }

            await proving.ConfigureAwait(false);
            _isWorthKeeping = all.Exists(proof => proof.Verdict == Verdict.Suspect);
            QuestionOffset([.. all.SelectMany(proof => proof.Check.Matches)]);
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await proving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The journal of a doubtful rip stays, so that another try reads only the doubtful parts.</summary>
    public void Complete()
    {
        if (!_isWorthKeeping)
        {
            _cache?.DiscardJournal();
        }
    }

    private async Task RunAsync(
        IReadOnlyList<Track> tracks, ChannelWriter<TrackProof> proofs, CancellationToken cancellationToken)
    {
        try
        {
            var databases =
                new DatabaseLookups(source.Toc, options.Mode == RipMode.Fast ? null : options.Services, cancellationToken);
            var offset = new OffsetChoice(source, options.Services, cancellationToken);
            var cacheOptions = new CacheOptions
            {
                IsResumable = true,
                LeastAttempts = options.Mode == RipMode.Secure ? 2 : 0,
                Budget = options.Budget,
            };
            _cache = await source.StartProvingAsync(cacheOptions).WaitAsync(cancellationToken).ConfigureAwait(false);
            var run = new ProofRun(source, _cache, databases, offset, options, tracks, proof => proofs.TryWrite(proof));
            await run.RunAsync(cancellationToken).ConfigureAwait(false);

            await AddSubchannelAsync(_cache, cancellationToken).ConfigureAwait(false);
            Summary = new DiscProof
            {
                AccurateRip = databases.AccurateRip,
                Ctdb = databases.Ctdb,
                Drive = Describe(_cache, offset, tracks),
            };
        }
        finally
        {
            proofs.Complete();
        }
    }

    private void QuestionOffset(List<DatabaseMatch> matches)
    {
        if (matches.Count > 0 && matches.TrueForAll(match => match.Shift != 0))
        {
            int other = source.ReadOffset.Samples + matches.MaxBy(match => match.Confidence)!.Shift;
            source.Post(new InfoMessage(
                $"This disc matches only other pressings. If most discs do, the drive's offset is "
                + $"not {source.ReadOffset.Samples:+0;-0;0} but perhaps {other:+0;-0;0}: 'cdda drive probe --offset N' saves another."));
        }
    }

    private async Task AddSubchannelAsync(DiscCache cache, CancellationToken cancellationToken)
    {
        TableOfContents toc = cache.WithSubchannel(source.Toc);
        cache.SubchannelDiscrepancies().ForEach(text => source.Post(new InfoMessage(text)));
        try
        {
            toc = source.TagReading == TagReading.SkipTags
                ? toc
                : await source.WithDriveAsync(drive => SubchannelScanner.Complete(drive, toc, cancellationToken))
                    .ConfigureAwait(false);
        }
        catch (CddaException error)
        {
            source.Post(new WarningMessage($"Some pregaps or codes could not be read. {error.Message}"));
        }

        source.UpdateToc(toc);
    }

    private DriveProof Describe(DiscCache cache, OffsetChoice offset, IReadOnlyList<Track> tracks)
    {
        DriveIdentity drive = source.Identity;
        long padded = cache.Inspect((table, _) => tracks.Sum(track => table
            .Where(source.ReadOffset.ToDrive(track.Sectors), sector => sector.Goal > 0 && sector.State != SectorState.Padding)
            .Select(run => SampleRange.Of(run).Intersect(SampleRange.Of(track.Sectors).Shifted(source.ReadOffset.Samples)).Length)
            .Aggregate(track.SampleCount, (rest, reached) => rest - reached)));
        return new DriveProof(
            drive.Vendor, drive.Model, drive.Firmware, source.ReadOffset.Samples, offset.Origin ?? OffsetOrigin.Unknown)
        {
            UsedC2 = cache.UsedC2,
            AccurateStream = !cache.IsAligning,
            CacheSectors = cache.DriveCacheSectors,
            PaddedSamples = (int)padded,
            SectorsRead = cache.SectorsRead,
            SectorsResumed = cache.SectorsResumed,
        };
    }
}
