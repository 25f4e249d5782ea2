using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Lookup.Tests;

public class CddbTests
{
    private const string Entry = "210 rock 0a002802 follows\r\n# xmcd\r\n#\t150\r\n#\t2150\r\n# Disc length: 42 seconds\r\n"
        + "DTITLE=Björk / A / B\r\nDYEAR=\r\nTTITLE0=Long \r\nTTITLE0=title\\\r\nTTITLE0=\\n\r\nTTITLE1=This / That\r\n.\r\n";

    private static readonly TableOfContents Toc = new([new Track(1, new(0), 2000), new Track(2, new(2000), 1000)]);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("iso-8859-1")]
    public void Values_are_joined_before_they_are_unescaped_and_a_medley_is_no_artist(string encoding)
    {
        CddbRecord record = CddbParser.ParseRead(Encoding.GetEncoding(encoding).GetBytes(Entry))!;

        Assert.Equal(("Björk", "A / B", null), (record.Artist, record.Album, record.Year));
        Assert.Equal([(null, @"Long title\n"), (null, "This / That")], record.Tracks);
        Assert.Equal([150, 2150], record.Offsets);
    }

    [Fact]
    public void A_compilations_titles_hold_the_artists() =>
        Assert.Equal(
            ("This", "That"), CddbParser.ParseRead(Encoding.UTF8.GetBytes(Entry.Replace("Björk", "Various")))!.Tracks[1]);

    [Theory]
    [InlineData("200 rock 0a002802 A / B\n", "rock")]
    [InlineData("211 close matches\njazz 0a002802 A\n../x 0a002802 B\nfolk 0a002902 C\n.\n", "jazz folk")]
    [InlineData("202 No match\n", "")]
    public void A_query_lists_its_matches(string reply, string categories) =>
        Assert.Equal(
            categories, string.Join(' ', CddbParser.ParseQuery(Encoding.UTF8.GetBytes(reply)).Select(match => match.Category)));

    [Theory]
    [InlineData("500 Unknown application\n", "500 Unknown application")]
    [InlineData("210 matches\nrock 0a002802 A\n", "cut off")]
    [InlineData("<html>", "not CDDB")]
    public void A_refusal_is_not_taken_for_an_unknown_disc(string reply, string reason) =>
        Assert.Contains(reason, Assert.Throws<CddaException>(() => CddbParser.ParseQuery(Encoding.UTF8.GetBytes(reply))).Message);

    [Fact]
    public async Task Another_disc_with_the_same_id_is_passed_over()
    {
        using var server = new LoopbackHttpServer(call => HttpAnswer.Ok(
            call.Target.Contains("query") ? "210 matches\njazz 0a002802 A\nrock 0a002802 B\n.\n"
            : call.Target.Contains("jazz") ? Entry.Replace("2150", "450").Replace("Björk", "Wrong")
            : Entry));
        using var services = new ServiceClient(server.Options);

        LookupResult<CddbRecord> result =
            await new CddbClient(services, "a&b@example.org").LookUpAsync(Toc, TestContext.Current.CancellationToken);

        Assert.Equal("Björk", result.Value!.Artist);
        Assert.StartsWith("/~cddb/cddb.cgi?cmd=cddb+query+0c002802+2+150+2150+42&hello=a%26b+example.org+CddaSuite+",
            server.Calls[0].Target);
    }

    [Fact]
    public void A_damaged_entry_is_read_or_refused() => Damage.ReadsOrRefuses(Entry, bytes => CddbParser.ParseRead(bytes));

    [Fact]
    public void A_damaged_list_of_matches_is_read_or_refused() =>
        Damage.ReadsOrRefuses("210 matches\njazz 0a002802 A\n.\n", bytes => CddbParser.ParseQuery(bytes));
}
