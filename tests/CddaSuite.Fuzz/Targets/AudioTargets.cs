using CddaSuite.Audio;

namespace CddaSuite.Fuzz;

internal static class AudioTargets
{
    private const int SamplesPerRead = 1000;

    /// <summary>A file must give the same samples from the start as after a seek.</summary>
    public static bool AudioFile(byte[] input) => InFile(input, path =>
    {
        using var reader = AudioFileReader.Open(path);
        Assert.InRange(reader.SampleCount, 0, AudioFileReader.MaxSamples);
        byte[] start = Read(0);
        Read(reader.SampleCount / 2);
        Read(Math.Max(0, reader.SampleCount - SamplesPerRead));
        Assert.Equal(start, Read(0));
        return start.Length > 0;

        byte[] Read(long firstSample)
        {
            byte[] audio = new byte[SamplesPerRead * CdAudio.BytesPerSample];
            return audio[..reader.Read(firstSample, audio)];
        }
    });

    /// <summary>Tags, pictures and embedded cue sheets.</summary>
    public static bool Tags(byte[] input) => InFile(input, path =>
        Target.Succeeds(() => TagReader.Read(path).Tags.Count > 0)
        | (EmbeddedSheet.Load(path, new SheetDiagnostics("a.flac")) is { } image && SheetTargets.Use(image)));

    /// <summary>One frame, whose CRC-16 is put right first: no mutation would get past it.</summary>
    public static bool FlacFrame(byte[] input)
    {
        var bits = new BitReader(input);
        var subframes = new SubframeDecoder();
        if (FrameHeader.TryRead(ref bits, out FrameHeader header)
            && subframes.TryRead(ref bits, new int[header.BlockSize], header.BitsOf(0))
            && subframes.TryRead(ref bits, new int[header.BlockSize], header.BitsOf(1))
            && !bits.IsPastEnd)
        {
            bits.SkipToByte();
            ushort crc = FlacCrc.Crc16(bits.Consumed);
            input = [.. bits.Consumed, (byte)(crc >> 8), (byte)crc];
        }

        var decoder = new FrameDecoder();
        return decoder.Decode(input) == FrameStatus.Decoded && !decoder.Audio.IsEmpty;
    }

    /// <summary>Other kinds of file would go to ffmpeg, which is not ours to fuzz.</summary>
    private static bool InFile(byte[] input, Func<string, bool> read)
    {
        using var folder = new TemporaryFolder();
        string path = folder["audio"];
        File.WriteAllBytes(path, input);
        using FileStream file = File.OpenRead(path);
        return Containers.Identify(file, path).Kind is Container.Flac or Container.Wav or Container.Aiff && read(path);
    }
}
