using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>
/// A source of CD audio. A subclass opens a device, says which tracks it has and reads sectors; this class adds
/// disc IDs, tags, timestamps, seeks and queries. The device is open from <see cref="State.Paused"/> up.
/// </summary>
public abstract partial class CddaBaseSrc : Source
{
    private readonly SemaphoreSlim _reading = new(1);
    private volatile OpenDisc? _disc;

    /// <summary>The device to open, or null for <see cref="DefaultDevice"/>. Fixed while open.</summary>
    public string? Device { get; set => field = Unopened(value); }

    /// <summary>Whether the stream is one track or the whole disc. Fixed while open.</summary>
    public CddaMode Mode { get; set => field = Unopened(value); }

    /// <summary>Whether tags, audio or both are read. Fixed while open.</summary>
    public TagReading TagReading { get; set => field = Unopened(value); }

    /// <summary>Whether a continuous stream begins with track 0, if the disc has one. Fixed while open.</summary>
    public bool IncludeHiddenTrack { get; set => field = Unopened(value); }

    /// <summary>The most sectors in one buffer, from 1 to 750. The default fills 64 KiB.</summary>
    public int SectorsPerBuffer
    {
        get;
        set => field = value is >= 1 and <= 750 ? value : throw new ArgumentOutOfRangeException(nameof(value));
    } = 27;

    /// <summary>The disc's table of contents.</summary>
    /// <exception cref="InvalidOperationException">The source is not open.</exception>
    public TableOfContents Toc => Disc.Toc;

    /// <summary>The disc's IDs.</summary>
    /// <exception cref="InvalidOperationException">The source is not open.</exception>
    public DiscIds Ids => Disc.Ids;

    /// <summary>The device to open when <see cref="Device"/> is null.</summary>
    protected virtual string? DefaultDevice => null;

    /// <summary>The sectors that can be read without waiting, for buffering queries; by default, all.</summary>
    protected virtual IReadOnlyList<SectorRange> CachedSectors => [SectorRange.Between(default, Toc.LeadOut)];

    internal OpenDisc Disc => _disc ?? throw new InvalidOperationException($"{Name} is not open. Call OpenAsync first.");

    /// <summary>Opens the device and reads its table of contents, with no need for a pipeline.</summary>
    /// <exception cref="CddaException">The device cannot be opened, or holds no audio.</exception>
    public Task OpenAsync(CancellationToken cancellationToken = default) =>
        State < State.Paused ? SetStateAsync(State.Paused, cancellationToken) : Task.CompletedTask;

    /// <summary>The devices that this kind of source could open.</summary>
    public virtual IReadOnlyList<DeviceInfo> ListDevices() => [];

    /// <summary>
    /// Another source on this open device, with a mode and position of its own. It needs this source to stay open,
    /// and closing it leaves the device alone.
    /// </summary>
    public CddaBaseSrc Share()
    {
        _ = Disc;
        CddaBaseSrc share = CreateShare();
        (share.Device, share.Owner) = (Device, Owner ?? this);
        return share;
    }

    /// <summary>The source whose device this one shares.</summary>
    private CddaBaseSrc? Owner { get; set; }

    /// <summary>Fills a buffer of whole sectors, outside the stream: for checksums that need audio from anywhere.</summary>
    internal async ValueTask ReadExactlyAsync(SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        while (!destination.IsEmpty)
        {
            int count = await ReadSomeAsync(start, destination, cancellationToken).ConfigureAwait(false);
            start += count;
            destination = destination[(count * CdAudio.BytesPerSector)..];
        }
    }

    /// <summary>Replaces the table of contents with one that has the same tracks and says more about them.</summary>
    protected internal void UpdateToc(TableOfContents toc)
    {
        if (!toc.Tracks.Select(Layout).SequenceEqual(Toc.Tracks.Select(Layout)))
        {
            throw new ArgumentException("The tracks differ from those of the open disc.", nameof(toc));
        }

        _disc = new OpenDisc(toc);
        Post(new TocMessage(toc));

        static (int, SectorRange, bool) Layout(Track track) => (track.Number, track.Sectors, track.IsAudio);
    }

    /// <summary>
    /// Opens a device and announces its tracks, with their own tags unless <see cref="TagReading"/> skips them.
    /// </summary>
    /// <param name="device"><see cref="Device"/>, or failing that <see cref="DefaultDevice"/>.</param>
    /// <param name="cancellationToken">Ends a wait for the device.</param>
    protected abstract ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken);

    /// <summary>Closes the device. Called once for each <see cref="OpenDeviceAsync"/> that returned.</summary>
    protected virtual ValueTask CloseDeviceAsync() => default;

    /// <summary>Reads consecutive audio sectors and returns how many, at least one. Calls never overlap.</summary>
    /// <param name="start">The first sector's address on the disc.</param>
    /// <param name="destination">Room for a whole number of sectors.</param>
    /// <param name="cancellationToken">Cancelled by a seek, and when the source stops.</param>
    protected abstract ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken);

    /// <summary>Makes the source that <see cref="Share"/> returns. By default its reads take turns with this one's.</summary>
    protected virtual CddaBaseSrc CreateShare() => new TurnTakingShare(this);

    private protected sealed override async ValueTask StepAsync(State from, State to, CancellationToken cancellationToken)
    {
        if (from == State.Ready && to == State.Paused)
        {
            TableOfContents toc = await OpenDeviceAsync(Device ?? DefaultDevice, cancellationToken).ConfigureAwait(false);
            try
            {
                // A share takes its owner's table, which may have learnt titles since the device was opened.
                _disc = Owner?.Disc ?? new OpenDisc(toc);
                Rewind();
                await OnStateChangeAsync(from, to, cancellationToken).ConfigureAwait(false);
            }
            catch
            {
                await CloseAsync().ConfigureAwait(false);
                throw;
            }

            Post(new TocMessage(Toc));
            return;
        }

        await OnStateChangeAsync(from, to, cancellationToken).ConfigureAwait(false);
        if (from == State.Paused && to == State.Ready)
        {
            await CloseAsync().ConfigureAwait(false);
        }
    }

    private ValueTask CloseAsync()
    {
        (_disc, _cursor, _streamId) = (null, null, null);
        return CloseDeviceAsync();
    }

    private async ValueTask<int> ReadSomeAsync(SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        await _reading.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            int count = _disc is null
                ? throw new CddaException(ErrorCodes.NoDisc, "The disc has been closed. Open it again.")
                : await ReadSectorsAsync(start, destination, cancellationToken).ConfigureAwait(false);
            return count > 0 && count <= destination.Length / CdAudio.BytesPerSector
                ? count
                : throw new InvalidOperationException($"{Name} claims to have read {count} sectors at LBA {start}.");
        }
        finally
        {
            _reading.Release();
        }
    }

    private T Unopened<T>(T value) =>
        _disc is null ? value : throw new InvalidOperationException($"{Name} is open. Set this before opening it.");

    private sealed class TurnTakingShare(CddaBaseSrc owner) : CddaBaseSrc
    {
        protected override IReadOnlyList<SectorRange> CachedSectors => owner.CachedSectors;

        protected override ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken) =>
            new(owner.Toc);

        protected override ValueTask<int> ReadSectorsAsync(
            SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
            owner.ReadSomeAsync(start, destination, cancellationToken);
    }
}
