using System.Buffers;

namespace CddaSuite.Audio;

/// <summary>A run of blocks that one thread encodes, decodes again and compares.</summary>
internal sealed class FrameBatch(long firstFrame) : IDisposable
{
    public const int MaxFrames = 16;

    [ThreadStatic]
    private static FrameEncoder? _encoder;

    [ThreadStatic]
    private static FrameDecoder? _decoder;

    private readonly byte[] _audio = ArrayPool<byte>.Shared.Rent(MaxFrames * FrameEncoder.BlockBytes);
    private readonly byte[] _frames = ArrayPool<byte>.Shared.Rent(MaxFrames * FrameEncoder.MaxFrameBytes);
    private int _audioBytes, _frameBytes;

    public long FirstFrame => firstFrame;

    public bool IsFull => _audioBytes == MaxFrames * FrameEncoder.BlockBytes;

    public ReadOnlySpan<byte> Audio => _audio.AsSpan(0, _audioBytes);

    public ReadOnlySpan<byte> Frames => _frames.AsSpan(0, _frameBytes);

    public List<int> FrameSizes { get; } = new(MaxFrames);

    /// <summary>Takes as much audio as fits, and says how many bytes that was.</summary>
    public int Add(ReadOnlySpan<byte> audio)
    {
        int length = Math.Min(audio.Length, (MaxFrames * FrameEncoder.BlockBytes) - _audioBytes);
        audio[..length].CopyTo(_audio.AsSpan(_audioBytes));
        _audioBytes += length;
        return length;
    }

    /// <summary>False if a frame does not decode to the audio that it was made from.</summary>
    public bool TryEncode()
    {
        FrameEncoder encoder = _encoder ??= new FrameEncoder(Kernels.Supported[^1]);
        FrameDecoder decoder = _decoder ??= new FrameDecoder();
        for (int start = 0; start < _audioBytes; start += FrameEncoder.BlockBytes)
        {
            ReadOnlySpan<byte> block = Audio[start..Math.Min(start + FrameEncoder.BlockBytes, _audioBytes)];
            long number = firstFrame + FrameSizes.Count;
            int size = encoder.Encode(block, number, _frames.AsSpan(_frameBytes));
            if (decoder.Decode(_frames.AsSpan(_frameBytes, size)) != FrameStatus.Decoded
                || decoder.FrameBytes != size || decoder.Header.Number != number || !decoder.Audio.SequenceEqual(block))
            {
                return false;
            }

            FrameSizes.Add(size);
            _frameBytes += size;
        }

        return true;
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(_audio);
        ArrayPool<byte>.Shared.Return(_frames);
    }
}
