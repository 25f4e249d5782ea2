using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

public class NamingTests
{
    private static readonly string Root = Path.GetFullPath("library");
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 1000), new Track(2, new(1000), 500)]);

    [Theory]
    [InlineData("AC/DC", "AC-DC")]
    [InlineData("Live: \"Why?\" <3:16>", "Live - 'Why' (3-16)")]
    [InlineData("../../etc", "_-..-etc")]
    [InlineData("..", "_")]
    [InlineData("???", "_")]
    [InlineData("Vol. 2...", "Vol. 2")]
    [InlineData("con", "_con")]
    [InlineData("LPT¹ .x", "_LPT¹ .x")]
    [InlineData("Console", "Console")]
    [InlineData("a\r\n\u001B[2Jb\u202E", "a [2Jb")]
    public void Values_are_cleaned_by_windows_rules(string value, string expected) =>
        Assert.Equal(expected, FileNames.Component(FileNames.CleanValue(value)));

    [Fact]
    public void A_long_name_is_cut_between_characters_and_keeps_its_extension() =>
        Assert.Equal(string.Concat(Enumerable.Repeat("e\u0301", 83)) + ".flac",
            FileNames.Component(string.Concat(Enumerable.Repeat("e\u0301", 500)), ".flac"));

    [Theory]
    [InlineData("albumartist=A;album=B;title=C", "A/B/01 - C.flac")]
    [InlineData("albumartist=A;album=B;title=C;artist=A feat. D;discnumber=1;disctotal=1", "A/B/01 - C.flac")]
    [InlineData("albumartist=A;album=B;title=C;discnumber=2;disctotal=12", "A/B/Disc 02/01 - C.flac")]
    [InlineData("albumartist=Various Artists;compilation=1;album=B;title=C;artist=D", "Various Artists/B/01 - D - C.flac")]
    public void The_default_suits_albums_sets_and_compilations(string tags, string expected) =>
        Assert.Equal(expected, Name(PathTemplate.DefaultText, tags)[0]);

    [Fact]
    public void An_unknown_disc_is_named_by_its_id() =>
        Assert.Equal($"Unknown Artist/Unknown Album {new DiscIds(Toc).MusicBrainz}/02 - Track 02.flac",
            Name(PathTemplate.DefaultText, "")[1]);

    [Theory]
    [InlineData(@"{format}\{Album}< [{year}]>/{track}", "album=B;date=1999-01-02", "flac/B [1999]/01.flac")]
    [InlineData("{genre}/{album}< [{year}]>/{track}", "album=B", "B/01.flac")]
    public void Parts_with_empty_fields_fall_away(string template, string tags, string expected) =>
        Assert.Equal(expected, Name(template, tags)[0]);

    [Fact]
    public void Names_that_differ_only_in_case_are_told_apart() =>
        Assert.Equal(["Intro.flac", "INTRO (2).flac"], Name("{title}", "1.title=Intro;2.title=INTRO"));

    [Theory]
    [InlineData("{titel}", "no field {titel}")]
    [InlineData("{title", "never closed")]
    [InlineData("<{title}", "never closed")]
    [InlineData("<<{title}>>", "no partner")]
    [InlineData("../{title}", "leaves the output folder")]
    [InlineData("/{title}", "leaves the output folder")]
    [InlineData("C:/{title}", "character 2")]
    [InlineData("{album}/", "without a file name")]
    [InlineData("", "without a file name")]
    public void A_wrong_template_is_explained(string template, string fault) =>
        Assert.Contains(fault, Assert.Throws<CddaException>(() => new PathTemplate(template)).Message);

    [Fact]
    public void No_tags_and_no_template_give_an_unsafe_path()
    {
        var random = new Random(38);
        string[] values = ["..", ".", "/", "\\", " ", "CON", "nul.", ":", "?", "\0", "\n", "\uD800", "😀", "é", new('長', 90)];
        string[] pieces = ["{title}", "{album}", "{genre}", "<{label}>", "<.{genre}>", "/", ".", " ", "x", "<", ">", "{"];
        string[] templates = [.. Enumerable.Range(0, 3000).Select(_ => Joined(pieces))
            .Where(text => Record.Exception(() => new PathTemplate(text)) is not CddaException)];

        Assert.NotEmpty(templates);
        foreach (string template in templates)
        {
            string[] paths = Name(template, $"title={Joined(values)};album={Joined(values)};genre={Joined(values)}");
            Assert.NotEqual(paths[0], paths[1]);
            Assert.All(paths.SelectMany(path => path.Split('/')), name =>
            {
                Assert.InRange(new UTF8Encoding(false, throwOnInvalidBytes: true).GetByteCount(name), 1, 255);
                Assert.DoesNotMatch(@"(?i)^[. ]|[. ]$|[<>:""\\|?*\p{Cc}]|^(con|nul) *(\.|$)", name);
            });
        }

        string Joined(string[] choices) => string.Concat(random.GetItems(choices, random.Next(7)));
    }

    private static string[] Name(string template, string tags)
    {
        TagOverride[] overrides = [.. tags.Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(tag => tag.Split('=', 2)).Select(pair => TagOverride.Parse(pair[0], [pair[1]]))];
        var names =
            new AlbumNames(Root, new PathTemplate(template), Toc, new AlbumMetadata(Listing.Of(Toc), overrides), setApart: false);
        return [.. Toc.Tracks.Select(track => Folders.Relative(Root, names.ForTrack(track, "flac", ".flac")))];
    }
}
