using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A CD drive, spoken to in MMC over any transport. Synchronous, for one thread at a time.</summary>
internal sealed partial class CdDrive : IDisposable
{
    /// <summary>No one changes a disc faster than this. After a longer silence another program may have taken the news.</summary>
    private static readonly TimeSpan QuickestDiscChange = TimeSpan.FromSeconds(2);

    private readonly MmcLink _link;
    private readonly DriveOptions _options;
    private byte[]? _trackList;
    private long _lastSeen;

    /// <summary>Takes over a transport, which is disposed even if this throws.</summary>
    public CdDrive(IScsiTransport transport, string device, DriveOptions options)
    {
        _options = options;
        try
        {
            transport = options.TraceFile is { } path ? new TracingTransport(transport, device, path) : transport;
            _link = new MmcLink(transport, device, options);
            var reply = new byte[DriveIdentity.InquiryLength];
            ScsiResult result = _link.Send(MmcCommands.Inquiry(reply.Length), reply);
            Identity = result.Outcome is ScsiOutcome.Good or ScsiOutcome.CheckCondition
                ? DriveIdentity.Parse(reply) ?? throw OpenErrors.NotADrive(device)
                : throw _link.Failure("identify", result);
        }
        catch
        {
            transport.Dispose();
            throw;
        }

        Quirks = DriveQuirks.For(Identity, options.Quirks);
    }

    /// <summary>Something was amiss and has been worked around.</summary>
    public event Action<string>? Warning;

    public string Device => _link.Device;

    public DriveIdentity Identity { get; }

    public DriveQuirks Quirks { get; }

    public DriveCapabilities Capabilities => field ??= DriveCapabilities.Read(_link);

    /// <summary>Whether reads ask for C2 pointers. It turns false by itself if the drive cannot give them.</summary>
    public bool UseC2 { get => Reader.Modes.Current.HasC2; set => Reader.Modes.WantC2 = value; }

    /// <summary>Whether reads ask for Q. It turns false by itself, and wins where a drive gives only one of Q and C2.</summary>
    public bool UseSubchannel { get => Reader.Modes.Current.HasQ; set => Reader.Modes.WantSubchannel = value; }

    /// <summary>The most that one read delivers now; it may change with the mode or after a failed transfer.</summary>
    public int MaxSectorsPerRead => Reader.MaxSectors;

    private AudioReader Reader => field ??= new AudioReader(_link, new ReadModes(Capabilities, Quirks), Quirks, Warn);

    /// <summary>Opens a drive of this machine and keeps other programs off it.</summary>
    public static CdDrive Open(string device, DriveOptions options) =>
        new(SystemDrives.Open(device, exclusive: true), device, options);

    /// <summary>Reads the layout of the disc, which becomes the one that later reads insist on.</summary>
    /// <exception cref="CddaException">There is no disc, no audio on it, or no usable table.</exception>
    public TableOfContents ReadToc()
    {
        ScsiResult result = _link.ReadToc(TocFormat.Tracks, TrackList.MaxReplyLength, out byte[] trackList);
        if (!result.IsGood)
        {
            throw IsBlank(result)
                ? new CddaException(
                    ErrorCodes.NoAudio, $"The disc in {Device} is blank or was never finalised. Put in an audio CD.")
                : _link.Failure("read the table of contents in", result);
        }

        (_trackList, _link.DiscLeft, _lastSeen, _settingsLost) = (trackList, false, _options.Time.GetTimestamp(), true);
        return new TocReader(_link, Quirks, Warn).Read(trackList);
    }

    /// <summary>Adds the disc's CD-Text, if it has any and the drive can read it.</summary>
    public TableOfContents ReadCdText(TableOfContents toc)
    {
        const int HeaderLength = 4, MaxLength = HeaderLength + (8 * 256 * 18);
        if (Quirks.CdText == false || !_link.ReadToc(TocFormat.CdText, HeaderLength, out byte[] reply).IsGood || reply.Length < 2)
        {
            return toc;
        }

        // ATAPI moves whole words, and some bridges fail any length that is not a multiple of four.
        int length = Math.Min(((reply[0] << 8) + reply[1] + 2 + 3) & ~3, Math.Min(MaxLength, _link.MaxTransferBytes));
        return length > HeaderLength && _link.ReadToc(TocFormat.CdText, length, out reply).IsGood && reply.Length > HeaderLength
            ? CdText.Parse(reply.AsSpan(HeaderLength)).ApplyTo(toc)
            : toc;
    }

    /// <summary>
    /// Has the drive search for a track's ISRC or, with no track, the MCN. Null if it finds no well-formed one.
    /// </summary>
    public string? ReadCode(int? track)
    {
        byte[] reply = _link.Query(MmcCommands.ReadCode(track, 24), 24);
        string code = reply.Length >= 22 && (reply[8] & 0x80) != 0
            ? Encoding.ASCII.GetString(reply, 9, track is null ? 13 : 12)
            : "";
        return (track is null ? DiscCodes.ToMcn(code) : DiscCodes.ToIsrc(code)) == code ? code : null;
    }

    /// <summary>
    /// Reads the first sectors of a range, at least one and at most <see cref="MaxSectorsPerRead"/>, at the drive's own
    /// addresses.
    /// A disc error is not retried; a read that times out counts as unreadable if the drive then answers.
    /// </summary>
    /// <exception cref="CddaException">The disc has gone or changed, or the drive has failed.</exception>
    public ReadStatus ReadAudio(SectorRange sectors, SectorBatch into, TimeSpan? timeout = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(sectors.Count);
        ThrowIfDiscChanged(_options.Time.GetElapsedTime(_lastSeen) > QuickestDiscChange);
        RestoreSettings();
        ReadStatus status = Reader.Read(sectors, into, timeout);
        ThrowIfDiscChanged(lookAgain: false);
        return status;
    }

    /// <summary>Whether the disc of the last <see cref="ReadToc"/> has stayed in the drive. It does not move the head.</summary>
    public bool HoldsSameDisc()
    {
        if (_trackList is not null && !_link.DiscLeft)
        {
            ScsiResult result = _link.ReadToc(TocFormat.Tracks, TrackList.MaxReplyLength, out byte[] trackList);
            if (!result.IsGood && !_link.DiscLeft && !IsBlank(result))
            {
                throw _link.Failure("check the disc in", result);
            }

            _link.DiscLeft |= !trackList.AsSpan().SequenceEqual(_trackList);
            (_settingsLost, _link.WasReset) = (_settingsLost || _link.WasReset, false);
        }

        return _trackList is not null && !_link.DiscLeft;
    }

    /// <summary>Asks the drive to empty its cache. True means only that it took the command; most ignore it.</summary>
    public bool TryDropCache(SectorAddress sector) => _link.Send(MmcCommands.ForceUnitAccess(sector)).IsGood;

    public void Warn(string text) => Warning?.Invoke(text);

    /// <summary>Unlocks the tray and gives the drive its full speed back.</summary>
    public void Dispose()
    {
        ReleaseSettings();
        _link.Dispose();
    }

    private static bool IsBlank(ScsiResult tocResult) => tocResult.Sense.Key is SenseKey.IllegalRequest or SenseKey.BlankCheck;

    private void ThrowIfDiscChanged(bool lookAgain)
    {
        if (_trackList is not null && (_link.DiscLeft || ((lookAgain || _link.WasReset) && !HoldsSameDisc())))
        {
            throw new CddaException(
                ErrorCodes.NoDisc, $"The disc in {Device} was taken out or changed. Put it back and run the command again.");
        }

        _lastSeen = _options.Time.GetTimestamp();
    }
}
