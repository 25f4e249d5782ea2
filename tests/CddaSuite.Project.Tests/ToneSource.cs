using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Project.Tests;

/// <summary>A disc of two tones, ten seconds each.</summary>
public sealed class ToneSource : CddaBaseSrc
{
    protected override ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken) =>
        new(new TableOfContents(
        [
            new Track(1, new SectorAddress(0), 750) { Tags = TagList.Empty.With(TagNames.Title, "441 Hz") },
            new Track(2, new SectorAddress(750), 750) { Tags = TagList.Empty.With(TagNames.Title, "882 Hz") },
        ]));

    protected override ValueTask<int> ReadSectorsAsync(SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        Span<short> values = MemoryMarshal.Cast<byte, short>(destination.Span);
        for (int index = 0; index < values.Length; index++)
        {
            long sample = start.FirstSample + (index / CdAudio.Channels);
            double hertz = SectorAddress.OfSample(sample).Lba < 750 ? 441 : 882;
            values[index] = (short)(8000 * Math.Sin(Math.Tau * hertz * sample / CdAudio.SampleRate));
        }

        return new(destination.Length / CdAudio.BytesPerSector);
    }
}
