using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>What a READ CD came to, by what could be done about it.</summary>
internal enum ReadOutcome
{
    Delivered,
    DiscError,
    NotAudio,
    OutOfRange,

    /// <summary>The drive will not read in this mode, or at this size, or here.</summary>
    Refused,

    /// <summary>The drive called the read good but did not fill the buffer.</summary>
    Short,

    TransferFailed,
}

/// <summary>Sends single READ CD commands and checks that their data arrived.</summary>
internal sealed class ReadCommand(MmcLink link)
{
    private readonly byte[] _buffer = new byte[AudioReader.MaxTransferBytes];

    public ScsiResult LastResult { get; private set; }

    public ReadOnlySpan<byte> Reply => _buffer;

    // Put where each sector's audio ends, since not every adapter reports a short transfer.
    private static ReadOnlySpan<byte> Marker => "\u0001not transferred"u8;

    public ReadOutcome Send(SectorRange sectors, ReadMode mode, TimeSpan? timeout)
    {
        Span<byte> reply = _buffer.AsSpan(0, sectors.Count * mode.SectorBytes);
        for (int i = 0; i < sectors.Count; i++)
        {
            Marker.CopyTo(MarkerPlace(i, mode));
        }

        ScsiResult result = LastResult = link.SendWhenReady(MmcCommands.ReadCd(sectors, mode), reply, timeout);
        if (result.Outcome == ScsiOutcome.TimedOut)
        {
            // A drive that was only struggling with the disc answers again, once the system has reset it.
            result = link.SendWhenReady(MmcCommands.TestUnitReady());
            return result.IsGood ? ReadOutcome.DiscError : throw link.Failure("read from", result);
        }

        return result switch
        {
            { IsGood: true } =>
                result.Transferred < reply.Length || KeepsMarker(sectors.Count, mode) ? ReadOutcome.Short : ReadOutcome.Delivered,
            { Outcome: ScsiOutcome.TransportFailed } or { Sense.Code: 0x08 or 0x47 or 0x4B } => ReadOutcome.TransferFailed,
            { Outcome: ScsiOutcome.Forbidden } or { Sense.IsNoMedium: true } or { Sense.IsPassing: true } =>
                throw link.Failure("read from", result),
            { Sense.Code: 0x64 } => ReadOutcome.NotAudio,
            { Sense.Code: 0x21 or 0x63 } or { Sense.Key: SenseKey.BlankCheck } => ReadOutcome.OutOfRange,
            { Sense.Key: SenseKey.IllegalRequest } => ReadOutcome.Refused,
            _ => ReadOutcome.DiscError,
        };
    }

    private Span<byte> MarkerPlace(int sector, ReadMode mode) =>
        _buffer.AsSpan((sector * mode.SectorBytes) + CdAudio.BytesPerSector - Marker.Length, Marker.Length);

    private bool KeepsMarker(int count, ReadMode mode) =>
        Enumerable.Range(0, count).Any(sector => MarkerPlace(sector, mode).SequenceEqual(Marker));
}
