using System.Text;
using System.Text.Json.Nodes;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

public class AlbumMetadataTests
{
    private static readonly TableOfContents Toc = new([new Track(1, new(300), 900), new Track(2, new(1200), 600)]);

    [Fact]
    public void A_hidden_track_gets_its_own_title_and_the_albums_ids()
    {
        JsonObject release = MadeUpRelease.For(Toc);
        release["media"]![0]!["pregap"] = new JsonObject { ["title"] = "Secret" };

        TagList tags = Metadata(release, Toc).TrackTags(Toc, Toc.HiddenTrack!);

        Assert.Equal(
            ("Secret", "The Band", "0", "2", MadeUpRelease.Id(1).ToString()),
            (tags["title"], tags["artist"], tags["tracknumber"], tags["tracktotal"], tags["musicbrainz_albumid"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Titles_stay_with_their_tracks_behind_a_data_track(bool isListed)
    {
        var toc = new TableOfContents([new Track(1, new(0), 900) { Control = TrackControl.Data }, new Track(2, new(900), 600)]);
        JsonObject release = MadeUpRelease.For(toc);
        if (isListed)
        {
            release["media"]![0]!["tracks"]!.AsArray().Insert(0, new JsonObject { ["title"] = "[data track]" });
        }

        Assert.Equal("Song 2", Metadata(release, toc).TrackTags(toc, toc.Tracks[1])["title"]);
    }

    [Fact]
    public void The_source_fills_in_what_the_release_lacks_but_keeps_nothing_of_another_edition()
    {
        TableOfContents toc = Toc with
        {
            Mcn = "0123456789012",
            Tracks = [Toc.Tracks[0] with { Isrc = "ZZA012600001",
                Tags = new([new("title", "OLD"), new("composer", "C"), new("label", "Old")]) }, Toc.Tracks[1]],
        };

        TagList tags = Metadata(MadeUpRelease.For(toc), toc).TrackTags(toc, toc.Tracks[0]);

        Assert.Equal(("Song 1", "C", null, "ZZA012600001", "0123456789012"),
            (tags["title"], tags["composer"], tags["label"], tags["isrc"], tags["barcode"]));
    }

    [Fact]
    public void A_corrected_album_artist_reaches_that_artists_tracks_only()
    {
        JsonObject release = MadeUpRelease.For(Toc);
        release["media"]![0]!["tracks"]![1]!["artist-credit"] = MadeUpRelease.Credit("Guest");
        AlbumMetadata metadata = Metadata(release, Toc) with
        {
            Overrides = [TagOverride.Parse("2.Genre", ["Dub", "Ska"]), TagOverride.Parse("genre", ["Pop"]),
                TagOverride.Parse("Album Artist", ["Band"]), TagOverride.Parse("year", [""])],
        };

        (TagList first, TagList second) = (metadata.TrackTags(Toc, Toc.Tracks[0]), metadata.TrackTags(Toc, Toc.Tracks[1]));

        Assert.Equal(("Band", null, "Pop", null), (first["artist"], first["artistsort"], first["genre"], first["date"]));
        Assert.Equal(["Guest", "Band", "Dub", "Ska"], [second["artist"]!, second["albumartist"]!, .. second.GetAll("genre")]);
    }

    [Fact]
    public void Tracks_by_different_artists_and_no_album_artist_make_a_compilation()
    {
        TableOfContents toc = Toc with
        {
            Tracks =
            [.. Toc.Tracks.Select(track => track with { Tags = TagList.Empty.With("artist", $"A{track.Number}") })]
        };

        TagList tags = new AlbumMetadata(Listing.Of(toc), []).AlbumTags(toc);

        Assert.Equal(("Various Artists", "1"), (tags["albumartist"], tags["compilation"]));
    }

    [Fact]
    public void A_services_text_is_kept_to_one_line_of_bounded_length() => Assert.Equal(
        "a  [0m".PadRight(AlbumMetadata.MaxValueLength, 'x'),
        Metadata(MadeUpRelease.For(Toc, title: "a\n\u001B[0m".PadRight(100_000, 'x')), Toc).AlbumTags(Toc)["album"]);

    [Theory]
    [InlineData("100.title")]
    [InlineData("x.title")]
    [InlineData("3")]
    [InlineData("ti=tle")]
    [InlineData("")]
    public void A_wrong_key_is_refused(string key) => Assert.Throws<FormatException>(() => TagOverride.Parse(key, ["x"]));

    [Theory]
    [InlineData("date", "2024/1/31", "2024-01-31")]
    [InlineData("year", "1993", "1993")]
    [InlineData("date", "01/02/2024", null)]
    [InlineData("date", "2024-31-01", null)]
    [InlineData("disc", "two", null)]
    public void Dates_and_numbers_are_put_in_one_form_or_refused(string key, string value, string? expected)
    {
        string? parsed = null;
        Assert.Equal(
            expected is null, Record.Exception(() => parsed = TagOverride.Parse(key, [value]).Values[0]) is FormatException);
        Assert.Equal(expected, parsed);
    }

    private static AlbumMetadata Metadata(JsonObject release, TableOfContents toc) => new(
        Listing.Of(
            Assert.Single(
                Candidate.FindAll([MusicBrainzParser.ParseRelease(Encoding.UTF8.GetBytes(release.ToJsonString()))], toc)), toc),
                []);
}
