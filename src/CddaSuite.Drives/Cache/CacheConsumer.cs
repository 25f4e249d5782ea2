using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>One source's reads from the disc cache: it waits as the policy says, and corrects the offset.</summary>
/// <param name="drive">The source that owns the drive.</param>
/// <param name="reader">The source that is reading, which may be a share of it.</param>
internal sealed class CacheConsumer(DriveSource drive, CddaBaseSrc reader)
{
    private static readonly TimeSpan DeadlineCheck = TimeSpan.FromMilliseconds(40);

    /// <summary>Concealment is handed out in short pieces, so that it ends as soon as audio comes.</summary>
    private const int ConcealedSectors = 8;

    private readonly Listener _listener = new();
    private DiscCache? _cache;
    private SectorAddress? _next;
    private bool _wasDoubtful;

    public async ValueTask<int> ReadAsync(SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        DiscCache cache = _cache ??= await drive.GetCacheAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
        var wanted = new SectorRange(start, destination.Length / CdAudio.BytesPerSector);
        int count = drive.ReadPolicy == ReadPolicy.Confirmed || drive.IsProving
            ? await WaitUntilFinalAsync(cache, wanted, cancellationToken).ConfigureAwait(false)
            : await WaitUntilReadAsync(cache, wanted, cancellationToken).ConfigureAwait(false);
        bool isLate = count == 0;
        count = isLate ? Math.Min(wanted.Count, ConcealedSectors) : count;

        // What is late has not been written yet, and so reads as silence.
        cache.Read(
            start.FirstSample + drive.ReadOffset.Samples,
            MemoryMarshal.Cast<byte, uint>(destination.Span[..(count * CdAudio.BytesPerSector)]));
        cache.Deliver(_listener, CdAudio.ToTime((long)count * CdAudio.SamplesPerSector));
        _next = start + count;
        if (!drive.IsProving)
        {
            ReportDoubt(cache, new SectorRange(start, count), isLate);
        }

        return count;
    }

    public void Close()
    {
        _cache?.Leave(_listener);
        (_cache, _next) = (null, null);
    }

    /// <summary>Returns how many sectors can be had, or 0 if they are too late.</summary>
    private async ValueTask<int> WaitUntilReadAsync(DiscCache cache, SectorRange wanted, CancellationToken cancellationToken)
    {
        bool realTime = drive.ReadPolicy == ReadPolicy.RealTime;
        SectorRange onDrive = drive.ReadOffset.ToDrive(wanted);
        for (bool waited = false; ; waited = true)
        {
            Task changed = cache.Changed;
            if (realTime)
            {
                // Taking the disc out ends a stream even though the rest of it is in the spool.
                cache.ThrowIfFailed();
            }

            int? missing = cache.Ask(_listener, onDrive, afterSeek: !waited && wanted.Start != _next);
            missing = realTime ? missing : cache.Inspect((table, _) => table.IsReadOnce(onDrive)) ? null : onDrive.Start.Lba;
            int count = missing is { } lba
                ? drive.ReadOffset.ToDisc(new SectorRange(new(lba), 1)).Start - wanted.Start
                : wanted.Count;
            if (count > 0 || (realTime && cache.IsHeldUpByDamage(_listener)))
            {
                PostBuffering(waited && !_listener.IsPlaying, percent: 100);
                return Math.Max(0, count);
            }

            cache.ThrowIfFailed();
            PostBuffering(!waited && !_listener.IsPlaying, percent: 0);
            await changed.WaitAsync(DeadlineCheck, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    private async ValueTask<int> WaitUntilFinalAsync(DiscCache cache, SectorRange wanted, CancellationToken cancellationToken)
    {
        int offset = drive.ReadOffset.Samples;
        if (cache.Inspect((table, _) => table.IsHandedOut(wanted.Start.FirstSample + offset, wanted.End.FirstSample + offset)))
        {
            return wanted.Count;
        }

        // A whole track at a time, so that its first read flushes the drive's cache for its second.
        SectorRange track = drive.Toc.Tracks.FirstOrDefault(track => track.Sectors.Contains(wanted.Start))?.Sectors
            ?? SectorRange.Between(default, drive.Toc.Tracks[0].Start);
        SectorRange whole = drive.ReadOffset.ToDrive(track);
        cache.WantWithEdges(whole, reads: 2);
        cache.Steer((_, planner) => planner.RoundLimit = int.MaxValue);
        for (Task changed = cache.Changed; !cache.Inspect((table, _) => TryFinalize(table, whole)); changed = cache.Changed)
        {
            cache.ThrowIfFailed();
            await changed.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        return wanted.Count;

        static bool TryFinalize(SectorTable table, SectorRange range)
        {
            if (table.HasNeeds(range))
            {
                return false;
            }

            table.HandOut(range.Start.FirstSample, range.End.FirstSample);
            return true;
        }
    }

    private void ReportDoubt(DiscCache cache, SectorRange delivered, bool isLate)
    {
        SectorRange onDrive = drive.ReadOffset.ToDrive(delivered);
        bool doubtful = isLate || cache.Inspect((table, _) => table.Where(onDrive, sector => sector.IsDoubtful).Count > 0);
        if (doubtful && reader.TryQuery(new PositionQuery(Format.Sample), out long position))
        {
            reader.Post(new QosMessage(position, (long)delivered.Count * CdAudio.SamplesPerSector));
            if (!_wasDoubtful)
            {
                reader.Post(
                    new WarningMessage(
                        $"The disc is damaged near sector {delivered.Start}; the audio there may be wrong. Try cleaning it."));
            }
        }

        _wasDoubtful = doubtful;
    }

    private void PostBuffering(bool when, int percent)
    {
        if (when)
        {
            reader.Post(new BufferingMessage(percent));
        }
    }
}
