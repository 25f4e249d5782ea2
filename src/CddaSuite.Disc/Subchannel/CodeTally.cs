namespace CddaSuite.Disc;

/// <summary>Sightings of one ISRC or MCN field. A code wins once it has been seen with a CRC, or twice without.</summary>
internal sealed class CodeTally
{
    /// <summary>Different codes kept; the rest are noise.</summary>
    private const int MaxCodes = 64;

    private const int WinningVotes = 2;

    private readonly Dictionary<string, (int Votes, SectorAddress First)> _codes = [];

    public void Add(string code, SectorAddress sector, bool hasCrc) => Add(code, sector, hasCrc ? WinningVotes : 1);

    /// <summary>The most seen code, leaving out any that was seen only from <paramref name="limit"/> on.</summary>
    public string? Winner(SectorAddress limit) => _codes
        .Where(code => code.Value.Votes >= WinningVotes && code.Value.First < limit)
        .OrderByDescending(code => code.Value.Votes)
        .Select(code => code.Key)
        .FirstOrDefault();

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)_codes.Count);
        foreach ((string code, (int votes, SectorAddress first)) in _codes)
        {
            writer.Write(code);
            writer.Write(votes);
            writer.Write(first.Lba);
        }
    }

    /// <summary>Adds what <see cref="Write"/> wrote, keeping only the codes that <paramref name="check"/> returns.</summary>
    public void Read(BinaryReader reader, Func<string, string?> check)
    {
        for (int left = reader.ReadByte(); left > 0; left--)
        {
            // A code is short enough for its length to have been written as one byte.
            (string text, int votes, int first) =
                (new(reader.ReadChars(reader.ReadByte())), reader.ReadInt32(), reader.ReadInt32());
            if (check(text) is { } code)
            {
                Add(code, new SectorAddress(first), votes);
            }
        }
    }

    private void Add(string code, SectorAddress sector, int votes)
    {
        if (_codes.TryGetValue(code, out var known))
        {
            _codes[code] = (known.Votes + votes, sector < known.First ? sector : known.First);
        }
        else if (_codes.Count < MaxCodes)
        {
            _codes[code] = (votes, sector);
        }
    }
}
