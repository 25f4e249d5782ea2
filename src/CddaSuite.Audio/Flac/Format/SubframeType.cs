namespace CddaSuite.Audio;

/// <summary>The codes in a subframe's header (RFC 9639, section 9.2.1).</summary>
internal static class SubframeType
{
    public const int Constant = 0;
    public const int Verbatim = 1;

    /// <summary>Plus the order, from 0 to <see cref="MaxFixedOrder"/>.</summary>
    public const int Fixed = 8;

    /// <summary>Plus the order, from 1 to <see cref="MaxLinearOrder"/>.</summary>
    public const int Linear = 31;

    public const int MaxFixedOrder = 4;
    public const int MaxLinearOrder = 32;

    /// <summary>Section 9.2.5, the latest sample's coefficient first.</summary>
    public static ReadOnlySpan<int> FixedCoefficients(int order) => order switch
    {
        0 => [],
        1 => [1],
        2 => [2, -1],
        3 => [3, -3, 1],
        _ => [4, -6, 4, -1],
    };
}
