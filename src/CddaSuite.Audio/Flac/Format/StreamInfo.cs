namespace CddaSuite.Audio;

/// <summary>The first metadata block (RFC 9639, section 8.2). Sizes and counts are zero where unknown.</summary>
internal sealed record StreamInfo(
    int MinBlockSize, int MaxBlockSize, int MinFrameBytes, int MaxFrameBytes,
    int SampleRate, int Channels, int BitsPerSample, long SampleCount, byte[] Md5)
{
    public const int Length = 34;

    private const int Md5Offset = 18;

    public static StreamInfo Parse(ReadOnlySpan<byte> block)
    {
        var bits = new BitReader(block);
        return new StreamInfo(
            (int)bits.Read(16), (int)bits.Read(16), (int)bits.Read(24), (int)bits.Read(24),
            (int)bits.Read(20), (int)bits.Read(3) + 1, (int)bits.Read(5) + 1,
            ((long)bits.Read(4) << 32) | bits.Read(32), block[Md5Offset..Length].ToArray());
    }

    public void Write(ref BitWriter bits)
    {
        bits.Write((uint)MinBlockSize, 16);
        bits.Write((uint)MaxBlockSize, 16);
        bits.Write((uint)MinFrameBytes, 24);
        bits.Write((uint)MaxFrameBytes, 24);
        bits.Write((uint)SampleRate, 20);
        bits.Write((uint)Channels - 1, 3);
        bits.Write((uint)BitsPerSample - 1, 5);
        bits.Write((uint)(SampleCount >> 32), 4);
        bits.Write((uint)SampleCount, 32);
        foreach (byte value in Md5)
        {
            bits.Write(value, 8);
        }
    }
}
