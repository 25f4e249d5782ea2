using System.Globalization;
using System.Text;
using System.Text.Json;
using CddaSuite.Disc;

namespace CddaSuite.Lookup.Tests;

public class AccurateRipTests
{
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 20), new Track(2, new(20), 25)]);

    [Theory]
    [InlineData("002-0000f21c-00027ef8-05021002", 2)]
    [InlineData("011-0010e284-009228a3-9809ff0b", 32)]
    [InlineData("020-002e5023-029d8e49-040eaa14", 1)]
    [InlineData("001-000441fd-000883fb-020e8801", 2)]
    [InlineData("013-00206791-01486a82-a710de0d", 1)]
    [InlineData("099-009fc8d0-224410e4-6308d763", 5)]
    [InlineData("015-001b9178-014be24e-b40d2d0f", 3)]
    public void Real_files_have_their_published_number_of_blocks(string id, int blocks) =>
        Assert.Equal(blocks, Real(id).Blocks.Count);

    [Fact]
    public void A_real_file_gives_whippers_parse() => Assert.Equal(
        [(12, 0x284fc705), (20, 0x9cc1f32e), (7, 0xdc77f9ab), (7, 0xdd97d2c3)],
        Real("002-0000f21c-00027ef8-05021002").Blocks.SelectMany(block => block)
            .Select(entry => (entry.Confidence, entry.Checksum)));

    [Theory]
    [InlineData("001-000441fd-000883fb-020e8801")]
    [InlineData("013-00206791-01486a82-a710de0d")]
    [InlineData("042-00b15696-110290c9-b6115d2b")]
    [InlineData("099-009fc8d0-224410e4-6308d763")]
    public void Real_files_give_arvers_parse(string id)
    {
        AccurateRipDisc disc = Real(id);
        using JsonDocument published = JsonDocument.Parse(File.ReadAllBytes(OutsideData.Find($"accuraterip/dBAR-{id}.json")));

        Assert.All(published.RootElement.EnumerateObject(), slot => Assert.Equal(
            slot.Value.EnumerateObject().Select(entry => $"{entry.Name} {entry.Value.GetProperty("confidence")}").Order(),
            disc.Blocks.Select(block => block.ElementAtOrDefault(int.Parse(slot.Name, CultureInfo.InvariantCulture) - 1))
                .Where(entry => entry.Confidence > 0).Select(entry => $"{entry.Checksum} {entry.Confidence}").Order()));
    }

    [Fact]
    public void A_file_parses_only_if_it_ends_with_a_block_and_its_headers_are_intact()
    {
        byte[] file = new ReferenceDatabases(Toc, NoiseSource.Audio).AddAccurateRip().AddAccurateRip(version: 1).AccurateRipReply;
        string id = new DiscIds(Toc).AccurateRip;
        for (int at = 0; at < file.Length; at++)
        {
            byte[] changed = [.. file];
            changed[at] ^= 0x41;
            Assert.Equal(at % 31 != 0, Record.Exception(() => AccurateRipDisc.Parse(file.AsSpan(0, at), id)) is FormatException);
            Assert.Equal(at % 31 < 13, Record.Exception(() => AccurateRipDisc.Parse(changed, id)) is FormatException);
        }
    }

    [Fact]
    public async Task The_path_is_made_of_the_last_digits_of_the_first_id()
    {
        using var server = new LoopbackHttpServer(_ => null);
        using var services = new ServiceClient(server.Options);
        var toc = new TableOfContents([new Track(1, new(0), 279_037)]);

        var result = await new AccurateRipClient(services).LookUpAsync(toc, TestContext.Current.CancellationToken);

        Assert.Equal(LookupStatus.NotFound, result.Status);
        Assert.Equal("/d/f/1/dBAR-001-000441fd-000883fb-020e8801.bin", Assert.Single(server.Calls).Target);
    }

    [Theory]
    [InlineData("PLEXTOR ", "DVDR PX-716A", 30)]
    [InlineData("asus", "drw-24b1st   a", -1164)]
    [InlineData("ATAPI", "iHAS124   B", 6)]
    [InlineData("PLEXTOR", "DVDR", null)]
    [InlineData("TWICE", "LISTED", null)]
    [InlineData("FAR", "OUT", null)]
    public async Task Drives_are_found_whatever_their_padding(string vendor, string model, int? offset)
    {
        (short Offset, string Name)[] drives =
        [
            (30, "PLEXTOR  - DVDR   PX-716A"), (-1164, "ASUS     - DRW-24B1ST   a"), (6, "- iHAS124   B"),
            (6, "TWICE    - LISTED"), (48, "TWICE - LISTED"), (short.MinValue, "FAR - OUT"),
        ];
        byte[] file =
        [
            .. drives.SelectMany(
                drive => BitConverter.GetBytes(drive.Offset).Concat(Encoding.ASCII.GetBytes(drive.Name.PadRight(67, '\0')))),
        ];
        using var server = new LoopbackHttpServer(call => call.Target == "/DriveOffsets.bin" ? HttpAnswer.Ok(file) : null);
        using var services = new ServiceClient(server.Options);

        var result =
            await new AccurateRipClient(services).FindDriveOffsetAsync(vendor, model, TestContext.Current.CancellationToken);

        Assert.Equal(
            (offset is null ? LookupStatus.NotFound : LookupStatus.Found, offset), (result.Status, result.Value?.Offset));
        Assert.Throws<FormatException>(() => DriveOffsetList.Parse(file[..^1]));
    }

    private static AccurateRipDisc Real(string id) =>
        AccurateRipDisc.Parse(File.ReadAllBytes(OutsideData.Find($"accuraterip/dBAR-{id}.bin")), id);
}
