using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>One version of a disc's audio in the CUETools database.</summary>
/// <param name="Id">The database's own number for it.</param>
/// <param name="Confidence">How many rips gave it.</param>
/// <param name="Crc32">The CRC of the disc without its edges.</param>
internal sealed record CtdbEntry(string Id, int Confidence, uint Crc32)
{
    /// <summary>
    /// Samples in a row of the parity code. Each of a row's 16-bit words is in a column, a code word, of its own.
    /// </summary>
    public const int Stride = 5880;

    public const int Columns = 2 * Stride;

    public const int MaxSyndromes = 16;

    /// <summary>Set if the entry is of a disc with the same audio tracks at other addresses, or with other data tracks.</summary>
    public TableOfContents? OtherToc { get; init; }

    /// <summary>One for each audio track, or none.</summary>
    public IReadOnlyList<uint> TrackCrcs { get; init; } = [];

    /// <summary>The first syndromes of column 0, if the entry has them in this form.</summary>
    public ushort[] Syndromes { get; init; } = [];

    /// <summary>In old entries, column 0's eight parity words in place of <see cref="Syndromes"/>.</summary>
    public ushort[] OldParity { get; init; } = [];

    /// <summary>Where the syndromes of every column are, if anywhere.</summary>
    public string? ParityLink { get; init; }

    /// <summary>How many syndromes of each column that file holds.</summary>
    public int SyndromeCount { get; init; }
}
