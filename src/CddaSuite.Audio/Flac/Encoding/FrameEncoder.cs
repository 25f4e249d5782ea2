using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Encodes blocks of CD audio as frames of the streamable subset (RFC 9639, sections 7 and 9), one at a time.</summary>
internal sealed class FrameEncoder(Kernels kernels)
{
    public const int BlockSize = 4096;
    public const int BlockBytes = BlockSize * CdAudio.BytesPerSample;

    /// <summary>
    /// Two verbatim subframes of 16 and 17 bits, half a bit a sample for the error of a size estimate, and headers.
    /// </summary>
    public const int MaxFrameBytes = (BlockSize * 34 / 8) + 256;

    // In bits a sample.
    private const double EstimateMargin = 0.1;

    private readonly SubframeEncoder _left = new(kernels), _right = new(kernels), _mid = new(kernels), _side = new(kernels);
    private readonly int[] _block = new int[BlockSize];
    private readonly double[] _scratch = new double[BlockSize];

    /// <summary>Encodes up to a block of audio, and returns the frame's size.</summary>
    public int Encode(ReadOnlySpan<byte> audio, long frameNumber, Span<byte> frame)
    {
        const int Depth = FrameHeader.BitsPerSample;
        int count = audio.Length / CdAudio.BytesPerSample;
        Split(audio);
        _left.Analyse(count, Depth, _scratch);
        _right.Analyse(count, Depth, _scratch);
        _mid.Analyse(count, Depth, _scratch);
        _side.Analyse(count, Depth + 1, _scratch);
        StereoMode stereo = ChooseStereo(count);
        (SubframeEncoder first, SubframeEncoder second) = SubframesOf(stereo);
        var bits = new BitWriter(frame);
        new FrameHeader(frameNumber, count, stereo).Write(ref bits);
        first.Write(ref bits);
        second.Write(ref bits);
        bits.PadToByte();
        bits.Write(FlacCrc.Crc16(bits.Written), 16);
        return bits.Written.Length;
    }

    private (SubframeEncoder First, SubframeEncoder Second) SubframesOf(StereoMode stereo) => stereo switch
    {
        StereoMode.LeftRight => (_left, _right),
        StereoMode.LeftSide => (_left, _side),
        StereoMode.SideRight => (_side, _right),
        _ => (_mid, _side),
    };

    /// <summary>The estimates rule out the modes that are clearly worse, and the rest are tried.</summary>
    private StereoMode ChooseStereo(int count)
    {
        ReadOnlySpan<StereoMode> modes = [StereoMode.LeftRight, StereoMode.LeftSide, StereoMode.SideRight, StereoMode.MidSide];
        double lowestEstimate = double.MaxValue;
        foreach (StereoMode mode in modes)
        {
            (SubframeEncoder first, SubframeEncoder second) = SubframesOf(mode);
            lowestEstimate = Math.Min(lowestEstimate, first.Estimate + second.Estimate);
        }

        (StereoMode best, long fewestBits) = (StereoMode.LeftRight, long.MaxValue);
        foreach (StereoMode mode in modes)
        {
            (SubframeEncoder first, SubframeEncoder second) = SubframesOf(mode);
            if (first.Estimate + second.Estimate <= lowestEstimate + (count * EstimateMargin)
                && first.Try() + second.Try() is var bits && bits < fewestBits)
            {
                (best, fewestBits) = (mode, bits);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(ReadOnlySpan<byte> audio)
    {
        Span<byte> block = MemoryMarshal.AsBytes(_block.AsSpan());
        audio.CopyTo(block);
        block[audio.Length..].Clear();
        Span<Vector<int>> pairs = Vectors(_block), lefts = Vectors(_left.Samples), rights = Vectors(_right.Samples);
        Span<Vector<int>> mids = Vectors(_mid.Samples), sides = Vectors(_side.Samples);
        for (int index = 0; index < pairs.Length; index++)
        {
            Vector<int> left = pairs[index] << 16 >> 16, right = pairs[index] >> 16;
            lefts[index] = left;
            rights[index] = right;
            mids[index] = (left + right) >> 1;
            sides[index] = left - right;
        }
    }

    private static Span<Vector<int>> Vectors(Span<int> values) => MemoryMarshal.Cast<int, Vector<int>>(values);
}
