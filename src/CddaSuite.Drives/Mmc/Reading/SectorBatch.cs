using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>What one read delivered. The next read into it overwrites it.</summary>
internal sealed class SectorBatch
{
    public const int C2Size = CdAudio.BytesPerSector / 8;

    /// <summary>As many sectors as fit in the largest transfer.</summary>
    public const int Capacity = AudioReader.MaxTransferBytes / CdAudio.BytesPerSector;

    private readonly byte[] _audio = new byte[Capacity * CdAudio.BytesPerSector];
    private readonly byte[] _c2 = new byte[Capacity * C2Size];
    private readonly byte[] _q = new byte[Capacity * QFrame.Size];

    public int Count { get; private set; }

    public bool HasC2 { get; private set; }

    public bool HasQ { get; private set; }

    /// <summary>Whether the read failed and was sent again, so that its start may have come from the drive's cache.</summary>
    public bool FollowsFailure { get; set; }

    public Span<byte> Audio => _audio.AsSpan(0, Count * CdAudio.BytesPerSector);

    /// <summary>A bit for each byte of a sector's audio, high bit first; set where the drive could not correct it.</summary>
    public Span<byte> C2(int sector) => _c2.AsSpan(sector * C2Size, C2Size);

    /// <summary>The Q frame that came with a sector, in BCD, unchecked.</summary>
    public Span<byte> Q(int sector) => _q.AsSpan(sector * QFrame.Size, QFrame.Size);

    public void Reset(int count, bool hasC2 = false, bool hasQ = false) => (Count, HasC2, HasQ) = (count, hasC2, hasQ);
}
