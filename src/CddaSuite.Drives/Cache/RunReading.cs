using CddaSuite.Disc;

namespace CddaSuite.Drives;

internal static class RunReading
{
    /// <summary>Reads a short run in as many commands as it takes, with no recovery; null if any of it fails.</summary>
    public static byte[]? ReadRun(this CdDrive drive, SectorRange range)
    {
        var batch = new SectorBatch();
        byte[] audio = new byte[range.Count * CdAudio.BytesPerSector];
        for (SectorAddress at = range.Start; at < range.End; at += batch.Count)
        {
            if (drive.ReadAudio(SectorRange.Between(at, range.End), batch) != ReadStatus.Ok)
            {
                return null;
            }

            batch.Audio.CopyTo(audio.AsSpan((at - range.Start) * CdAudio.BytesPerSector));
        }

        return audio;
    }
}
