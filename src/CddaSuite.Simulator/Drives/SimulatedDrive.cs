using System.Buffers.Binary;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Simulator;

/// <summary>
/// A drive behind the transport seam. Disposing it changes nothing, so it can be opened again; its tray and cable can be
/// worked from any thread.
/// </summary>
internal sealed partial class SimulatedDrive : IScsiTransport
{
    private const double SecondsPerCommand = 0.0002;

    private readonly Lock _gate = new();
    private readonly Random _luck;
    private readonly Mechanism _mechanism;
    private SimulatedDisc? _disc;
    private Sense? _attention;
    private int _spinUpLeft;
    private long? _ejectsAt, _disconnectsAt;

    public SimulatedDrive(SimulatedDisc? disc, DriveProfile? profile = null, int seed = 1)
    {
        Profile = profile ?? new DriveProfile();
        _luck = new Random(seed);
        _mechanism = new Mechanism(Profile, Counters, _luck);
        (_disc, _spinUpLeft) = (disc, Profile.SpinUpCommands);
        (_ejectsAt, _disconnectsAt) = (Profile.EjectsAfterSectors, Profile.DisconnectsAfterSectors);
    }

    public DriveProfile Profile { get; }

    public DriveCounters Counters { get; } = new();

    /// <summary>A clock on which each command takes its modelled time; null answers at once.</summary>
    public TimeProvider? Pacing { get; init; }

    /// <summary>The disc in the drive or on its open tray.</summary>
    public SimulatedDisc? Disc => _disc;

    public bool IsTrayOpen { get; private set; }

    public bool IsLocked { get; private set; }

    public bool IsConnected { get; set; } = true;

    public int Speed => _mechanism.Speed;

    public int MaxTransferBytes => Profile.ClaimedTransferBytes ?? Profile.MaxTransferBytes;

    public CdDrive Open(DriveOptions? options = null, string device = "simulated") =>
        new(this, device, options ?? new DriveOptions());

    /// <summary>Drive time so far, over that of one clean read of the disc's audio.</summary>
    public double Passes() =>
        Counters.Seconds * CdAudio.SectorsPerSecond * Profile.Speed / _disc!.Layout.AudioExtents().Sum(extent => extent.Count);

    /// <summary>Opens the tray, locked or not.</summary>
    public void OpenTray()
    {
        lock (_gate)
        {
            IsTrayOpen = true;
            _mechanism.DropCache();
        }
    }

    /// <summary>Opens the tray and leaves a disc, or none, on it.</summary>
    public void PlaceOnTray(SimulatedDisc? disc)
    {
        lock (_gate)
        {
            OpenTray();
            _disc = disc;
        }
    }

    /// <summary>Pushes the tray in.</summary>
    public void CloseTray()
    {
        lock (_gate)
        {
            if (IsTrayOpen)
            {
                (IsTrayOpen, _spinUpLeft, _attention, _mechanism.Speed) =
                    (false, Profile.SpinUpCommands, Sense.MediumChanged, Profile.Speed);
            }
        }
    }

    /// <summary>Swaps the disc and closes the tray, between two commands.</summary>
    public void Insert(SimulatedDisc? disc)
    {
        lock (_gate)
        {
            PlaceOnTray(disc);
            CloseTray();
        }
    }

    /// <summary>A bus reset, which loses the speed, the lock and any unit attention that was waiting.</summary>
    public void Reset()
    {
        lock (_gate)
        {
            (IsLocked, _attention, _mechanism.Speed) = (false, Sense.Reset, Profile.Speed);
            _mechanism.DropCache();
        }
    }

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
    {
        ScsiResult result;
        double seconds;
        lock (_gate)
        {
            seconds = Counters.Seconds;
            Counters.Commands++;
            Counters.Seconds += SecondsPerCommand;
            result = Dispatch(cdb, data);
            if (result.Outcome == ScsiOutcome.TimedOut)
            {
                Counters.Seconds += timeout.TotalSeconds;
                Reset();
            }

            seconds = Counters.Seconds - seconds;
        }

        if (Pacing is not null)
        {
            Task.Delay(TimeSpan.FromSeconds(seconds), Pacing).Wait();
        }

        return result;
    }

    public void Dispose()
    {
    }

    private static ScsiResult Reply(ReadOnlySpan<byte> reply, Span<byte> data)
    {
        int length = Math.Min(reply.Length, data.Length);
        reply[..length].CopyTo(data);
        return ScsiResult.Good(length);
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    private static byte[] Sized(byte[] body) => [.. Word(body.Length), .. body];

    private ScsiResult Dispatch(ReadOnlySpan<byte> cdb, Span<byte> data)
    {
        if (Counters.SectorsFromDisc >= _disconnectsAt)
        {
            (IsConnected, _disconnectsAt) = (false, null);
        }

        if (Counters.SectorsFromDisc >= _ejectsAt)
        {
            _ejectsAt = null;
            OpenTray();
        }

        return !IsConnected ? ScsiResult.Failed(ScsiOutcome.Gone, "unplugged")
            : data.Length > Profile.MaxTransferBytes ? ScsiResult.Failed(ScsiOutcome.TransportFailed, "transfer too large")
            : (Opcode)cdb[0] switch
            {
                Opcode.Inquiry => Reply([5, 0x80, 5, 0x32, 31, 0, 0, 0, .. Names()], data),
                Opcode.ModeSense10 when (cdb[2] & 0x3F) == 0x2A => Reply(Sized([0, 0, 0, 0, 0, 0, .. CapabilitiesPage()]), data),
                Opcode.GetConfiguration =>
                    Reply([0, 0, 0, 12, 0, 0, 0, 8, 0, 0x1E, 9, 4, (byte)(Profile.C2 ? 3 : 1), 0, 0, 0], data),
                Opcode.GetEventStatus => Reply(Sized([4, 0x10, 0, (byte)(IsTrayOpen ? 1 : _disc is null ? 0 : 2), 0, 0]), data),
                Opcode.StartStopUnit => StartStop(cdb[4] & 3),
                Opcode.PreventAllowRemoval => Prevent((cdb[4] & 1) != 0),
                Opcode.SetCdSpeed => SetSpeed(BinaryPrimitives.ReadUInt16BigEndian(cdb[2..])),
                _ => NotReady() is { } sense ? ScsiResult.Check(sense) : DispatchWithDisc(_disc!, cdb, data),
            };
    }

    private ScsiResult Prevent(bool removal)
    {
        IsLocked = removal;
        return ScsiResult.Good();
    }

    private ScsiResult SetSpeed(int kilobytesPerSecond)
    {
        _mechanism.Speed = Math.Clamp(kilobytesPerSecond / 176, 1, Profile.Speed);
        return ScsiResult.Good();
    }

    private ScsiResult DispatchWithDisc(SimulatedDisc disc, ReadOnlySpan<byte> cdb, Span<byte> data)
    {
        switch ((Opcode)cdb[0])
        {
            case Opcode.TestUnitReady:
                return ScsiResult.Good();
            case Opcode.Read12 when (cdb[1] & 8) != 0 && !cdb[6..10].ContainsAnyExcept((byte)0):
                if (Profile.FuaDropsCache)
                {
                    _mechanism.DropCache();
                }

                return ScsiResult.Good();
            case Opcode.ReadCapacity:
                return Reply([.. Address(disc.Layout.LeadOut - 1, asMsf: false), 0, 0, 8, 0], data);
            case Opcode.ReadToc when !disc.IsBlank && Toc(disc, cdb) is { } body:
                return Reply(Sized(body), data);
            case Opcode.ReadSubchannel when cdb[3] is 2 or 3:
                return Reply([0, 0x15, .. Sized(Code(disc, cdb[3], cdb[6]))], data);
            case Opcode.ReadCd:
                return ReadCd(disc, cdb, data);
            default:
                return ScsiResult.Check(Enum.IsDefined((Opcode)cdb[0]) ? Sense.InvalidField : Sense.InvalidOpcode);
        }
    }

    private Sense? NotReady()
    {
        if (IsTrayOpen || _disc is null)
        {
            return IsTrayOpen ? Sense.TrayOpen : Sense.TrayClosedEmpty;
        }

        if (_spinUpLeft > 0)
        {
            _spinUpLeft--;
            return Sense.BecomingReady;
        }

        (Sense? attention, _attention) = (_attention, null);
        return attention;
    }

    private ScsiResult StartStop(int action)
    {
        const int Eject = 2, Load = 3;
        switch (action)
        {
            case Eject when IsLocked:
                return ScsiResult.Check(Sense.RemovalPrevented);
            case Eject:
                OpenTray();
                break;
            case Load when Profile.TrayMotor == TrayMotor.Missing:
                return ScsiResult.Check(Sense.InvalidField);
            case Load when Profile.TrayMotor == TrayMotor.Works:
                CloseTray();
                break;
        }

        return ScsiResult.Good();
    }

    private byte[] Names() =>
        Encoding.Latin1.GetBytes($"{Profile.Identity.Vendor,-8}{Profile.Identity.Model,-16}{Profile.Identity.Firmware,-4}");

    private byte[] CapabilitiesPage()
    {
        int audio = 0x65 | (Profile.C2 ? 0x10 : 0) | (Profile.JitterSamples == 0 || Profile.ClaimsAccurateStream ? 0x02 : 0);
        int kilobytes = (Profile.ClaimedCacheSectors ?? Profile.CacheSectors) * CdAudio.BytesPerSector / 1024;
        return
        [
            0x2A, 18, 3, 0, 0x71, (byte)audio, 0x29, 3,
            .. Word(Profile.Speed * 176), 1, 0, .. Word(kilobytes), .. Word(Speed * 176), 0, 0, 0, 0,
        ];
    }
}
