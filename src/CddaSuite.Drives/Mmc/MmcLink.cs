using System.Buffers.Binary;
using System.Diagnostics;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Sends commands, rides out the states that pass by themselves, and remembers what they said of the disc.</summary>
internal sealed class MmcLink(IScsiTransport transport, string device, DriveOptions options) : IDisposable
{
    /// <summary>Long enough for a drive's own retries: the system answers a time-out by resetting the drive.</summary>
    public static readonly TimeSpan CommandTimeout = TimeSpan.FromSeconds(30);

    /// <summary>A drive queues a few unit attentions at most; one that never stops is broken.</summary>
    private const int MaxAttentions = 8;

    public string Device => device;

    public int MaxTransferBytes => transport.MaxTransferBytes;

    /// <summary>Set when the drive has reported a new disc or none.</summary>
    public bool DiscLeft { get; set; }

    /// <summary>Set when the drive has reported a reset, which loses its speed, its lock and any news of a new disc.</summary>
    public bool WasReset { get; set; }

    /// <summary>Sleeps before the next poll: briefly at first, then a quarter of a second.</summary>
    public static void Pause(int polls, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        Thread.Sleep(Math.Min(250, 2 << Math.Min(polls, 7)));
    }

    /// <summary>Runs a command, again after a unit attention.</summary>
    /// <exception cref="CddaException">The drive has gone.</exception>
    public ScsiResult Send(byte[] cdb, Span<byte> data = default, TimeSpan? timeout = null)
    {
        for (int attentions = 0; ; attentions++)
        {
            ScsiResult result = transport.Execute(cdb, data, timeout ?? CommandTimeout);
            bool attention = result.Sense.Key == SenseKey.UnitAttention, changed = result.Sense.Code == Sense.MediumChanged.Code;

            // The system answers a time-out or a failed transfer with a reset; many drives then announce their disc as new.
            DiscLeft |= result.Sense.IsNoMedium || (attention && changed && !WasReset);
            WasReset |= result.Outcome is ScsiOutcome.TimedOut or ScsiOutcome.TransportFailed || (attention && !changed);
            if (!attention || attentions == MaxAttentions)
            {
                return result.Outcome == ScsiOutcome.Gone ? throw Failure("reach", result) : result;
            }
        }
    }

    /// <summary>Runs a command, again for as long as the disc is spinning up.</summary>
    public ScsiResult SendWhenReady(
        byte[] cdb, Span<byte> data = default, TimeSpan? timeout = null, CancellationToken cancellationToken = default)
    {
        long started = Stopwatch.GetTimestamp();
        for (int polls = 0; ; polls++)
        {
            ScsiResult result = Send(cdb, data, timeout);
            if (!result.Sense.IsPassing || Stopwatch.GetElapsedTime(started) > options.SpinUpTimeout)
            {
                return result;
            }

            if (result.Sense == Sense.StartRequired)
            {
                Send(MmcCommands.StartUnit());
            }

            Pause(polls, cancellationToken);
        }
    }

    /// <summary>The reply to a command that a drive need not support; empty if it fails.</summary>
    public byte[] Query(byte[] cdb, int length)
    {
        var reply = new byte[length];
        ScsiResult result = Send(cdb, reply);
        return result.IsGood ? reply[..result.Transferred] : [];
    }

    /// <summary>Reads a format of the TOC, cut to the length that its header gives; empty if the command fails.</summary>
    public ScsiResult ReadToc(TocFormat format, int maxLength, out byte[] reply)
    {
        reply = new byte[maxLength];
        ScsiResult result = SendWhenReady(MmcCommands.ReadToc(format, maxLength), reply);
        reply = result.IsGood ? reply[..Math.Min(result.Transferred, 2 + BinaryPrimitives.ReadUInt16BigEndian(reply))] : [];
        return result;
    }

    /// <summary>The error for a failed command; <paramref name="action"/> goes between "Cannot" and the device.</summary>
    public CddaException Failure(string action, ScsiResult result)
    {
        (string code, string remedy) = result switch
        {
            { Sense.IsNoMedium: true } => (ErrorCodes.NoDisc, "Put an audio CD in the drive."),
            { Sense.IsPassing: true } => (ErrorCodes.DriveFailed, "Take the disc out, put it back and try again."),
            { Sense.Code: 0x53, Sense.Qualifier: 0x02 } =>
                (ErrorCodes.Busy, "Unmount the disc or close the program that uses it."),
            { Sense.Code: 0x30 } => (ErrorCodes.NoAudio, "Put an audio CD in the drive, label up."),
            { Sense.Key: SenseKey.MediumError or SenseKey.NotReady } =>
                (ErrorCodes.DriveFailed, "Clean the disc or try another drive."),
            { Outcome: ScsiOutcome.Forbidden } => (ErrorCodes.PermissionDenied, "Check your access to the device."),
            { Sense.Key: SenseKey.IllegalRequest } => (ErrorCodes.DriveFailed, "Try another drive."),
            _ => (ErrorCodes.DriveFailed, "Check the drive's cable and power; a USB drive may need a powered hub."),
        };
        return new CddaException(code, $"Cannot {action} {device}: {result}. {remedy}");
    }

    public void Dispose() => transport.Dispose();
}
