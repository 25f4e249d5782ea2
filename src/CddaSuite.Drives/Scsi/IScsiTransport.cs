namespace CddaSuite.Drives;

/// <summary>The one seam to hardware: sends a command block and returns data or sense. One thread uses it at a time.</summary>
internal interface IScsiTransport : IDisposable
{
    /// <summary>The most that the adapter claims to carry in one command.</summary>
    int MaxTransferBytes { get; }

    /// <summary>Runs a command that sends no data and receives up to the length of <paramref name="data"/>.</summary>
    ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout);
}
