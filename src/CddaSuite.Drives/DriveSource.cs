using System.Diagnostics;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>
/// The disc in a CD drive. One thread reads it ahead into a cache, from which this source and every
/// <see cref="CddaBaseSrc.Share"/> of it play, so no consumer can stall the drive and each sector is read for all at once.
/// </summary>
public class DriveSource : CddaBaseSrc
{
    private static readonly TimeSpan MediaPollInterval = TimeSpan.FromMilliseconds(500);

    private readonly Lock _starting = new();
    private readonly CacheConsumer _consumer;
    private TaskCompletionSource<Exception> _removed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private DriveThread? _thread;
    private Task<DiscCache>? _cacheStart;
    private volatile DiscCache? _cache;
    private long _lastPoll;

    /// <summary>
    /// Makes a source for <see cref="CddaBaseSrc.Device"/>, or failing that the one drive that holds an audio disc.
    /// </summary>
    public DriveSource() => _consumer = new CacheConsumer(this, this);

    /// <summary>
    /// The drive's read offset in samples, as AccurateRip lists it. Null takes the one saved for the drive, or 0.
    /// </summary>
    public int? Offset { get; init; }

    /// <summary>How sure of the audio the source makes before playing it.</summary>
    public ReadPolicy ReadPolicy { get; init; }

    /// <summary>
    /// Whether samples that the offset puts in the lead-in or lead-out are read, where the drive can, or are silence.
    /// </summary>
    public bool Overread { get; init; }

    /// <summary>
    /// Under <see cref="ReadPolicy.RealTime"/>, completes when the open disc has been taken out or its drive has failed.
    /// </summary>
    public Task Removed => _removed.Task;

    /// <summary>The same, with the reason.</summary>
    internal Task<Exception> Stopped => _removed.Task;

    internal DriveOptions Options { get; init; } = new();

    internal Func<string?, DriveOptions, CdDrive> OpenDrive { get; init; } =
        (device, options) => CdDrive.Open(device ?? DriveDiscovery.FindDefault(), options);

    /// <summary>What is remembered about drives.</summary>
    internal KnownDrives KnownDrives { get; init; } = KnownDrives.OfUser;

    internal string SpoolFolder { get => field ?? JournalStore.DefaultFolder; init; }

    internal DriveIdentity Identity { get => field ?? throw NotOpen(); private set; }

    /// <summary>The offset in use. A prover settles it before it hands out a track.</summary>
    internal ReadOffset ReadOffset { get; set; }

    /// <summary>Whether a prover decides what is read, in place of <see cref="ReadPolicy"/>.</summary>
    internal bool IsProving { get; private set; }

    /// <inheritdoc/>
    protected override IReadOnlyList<SectorRange> CachedSectors => _cache is not { } cache ? []
        : [.. cache.Inspect((table, _) => ReadPolicy == ReadPolicy.Confirmed || IsProving
                ? table.Where(table.Bounds, sector => sector.Has(SectorMarks.Final))
                : table.ReadRuns())
            .Select(
                run => ReadOffset.Within(run.Start.FirstSample - ReadOffset.Samples, run.End.FirstSample - ReadOffset.Samples))];

    /// <inheritdoc/>
    public override IReadOnlyList<DeviceInfo> ListDevices() => DriveDiscovery.List();

    /// <summary>Runs something on the drive's thread, between two reads.</summary>
    internal Task<T> WithDriveAsync<T>(Func<CdDrive, T> call) => (_thread ?? throw NotOpen()).InvokeAsync(call);

    /// <summary>Searches the subchannel for pregaps, indexes and codes, and adds them to <see cref="CddaBaseSrc.Toc"/>.</summary>
    internal async Task ScanAsync(CancellationToken cancellationToken) =>
        UpdateToc(await WithDriveAsync(drive => SubchannelScanner.Scan(drive, Toc, cancellationToken)).ConfigureAwait(false));

    internal Task EjectAsync() => WithDriveAsync(drive =>
    {
        _cache?.Fail(new CddaException(ErrorCodes.NoDisc, "The disc has been ejected. Put it in again."));
        drive.Eject();
        return true;
    });

    /// <summary>Starts the cache for a prover, with the tray locked until the source is closed.</summary>
    internal Task<DiscCache> StartProvingAsync(CacheOptions options)
    {
        lock (_starting)
        {
            IsProving = _cacheStart is null ? true : throw new InvalidOperationException($"{Name} has already been read from.");
            return _cacheStart = WithDriveAsync(drive =>
            {
                drive.LockTray(true);
                return _cache = NewCache(drive, options);
            });
        }
    }

    internal Task<DiscCache> GetCacheAsync()
    {
        lock (_starting)
        {
            return _cacheStart ??= WithDriveAsync(drive =>
            {
                DiscCache cache = NewCache(drive, new CacheOptions());
                if (ReadPolicy != ReadPolicy.Confirmed)
                {
                    Toc.AudioExtents().ForEach(extent => cache.WantWithEdges(ReadOffset.ToDrive(extent), reads: 1));

                    // Once all is read the drive has time to mend what it can, for whoever listens later.
                    cache.Steer((_, planner) =>
                        (planner.FirstReadsFirst, planner.RoundLimit) =
                            (true, ReadPolicy == ReadPolicy.RealTime ? int.MaxValue : 0));
                }

                return _cache = cache;
            });
        }
    }

    /// <inheritdoc/>
    protected override async ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken)
    {
        device ??= Options.WaitForDisc
            ? await DriveDiscovery.WaitForDefaultAsync(text => Post(new InfoMessage(text)), cancellationToken)
                .ConfigureAwait(false)
            : null;
        CdDrive opened = OpenDrive(device, Options);
        opened.Warning += text => Post(new WarningMessage(text));
        (Identity, _thread) = (opened.Identity, new DriveThread(opened));
        try
        {
            TableOfContents toc = await WithDriveAsync(drive =>
            {
                drive.WaitUntilReady(cancellationToken);
                TableOfContents plain = drive.ReadToc();
                return TagReading == TagReading.SkipTags ? plain : drive.ReadCdText(plain);
            }).WaitAsync(cancellationToken).ConfigureAwait(false);
            ReadOffset =
                new ReadOffset(Offset ?? (TagReading == TagReading.TagsOnly ? null : KnownDrives.Find(Identity).BestOffset) ?? 0);
            _removed = _removed.Task.IsCompleted ? new(TaskCreationOptions.RunContinuationsAsynchronously) : _removed;
            _thread.Work = () => _cache?.Step() == true || WatchForRemoval(opened);
            return toc;
        }
        catch
        {
            await CloseDeviceAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <inheritdoc/>
    protected override ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken) =>
        previous == State.Ready && current == State.Paused && ReadPolicy == ReadPolicy.RealTime
            && TagReading != TagReading.TagsOnly
            ? new ValueTask(GetCacheAsync())
            : default;

    /// <inheritdoc/>
    protected override async ValueTask CloseDeviceAsync()
    {
        _consumer.Close();
        if (Interlocked.Exchange(ref _thread, null) is { } thread)
        {
            await thread.DisposeAsync().ConfigureAwait(false);
        }

        _cache?.Dispose();
        (_cache, _cacheStart, IsProving) = (null, null, false);
    }

    /// <inheritdoc/>
    protected override ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
        _consumer.ReadAsync(start, destination, cancellationToken);

    /// <inheritdoc/>
    protected override CddaBaseSrc CreateShare() => new CacheShare(this);

    private DiscCache NewCache(CdDrive drive, CacheOptions options)
    {
        DriveFacts facts = KnownDrives.Find(drive.Identity);
        drive.UseC2 &= facts.HasC2 != false;
        drive.UseSubchannel &= IsProving && TagReading != TagReading.SkipTags;
        return new DiscCache(this, _thread ?? throw NotOpen(), drive, facts, options);
    }

    /// <summary>Runs while the reader is idle, and always returns false, since it leaves no work.</summary>
    private bool WatchForRemoval(CdDrive drive)
    {
        if (ReadPolicy != ReadPolicy.RealTime
            || _cache is not { } cache
            || Stopwatch.GetElapsedTime(_lastPoll) < MediaPollInterval)
        {
            return false;
        }

        _lastPoll = Stopwatch.GetTimestamp();
        try
        {
            cache.ThrowIfFailed();
            if (!drive.HoldsSameDisc())
            {
                throw new CddaException(ErrorCodes.NoDisc, $"The disc has been taken out of {drive.Device}.");
            }
        }
        catch (Exception error)
        {
            if (!_removed.Task.IsCompleted)
            {
                cache.Fail(error);
                Post(new WarningMessage(error.Message));
                _removed.SetResult(error);
            }
        }

        return false;
    }

    private InvalidOperationException NotOpen() => new($"{Name} is not open. Call OpenAsync first.");

    private sealed class CacheShare : CddaBaseSrc
    {
        private readonly DriveSource _owner;
        private readonly CacheConsumer _consumer;

        public CacheShare(DriveSource owner) => (_owner, _consumer) = (owner, new CacheConsumer(owner, this));

        protected override IReadOnlyList<SectorRange> CachedSectors => _owner.CachedSectors;

        protected override ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken) =>
            new(_owner.Toc);

        protected override ValueTask CloseDeviceAsync()
        {
            _consumer.Close();
            return default;
        }

        protected override ValueTask<int> ReadSectorsAsync(
            SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
            _consumer.ReadAsync(start, destination, cancellationToken);

        protected override CddaBaseSrc CreateShare() => new CacheShare(_owner);
    }
}
