namespace CddaSuite.Ripping;

/// <summary>How much reading goes into a rip.</summary>
public enum RipMode
{
    /// <summary>Read again only what no database proves.</summary>
    Verified,

    /// <summary>Read everything at least twice.</summary>
    Secure,

    /// <summary>Read once, and ask no database.</summary>
    Fast,
}
