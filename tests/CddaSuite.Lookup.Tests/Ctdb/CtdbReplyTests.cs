using System.Text;
using System.Xml;
using CddaSuite.Disc;

namespace CddaSuite.Lookup.Tests;

public class CtdbReplyTests
{
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 30), new Track(2, new(30), 25)]);

    [Fact]
    public void A_real_reply_gives_its_entry()
    {
        var toc = TableOfContents.FromStarts(1, [(new(0), 0), (new(16032), 0), (new(32072), 0), (new(47282), 0)], new(62810));

        CtdbEntry entry = Assert.Single(CtdbReply.Parse(File.ReadAllBytes(OutsideData.Find("ctdb/lookup2-one-entry.xml")), toc));

        Assert.Equal(("3117474", 8, 0x5457b143u, 8), (entry.Id, entry.Confidence, entry.Crc32, entry.SyndromeCount));
        Assert.Equal([0x97217ee6, 0xdc8a2af2, 0x338369b1, 0x2eac339c], entry.TrackCrcs);
        Assert.Equal([0x29b5, 0xbf2b, 0x4e7f, 0x1f6a, 0xb945, 0xf7f4, 0xeb67, 0x1d8c], entry.Syndromes);
        Assert.Equal("http://p.cuetools.net/3117474", entry.ParityLink);
    }

    [Fact]
    public void Data_tracks_are_marked_even_at_address_0() => Assert.Equal(
        "-0:2000:3500",
        CtdbReply.FormatToc(TableOfContents.FromStarts(1, [(new(0), TrackControl.Data), (new(2000), 0)], new(3500))));

    [Theory]
    [InlineData("0:30:55", 5880, true)]
    [InlineData("32:62:87", 5880, true)]
    [InlineData("0:30:-11455:20000", 5880, true)]
    [InlineData("0:31:55", 5880, false)]
    [InlineData("0:30:56", 5880, false)]
    [InlineData("0:30:55", 588, false)]
    public void Only_entries_with_our_track_lengths_count(string toc, int stride, bool counts) =>
        Assert.Equal(counts, Parse($"<ctdb><entry confidence='1' crc32='1' stride='{stride}' toc='{toc}'/></ctdb>").Count == 1);

    [Fact]
    public void A_malformed_entry_does_not_hide_the_others() => Assert.Equal([7, 2], Parse("""
        <ctdb><entry confidence='2' crc32='a' stride='5880'/><entry confidence='9' crc32='zz' stride='5880'/>
        <metadata><entry confidence='8' crc32='c' stride='5880'/></metadata><entry confidence='7' crc32='b' stride='5880'/></ctdb>
        """).Select(entry => entry.Confidence));

    [Fact]
    public void Other_documents_and_entities_are_refused()
    {
        Assert.Throws<FormatException>(() => Parse("<html><body>Log in to this network</body></html>"));
        Assert.Throws<XmlException>(() => Parse("<!DOCTYPE ctdb [<!ENTITY a 'b'>]><ctdb>&a;</ctdb>"));
    }

    [Fact]
    public void A_mangled_reply_parses_or_is_refused_cleanly()
    {
        byte[] reply = Encoding.UTF8.GetBytes(new ReferenceDatabases(Toc, NoiseSource.Audio).AddCtdb().CtdbReply);
        var random = new Random(1);
        for (int round = 0; round < 2000; round++)
        {
            byte[] mangled = reply[..(round % 10 == 0 ? random.Next(1, reply.Length) : reply.Length)];
            mangled[random.Next(mangled.Length)] = round % 2 == 0 ? (byte)random.Next(256) : "09-: \"="u8[random.Next(7)];

            Assert.True(Record.Exception(() => CtdbReply.Parse(mangled, Toc)) is null or FormatException or XmlException);
        }
    }

    private static IReadOnlyList<CtdbEntry> Parse(string xml) => CtdbReply.Parse(Encoding.UTF8.GetBytes(xml), Toc);
}
