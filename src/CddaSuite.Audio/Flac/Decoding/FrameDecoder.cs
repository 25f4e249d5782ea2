using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CddaSuite.Audio;

internal enum FrameStatus
{
    Decoded,

    /// <summary>The data ends before the frame does.</summary>
    Incomplete,
    Malformed,
}

/// <summary>Decodes frames of CD audio (RFC 9639, section 9), one at a time.</summary>
internal sealed class FrameDecoder
{
    private readonly SubframeDecoder _subframes = new();
    private int[] _first = [], _second = [];

    /// <summary>The header of the frame last decoded.</summary>
    public FrameHeader Header { get; private set; }

    /// <summary>The size of the frame last decoded.</summary>
    public int FrameBytes { get; private set; }

    /// <summary>The audio of the frame last decoded.</summary>
    public ReadOnlySpan<byte> Audio => MemoryMarshal.AsBytes(_first.AsSpan(0, Header.BlockSize));

    /// <summary>Decodes the frame that <paramref name="data"/> starts with, and checks both its CRCs.</summary>
    public FrameStatus Decode(ReadOnlySpan<byte> data)
    {
        var bits = new BitReader(data);
        bool isWellFormed = FrameHeader.TryRead(ref bits, out FrameHeader header) && TryReadSubframes(ref bits, header);
        if (bits.IsPastEnd)
        {
            return FrameStatus.Incomplete;
        }

        if (!isWellFormed || FlacCrc.Crc16(bits.Consumed) != 0 || !TryInterleave(header))
        {
            return FrameStatus.Malformed;
        }

        (Header, FrameBytes) = (header, bits.Consumed.Length);
        return FrameStatus.Decoded;
    }

    private bool TryReadSubframes(ref BitReader bits, FrameHeader header)
    {
        int padded = header.BlockSize + Vector128<int>.Count;
        if (_first.Length < padded)
        {
            (_first, _second) = (new int[padded], new int[padded]);
        }

        if (!_subframes.TryRead(ref bits, _first.AsSpan(0, header.BlockSize), header.BitsOf(0))
            || !_subframes.TryRead(ref bits, _second.AsSpan(0, header.BlockSize), header.BitsOf(1)))
        {
            return false;
        }

        _first.AsSpan(header.BlockSize..padded).Clear();
        _second.AsSpan(header.BlockSize..padded).Clear();
        bits.SkipToByte();
        bits.Read(16);
        return true;
    }

    /// <summary>Undoes the stereo decorrelation (section 4.2) into the first buffer; false if a value exceeds 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryInterleave(FrameHeader header)
    {
        Span<Vector128<int>> firsts = MemoryMarshal.Cast<int, Vector128<int>>(_first.AsSpan());
        Span<Vector128<int>> seconds = MemoryMarshal.Cast<int, Vector128<int>>(_second.AsSpan());
        Vector128<int> bias = Vector128.Create(0x8000), seen = Vector128<int>.Zero;
        for (int index = 0; index * Vector128<int>.Count < header.BlockSize; index++)
        {
            Vector128<int> left = firsts[index], right = seconds[index];
            if (header.Stereo == StereoMode.MidSide)
            {
                left += (right + Vector128<int>.One) >> 1;
                right = left - right;
            }
            else if (header.Stereo == StereoMode.LeftSide)
            {
                right = left - right;
            }
            else if (header.Stereo == StereoMode.SideRight)
            {
                left += right;
            }

            seen |= (left + bias) | (right + bias);
            firsts[index] = (left & Vector128.Create(0xFFFF)) | (right << 16);
        }

        return seen >>> 16 == Vector128<int>.Zero;
    }
}
