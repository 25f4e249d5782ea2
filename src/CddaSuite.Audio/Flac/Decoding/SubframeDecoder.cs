namespace CddaSuite.Audio;

/// <summary>Decodes one channel of a frame (RFC 9639, section 9.2).</summary>
internal sealed class SubframeDecoder
{
    private readonly Prediction _prediction = new();

    public bool TryRead(ref BitReader bits, Span<int> samples, int depth)
    {
        int type = (int)bits.Read(7);
        long wastedBits = bits.Read(1) == 0 ? 0 : bits.ReadUnary() + 1;
        if (wastedBits >= depth || !TryReadSamples(ref bits, samples, type, depth - (int)wastedBits))
        {
            return false;
        }

        for (int index = 0; wastedBits > 0 && index < samples.Length; index++)
        {
            samples[index] <<= (int)wastedBits;
        }

        return true;
    }

    private bool TryReadSamples(ref BitReader bits, Span<int> samples, int type, int depth)
    {
        switch (type)
        {
            case SubframeType.Constant:
                samples.Fill(bits.ReadSigned(depth));
                return true;
            case SubframeType.Verbatim:
                ReadPlain(ref bits, samples, depth);
                return true;
            case >= SubframeType.Fixed and <= SubframeType.Fixed + SubframeType.MaxFixedOrder:
                return TryReadFixed(ref bits, samples, type - SubframeType.Fixed, depth);
            case > SubframeType.Linear and <= SubframeType.Linear + SubframeType.MaxLinearOrder:
                return TryReadLinear(ref bits, samples, type - SubframeType.Linear, depth);
            default:
                return false;
        }
    }

    private bool TryReadFixed(ref BitReader bits, Span<int> samples, int order, int depth)
    {
        ReadPlain(ref bits, samples[..Math.Min(order, samples.Length)], depth);
        if (!TryReadResiduals(ref bits, samples, order))
        {
            return false;
        }

        _prediction.Restore(samples, depth, SubframeType.FixedCoefficients(order), shift: 0);
        return true;
    }

    private bool TryReadLinear(ref BitReader bits, Span<int> samples, int order, int depth)
    {
        ReadPlain(ref bits, samples[..Math.Min(order, samples.Length)], depth);
        int precision = (int)bits.Read(4) + 1, shift = bits.ReadSigned(5);
        Span<int> coefficients = stackalloc int[SubframeType.MaxLinearOrder];
        for (int index = 0; index < order; index++)
        {
            coefficients[index] = bits.ReadSigned(precision);
        }

        if (precision == 16 || shift < 0 || !TryReadResiduals(ref bits, samples, order))
        {
            return false;
        }

        _prediction.Restore(samples, depth, coefficients[..order], shift);
        return true;
    }

    // Section 9.2.7.
    private static bool TryReadResiduals(ref BitReader bits, Span<int> samples, int order)
    {
        int parameterBits = 4 + (int)bits.Read(2), partitionOrder = (int)bits.Read(4), size = samples.Length >> partitionOrder;
        if (parameterBits > 5 || size << partitionOrder != samples.Length || size < order)
        {
            return false;
        }

        for (int start = order, end = size; end <= samples.Length; start = end, end += size)
        {
            int parameter = (int)bits.Read(parameterBits);
            if (parameter == (1 << parameterBits) - 1)
            {
                ReadPlain(ref bits, samples[start..end], (int)bits.Read(5));
            }
            else if (!bits.TryReadRice(samples[start..end], parameter))
            {
                return false;
            }
        }

        return true;
    }

    private static void ReadPlain(ref BitReader bits, Span<int> values, int depth)
    {
        foreach (ref int value in values)
        {
            value = bits.ReadSigned(depth);
        }
    }
}
