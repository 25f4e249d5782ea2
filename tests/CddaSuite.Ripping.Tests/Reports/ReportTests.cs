using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

public class ReportTests
{
    private static readonly string Folder = Path.GetFullPath("album");

    [Fact]
    public void The_json_has_the_fields_that_scripts_rely_on()
    {
        JsonElement json = JsonElement.Parse(Render(Sample(), ".json"));
        JsonElement track = json.GetProperty("tracks")[2];

        Assert.Equal((1, 6), (json.GetProperty("version").GetInt32(), json.GetProperty("offset").GetInt32()));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("mode").ValueKind);
        Assert.Equal("not-found", json.GetProperty("databases").GetProperty("ctdb").GetProperty("status").GetString());
        Assert.Equal(
            """3 "suspect" "0CE80129" ["3.flac"] [{"start":22000,"sectors":3}]""",
            string.Join(
                ' ',
                ((string[])["number", "verdict", "crc32", "files", "suspect"])
                    .Select(name => JsonSerializer.Serialize(track.GetProperty(name)))));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_report_reads_back_whole_wherever_its_folder_has_gone(string encoding)
    {
        using var moved = new TemporaryFolder();
        File.WriteAllText(moved["a.json"], Render(Sample(), ".json").ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        RipReport report = ReportFiles.Read(moved["a.json"])!;

        Assert.Equal(moved["1.flac"], Assert.Single(report.Tracks[0].Files));
        Assert.Equal(
            Render(Sample(), ".json"),
            Encoding.UTF8.GetString(
                ReportFiles.Render(report with { Disc = ReportDisc.From(report.Disc.ToToc()) }, moved.Path, ".json")));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "needs a newer cdda")]
    [InlineData("\"suspect\",", "\"fine\",", "verdict is wrong")]
    [InlineData("\"start\": 32,", "\"start\": 31,", "does not give its IDs")]
    [InlineData("\"tracks\": [", "\"tracks\": [[", "is not JSON")]
    public void A_newer_or_damaged_report_is_refused_with_its_reason(string from, string to, string reason) => Assert.Contains(
        reason, Assert.Throws<CddaException>(() => Parse(Render(Sample(), ".json").Replace(from, to))).Message);

    [Theory]
    [InlineData("")]
    [InlineData("{\"format\": \"playlist\"}")]
    [InlineData("[\"cdda-rip-report\"]")]
    public void Other_json_is_passed_over(string text) => Assert.Null(Parse(text));

    [Fact]
    public void With_any_value_spoilt_a_report_is_refused_cleanly_or_can_be_shown()
    {
        string json = Render(Sample(), ".json");
        for (int place = 1; place < Nodes(JsonNode.Parse(json)).Count(); place++)
        {
            foreach (string? spoilt in (string?[])[null, "null", "-1", "2147483647", "\"\"", "[null]", "{}"])
            {
                JsonNode root = JsonNode.Parse(json)!, node = Nodes(root).ElementAt(place);
                if (spoilt is null)
                {
                    (node.Parent as JsonObject)?.Remove(node.GetPropertyName());
                }
                else
                {
                    node.ReplaceWith(JsonNode.Parse(spoilt));
                }

                Exception? error = Record.Exception(
                    () => Parse(root.ToJsonString()) is { } report ? RipLog.Write(report) + ReportPage.Write(report) : "");
                Assert.True(error is null or CddaException, $"{spoilt} at {place}: {error}");
            }
        }

        static IEnumerable<JsonNode> Nodes(JsonNode? node) => node switch
        {
            JsonObject fields => fields.SelectMany(field => Nodes(field.Value)).Prepend(node),
            JsonArray items => items.SelectMany(Nodes).Prepend(node),
            _ => node is null ? [] : [node],
        };
    }

    [Fact]
    public void Verdicts_are_put_in_plain_words()
    {
        RipReport report = Sample();
        var text = new VerdictText(report);

        Assert.Equal("1 track is accurate, 1 is repaired and 1 is suspect.", text.Headline);
        Assert.Equal(
            [
                "matches 19 rips in AccurateRip and 9 rips in CTDB, at an offset of -664; 30 sectors re-read",
                "parity mended 1 sector at 0:26; it now matches 1 rip in CTDB",
                "3 sectors at 0:26 could not be read reliably",
            ],
            report.Tracks.Select(text.Explain));
    }

    [Theory]
    [InlineData("NotFound", "no database has this track")]
    [InlineData("Unreachable", "a database could not be reached")]
    [InlineData("Disabled", "no database was asked")]
    public void Unknown_unreachable_and_not_asked_are_told_apart(string status, string words)
    {
        var outcome = new ServiceOutcome(Enum.Parse<LookupStatus>(status));
        RipReport report = Sample() with { Databases = new(outcome, outcome) };

        Assert.EndsWith(words, new VerdictText(report).Explain(report.Tracks[2] with { Verdict = Verdict.Consistent }));
    }

    [Fact]
    public void The_log_gives_back_the_disc_and_its_crcs()
    {
        var log = new RipperLog(Render(Sample(), ".log"));

        Assert.Equal(Sample().Disc.Ids.Accuraterip, new DiscIds(log.FindToc(new Dictionary<int, long>())!).AccurateRip);
        Assert.Equal([0x0CE80127u, 0x0CE80128u, 0x0CE80129u], log.Crcs);
    }

    [Fact]
    public void The_picture_marks_each_kind_of_trouble_further_out_the_later_it_is()
    {
        XElement picture = XElement.Parse(Regex.Match(Render(Sample(), ".html"), "<svg.*</svg>", RegexOptions.Singleline).Value);

        double[] radii = [.. ((string[])["reread", "mended", "doubtful"])
            .Select(kind => picture.Elements("g").Single(group => (string?)group.Attribute("class") == kind).Element("path")!)
            .Select(path => path.Attribute("d")!.Value.Split('M', 'A', ' ')[1..3])
            .Select(start => start.Sum(part => Math.Pow(System.Xml.XmlConvert.ToDouble(part), 2)))];

        Assert.Equal(radii.Order(), radii);
        Assert.Equal(["#track-1", "#track-2", "#track-3"], picture.Elements("a").Select(link => link.Attribute("href")!.Value));
    }

    [Fact]
    public void Text_from_outside_stays_text()
    {
        string hostile = "</title><script src=//x>\"'&\r\nTrack 9\u001b[2J\u202e" + new string('x', 1000);
        RipReport plain = Sample("plain"), report = Sample(hostile);

        string page = Render(report, ".html"), log = Render(report, ".log");

        Assert.Equal(
            Render(plain, ".html").Count(character => character is '<' or '"'), page.Count(character => character is '<' or '"'));
        Assert.Equal(Render(plain, ".log").Count('\n'), log.Count('\n'));
        Assert.DoesNotContain(page + log, character => character is '\u001b' or '\u202e' or '\r');
        Assert.DoesNotMatch("<script|<link|<img|url\\(|@import", page);
    }

    private static string Render(RipReport report, string suffix) =>
        Encoding.UTF8.GetString(ReportFiles.Render(report, Folder, suffix));

    private static RipReport? Parse(string json) => ReportFiles.Parse(Encoding.UTF8.GetBytes(json), "a.json");

    private static RipReport Sample(string text = "Señal")
    {
        TagList tags = TagList.Empty.With(TagNames.Title, text).With(TagNames.Artist, text + "!")
            .With(TagNames.Album, text).With(TagNames.AlbumArtist, text);
        TableOfContents toc = TableOfContents.FromStarts(
            firstTrack: 1,
            [(new(32), 0), (new(10_000), TrackControl.PreEmphasis), (new(20_000), 0), (new(41_400), TrackControl.Data)],
            leadOut: new(45_000));
        toc = toc with
        {
            Tags = tags,
            Mcn = text,
            Tracks = [.. toc.Tracks.Select(track => track with { Tags = tags, Isrc = text, Indexes = [track.Start + 9] })],
        };
        DatabaseMatch[] shifted =
        [
            new(ChecksumKind.AccurateRipV2, 12, -664, default),
            new(ChecksumKind.Ctdb, 9, -664, default),
            new(ChecksumKind.AccurateRipV1, 7, -664, default),
        ];
        TrackProof[] proofs =
        [
            new(toc.Tracks[0], Verdict.Accurate, new(0x0CE80127, 1, 2) { Matches = shifted }) { Reread = [new(new(2000), 30)] },
            new(toc.Tracks[1], Verdict.Repaired, new(0x0CE80128, 1, 2) { Matches = [new(ChecksumKind.Ctdb, 1, 0, default)] })
            {
                Repaired = [new(new(12_000), 1)],
            },
            new(toc.Tracks[2], Verdict.Suspect, new(0x0CE80129, 1, 2)) { Suspect = [new(new(22_000), 3)] },
        ];
        var proof = new DiscProof
        {
            AccurateRip = new(LookupStatus.Unreachable, text),
            Ctdb = new(LookupStatus.NotFound),
            Drive = new(text, text, text, 6, OffsetOrigin.Saved),
        };
        IEnumerable<ReportTrack> tracks =
            proofs.Select(track => ReportTrack.From(track, [Path.Combine(Folder, $"{track.Track.Number}.flac")]));
        return RipReport.Create(toc, proof, tracks) with
        {
            Time = DateTimeOffset.UnixEpoch,
            Source = text,
            Warnings = [text],
            Metadata = new(text, text, text),
            Settings = new Dictionary<string, string> { [text] = text },
        };
    }
}
