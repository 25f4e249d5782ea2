using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Benchmarks;

/// <summary>Some minutes of music, repeated to any length.</summary>
internal sealed class Music
{
    private const int MaxBytes = 200 << 20;

    private readonly byte[] _audio;

    public Music(string? folder)
    {
        using var audio = new MemoryStream();
        string[] files = folder is null ? [] : [.. Directory.GetFiles(folder, "*.flac").Order(StringComparer.Ordinal)];
        foreach (string file in files.TakeWhile(_ => audio.Length < MaxBytes))
        {
            using AudioFileReader reader = AudioFileReader.Open(file);
            byte[] samples = new byte[Math.Min(MaxBytes, reader.SampleCount * CdAudio.BytesPerSample)];
            reader.Read(0, samples);
            audio.Write(samples);
        }

        SimulatedDisc demo = DemoDisc.Create();
        _audio = audio.Length > 0 ? audio.ToArray() : demo.Read(SectorRange.Between(default, demo.Layout.LeadOut));
        Description = $"{SectorCount / CdAudio.SectorsPerSecond} s "
            + (audio.Length > 0 ? $"from {files.Length} files" : "of the demo disc, which is synthetic; give --music for real figures");
    }

    public string Description { get; }

    public int SectorCount => _audio.Length / CdAudio.BytesPerSector;

    public void Read(long firstSample, Span<byte> destination)
    {
        for (int at = (int)(firstSample * CdAudio.BytesPerSample % _audio.Length); !destination.IsEmpty; at = 0)
        {
            int count = Math.Min(destination.Length, _audio.Length - at);
            _audio.AsSpan(at, count).CopyTo(destination);
            destination = destination[count..];
        }
    }
}
