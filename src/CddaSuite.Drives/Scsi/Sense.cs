namespace CddaSuite.Drives;

internal enum SenseKey : byte
{
    NoSense = 0,
    RecoveredError = 1,
    NotReady = 2,
    MediumError = 3,
    HardwareError = 4,
    IllegalRequest = 5,
    UnitAttention = 6,
    BlankCheck = 8,
    AbortedCommand = 11,
}

/// <summary>Why a drive failed a command: key, additional sense code and qualifier.</summary>
internal readonly record struct Sense(SenseKey Key, byte Code, byte Qualifier)
{
    public static Sense BecomingReady => new(SenseKey.NotReady, 0x04, 0x01);

    public static Sense StartRequired => new(SenseKey.NotReady, 0x04, 0x02);

    public static Sense OperationInProgress => new(SenseKey.NotReady, 0x04, 0x07);

    public static Sense NoMedium => new(SenseKey.NotReady, 0x3A, 0x00);

    public static Sense TrayClosedEmpty => new(SenseKey.NotReady, 0x3A, 0x01);

    public static Sense TrayOpen => new(SenseKey.NotReady, 0x3A, 0x02);

    public static Sense UnrecoveredRead => new(SenseKey.MediumError, 0x11, 0x00);

    public static Sense InvalidOpcode => new(SenseKey.IllegalRequest, 0x20, 0x00);

    public static Sense AddressOutOfRange => new(SenseKey.IllegalRequest, 0x21, 0x00);

    public static Sense InvalidField => new(SenseKey.IllegalRequest, 0x24, 0x00);

    public static Sense RemovalPrevented => new(SenseKey.IllegalRequest, 0x53, 0x02);

    public static Sense IllegalModeForTrack => new(SenseKey.IllegalRequest, 0x64, 0x00);

    public static Sense MediumChanged => new(SenseKey.UnitAttention, 0x28, 0x00);

    public static Sense Reset => new(SenseKey.UnitAttention, 0x29, 0x00);

    public bool IsNoMedium => Code == NoMedium.Code;

    /// <summary>Whether the state ends by itself: spinning up, or busy with an earlier command.</summary>
    public bool IsPassing => Key == SenseKey.NotReady && Code is 0x00 or 0x04 or 0x3E;

    /// <summary>Reads fixed or descriptor sense data as SPC lays it out. What is missing counts as zero.</summary>
    public static Sense Parse(ReadOnlySpan<byte> data)
    {
        Span<byte> whole = stackalloc byte[14];
        data[..Math.Min(data.Length, whole.Length)].CopyTo(whole);
        return (whole[0] & 0x7F) switch
        {
            0x70 or 0x71 => new Sense((SenseKey)(whole[2] & 15), whole[12], whole[13]),
            0x72 or 0x73 => new Sense((SenseKey)(whole[1] & 15), whole[2], whole[3]),
            _ => default,
        };
    }

    public override string ToString() => $"{Explain()} (sense {(int)Key:X}/{Code:X2}/{Qualifier:X2})";

    private string Explain() => (Code, Qualifier) switch
    {
        (0x02 or 0x06 or 0x09 or 0x15, _) => "the laser cannot follow the disc",
        (0x04, 0x01) => "the disc is still spinning up",
        (0x04, _) => "the drive is busy",
        (0x08 or 0x47, _) => "data was lost on the cable",
        (0x11, _) => "the disc cannot be read here",
        (0x20, _) => "the drive does not know the command",
        (0x21 or 0x63, _) => "the address is outside the recorded area",
        (0x24 or 0x26, _) => "the drive does not support this form of the command",
        (0x28, _) => "the disc was changed",
        (0x29, _) => "the drive was reset",
        (0x30, _) => "the drive cannot read this kind of disc",
        (0x3A, 0x02) => "the tray is open",
        (0x3A, _) => "there is no disc",
        (0x53, 0x02) => "the tray is locked",
        (0x53, _) => "the tray is stuck",
        (0x57, _) => "the table of contents cannot be read",
        (0x64, _) => "the sector is not audio",
        _ => Key switch
        {
            SenseKey.NotReady => "the drive is not ready",
            SenseKey.MediumError => "the disc is damaged or dirty",
            SenseKey.HardwareError => "the drive reports a hardware fault",
            SenseKey.IllegalRequest => "the drive refused the command",
            SenseKey.BlankCheck => "the disc is blank here",
            SenseKey.AbortedCommand => "the drive gave up on the command",
            _ => "the drive reported an error",
        },
    };
}
