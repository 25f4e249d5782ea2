using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Audio;

/// <summary>Decodes the frames of a file by their offsets, through a buffer that reads ahead.</summary>
internal sealed class FrameCursor(SafeFileHandle file, StreamInfo info)
{
    /// <summary>Four times the largest block stored verbatim.</summary>
    public const int MaxFrameBytes = 1 << 20;

    private const int FirstBufferBytes = 1 << 16;

    // Headers that pass their CRC by chance are rare; a file full of them is not worth the time to decode each.
    private const int MaxFalseHeaders = 16;

    private readonly FrameDecoder _decoder = new();
    private byte[] _buffer = [];
    private long _bufferOffset;
    private int _buffered;

    /// <summary>The first sample of the frame in hand.</summary>
    public long FirstSample { get; private set; }

    /// <summary>The sample after the frame in hand; the same as <see cref="FirstSample"/> if there is none.</summary>
    public long EndSample { get; private set; }

    public long Offset { get; private set; }

    public long EndOffset => Offset + _decoder.FrameBytes;

    public ReadOnlySpan<byte> Audio => _decoder.Audio;

    public FrameStatus MoveTo(long offset)
    {
        EndSample = FirstSample;
        FrameStatus status;
        for (int wanted = Math.Clamp(info.MaxFrameBytes, FrameHeader.MaxBytes, FirstBufferBytes); ;)
        {
            ReadOnlySpan<byte> data = Fetch(offset, wanted);
            status = _decoder.Decode(data);
            if (status != FrameStatus.Incomplete || data.Length < wanted)
            {
                break;
            }

            if (data.Length >= MaxFrameBytes)
            {
                return FrameStatus.Malformed;
            }

            wanted = data.Length + 1;
        }

        if (status == FrameStatus.Decoded)
        {
            // Before the blocking strategy bit existed, unequal block sizes in STREAMINFO said the same (RFC 9639, appendix B.1).
            FrameHeader header = _decoder.Header;
            bool countsSamples = header.CountsSamples || info.MinBlockSize != info.MaxBlockSize;
            FirstSample = countsSamples ? header.Number : header.Number * info.MaxBlockSize;
            (Offset, EndSample) = (offset, FirstSample + header.BlockSize);
        }

        return status;
    }

    /// <summary>Moves to the first intact frame that starts in a range, looking no further than one frame can be long.</summary>
    public bool TryFind(long offset, long limit)
    {
        limit = Math.Min(limit, offset + MaxFrameBytes);
        for (int falseHeaders = 0; offset < limit && falseHeaders < MaxFalseHeaders; offset++)
        {
            ReadOnlySpan<byte> data = Fetch(offset, FrameHeader.MaxBytes);
            var bits = new BitReader(data);
            if (data is [0xFF, ..] && FrameHeader.TryRead(ref bits, out _))
            {
                if (MoveTo(offset) == FrameStatus.Decoded)
                {
                    return true;
                }

                falseHeaders++;
            }
        }

        return false;
    }

    /// <summary>At least <paramref name="wanted"/> bytes, unless the file ends first.</summary>
    private ReadOnlySpan<byte> Fetch(long offset, int wanted)
    {
        bool holdsTheEnd = _buffered < _buffer.Length;
        if (offset < _bufferOffset || (offset + wanted > _bufferOffset + _buffered && !holdsTheEnd))
        {
            _buffer = wanted > _buffer.Length ? new byte[Math.Max(FirstBufferBytes, 2 * _buffer.Length)] : _buffer;
            _bufferOffset = long.MaxValue;
            _buffered = RandomAccess.Read(file, _buffer, offset);
            _bufferOffset = offset;
        }

        return _buffer.AsSpan((int)Math.Min(offset - _bufferOffset, _buffered).._buffered);
    }
}
