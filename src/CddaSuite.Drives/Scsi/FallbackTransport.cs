using System.Buffers.Binary;
using System.Text;

namespace CddaSuite.Drives;

/// <summary>Answers through the system's CD driver whichever commands the system will not pass through.</summary>
internal sealed class FallbackTransport(IScsiTransport passThrough, IDriverCalls driver) : IScsiTransport
{
    private bool _passThroughWorks;

    public int MaxTransferBytes => passThrough.MaxTransferBytes;

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
    {
        ScsiResult result = passThrough.Execute(cdb, data, timeout);
        _passThroughWorks |= result.Outcome is ScsiOutcome.Good or ScsiOutcome.CheckCondition;

        // Drivers without pass-through often say only "invalid argument", as they do of a transfer that is too large.
        bool refused = result.Outcome == ScsiOutcome.Forbidden
            || (result.Outcome == ScsiOutcome.TransportFailed && !_passThroughWorks);
        return refused ? Translate(cdb, data) : result;
    }

    public void Dispose() => passThrough.Dispose();

    private ScsiResult Translate(ReadOnlySpan<byte> cdb, Span<byte> data) => (Opcode)cdb[0] switch
    {
        Opcode.Inquiry => Inquiry(data),
        Opcode.TestUnitReady => driver.TestReady(),
        Opcode.ReadToc => driver.ReadToc((TocFormat)(cdb[2] & 15), data),
        Opcode.ReadCd when cdb[9] == MmcCommands.UserData && cdb[10] == 0 =>
            driver.ReadAudio(BinaryPrimitives.ReadInt32BigEndian(cdb[2..]), BinaryPrimitives.ReadUInt16BigEndian(cdb[7..]), data),
        Opcode.StartStopUnit when (cdb[4] & MmcCommands.LoadEject) != 0 => driver.MoveTray(open: cdb[4] == MmcCommands.LoadEject),
        Opcode.PreventAllowRemoval => driver.LockTray(cdb[4] != 0),
        Opcode.SetCdSpeed => driver.SetSpeed(BinaryPrimitives.ReadUInt16BigEndian(cdb[2..])),
        _ => ScsiResult.Check(Sense.InvalidField),
    };

    private ScsiResult Inquiry(Span<byte> reply)
    {
        if (driver.Identify() is not { } names)
        {
            return ScsiResult.Check(Sense.InvalidOpcode);
        }

        static string Field(string text, int width) => text.PadRight(width)[..width];
        reply[0] = DriveIdentity.CdDeviceType;
        return ScsiResult.Good(
            8 + Encoding.ASCII.GetBytes(Field(names.Vendor, 8) + Field(names.Model, 16) + Field(names.Firmware, 4), reply[8..]));
    }
}
