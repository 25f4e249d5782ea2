using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>The XML that lookup2.php answers with.</summary>
internal static class CtdbReply
{
    /// <summary>Entries past this many, the least confirmed, are left out.</summary>
    internal const int MaxEntries = 256;

    /// <summary>The entries that describe audio laid out like this disc's, highest confidence first.</summary>
    /// <exception cref="FormatException">It is no CTDB reply, or its only entries are malformed.</exception>
    /// <exception cref="XmlException">It is not well-formed.</exception>
    public static IReadOnlyList<CtdbEntry> Parse(byte[] reply, TableOfContents toc)
    {
        using var xml =
            XmlReader.Create(new MemoryStream(reply), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
        if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "ctdb")
        {
            throw new FormatException("it is not a CTDB document");
        }

        List<CtdbEntry> entries = [];
        bool anyMalformed = false;
        while (xml.Read())
        {
            try
            {
                if (xml is { NodeType: XmlNodeType.Element, Depth: 1, LocalName: "entry" }
                    && Number(xml["stride"]) == CtdbEntry.Stride && ReadEntry(xml, toc) is var entry && Fits(entry, toc))
                {
                    entries.Add(entry);
                }
            }
            catch (Exception error) when (error is FormatException or OverflowException or CddaException)
            {
                // Entries come from the public; a bad one must not hide the good ones.
                anyMalformed = true;
            }
        }

        return anyMalformed && entries.Count == 0
            ? throw new FormatException("its entry cannot be read")
            : [.. entries.OrderByDescending(entry => entry.Confidence).Take(MaxEntries)];
    }

    /// <summary>The <c>toc</c> parameter: every start, with a minus before data, then the lead-out.</summary>
    public static string FormatToc(TableOfContents toc) =>
        string.Join(':', toc.Tracks.Select(track => $"{(track.IsAudio ? "" : "-")}{track.Start}").Append(toc.LeadOut.ToString()));

    // A fuzzy lookup also brings pressings with another first pregap or data track; their audio is still ours.
    private static bool Fits(CtdbEntry entry, TableOfContents toc) => entry.Confidence > 0
        && (entry.OtherToc ?? toc).AudioTracks.Select(track => track.SectorCount)
            .SequenceEqual(toc.AudioTracks.Select(track => track.SectorCount));

    private static TableOfContents ParseToc(string text)
    {
        string[] fields = text.Split(':', TableOfContents.MaxTrackNumber + 1);
        return TableOfContents.FromStarts(
            1,
            [.. fields[..^1].Select(field => (Address(field), field.StartsWith('-') ? TrackControl.Data : TrackControl.None))],
            Address(fields[^1]));
    }

    private static CtdbEntry ReadEntry(XmlReader entry, TableOfContents toc)
    {
        uint[] trackCrcs = [.. (entry["trackcrcs"] ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Hex)];
        return new(PlainText.OneLine(entry["id"] ?? ""), Math.Min(Number(entry["confidence"]), 1_000_000), Hex(entry["crc32"]))
        {
            OtherToc = entry["toc"] is { } text && text != FormatToc(toc) ? ParseToc(text) : null,
            TrackCrcs = trackCrcs.Length == toc.AudioTracks.Count ? trackCrcs : [],
            Syndromes = Words(entry["syndrome"], CtdbEntry.MaxSyndromes),
            OldParity = Words(entry["parity"], 8) is { Length: 8 } parity ? parity : [],
            ParityLink = entry["hasparity"] is { Length: > 0 } link ? link : null,
            SyndromeCount = Math.Min(Number(entry["npar"] ?? "0"), CtdbEntry.MaxSyndromes),
        };
    }

    private static SectorAddress Address(string field) => new(Number(field.TrimStart('-')));

    private static int Number(string? text) => int.Parse(text ?? "", NumberStyles.None, CultureInfo.InvariantCulture);

    private static uint Hex(string? text) => uint.Parse(text ?? "", NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    private static ushort[] Words(string? base64, int most) =>
        [.. MemoryMarshal.Cast<byte, ushort>(Convert.FromBase64String(base64 ?? "")).ToArray().Take(most)];
}
