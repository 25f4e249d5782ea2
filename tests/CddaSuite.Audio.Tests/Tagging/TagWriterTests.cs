using System.Text.Json.Nodes;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class TagWriterTests : IDisposable
{
    private static readonly byte[] Audio = Signals.Make("music", 20_000);

    private static readonly TagList Tags = new(
    [
        new("title", "Þú & \"I\" / 夜 🎵"), new("artist", "AC/DC; Björk"), new("album", "Album"), new("albumartist", "Various"),
        new("artists", "AC/DC"), new("artists", "Björk"), new("tracknumber", "3"), new("tracktotal", "12"),
        new("discnumber", "2"),
        new("disctotal", "4"), new("date", "1997-09-22"), new("originaldate", "1980-07"),
        new("genre", "Rock"), new("composer", "C"),
        new("comment", "One\nTwo"), new("compilation", "1"), new("isrc", "GBAAA9900001"), new("label", "L"), new("media", "CD"),
        new("artistsort", "Sort"), new("discsubtitle", "Live"), new("barcode", "4006381333931"), new("releasestatus", "official"),
        new("musicbrainz_trackid", "recording-id"), new("musicbrainz_albumid", "album-id"), new("musicbrainz-discid", "disc-id"),
        new("replaygain_track_gain", "-7.50 dB"), new("replaygain_track_peak", "0.988000"),
    ]);

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<FileFormat> Formats => [.. Enum.GetValues<FileFormat>()];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Ffprobe_shows_the_tags_under_Picards_names_and_the_cover(FileFormat format)
    {
        CoverImage cover = await CoverAsync("mjpeg");

        string path = await AudioFiles.WriteAsync(_folder, format, Audio, Tags, cover);

        string[] names = format switch
        {
            FileFormat.Flac or FileFormat.Vorbis or FileFormat.Opus =>
            [
                "album_artist=Various", "track=3", "tracktotal=12", "totaltracks=12", "disc=2", "totaldiscs=4", "date=1997-09-22",
                "artists=AC/DC;Björk", "label=L", "musicbrainz_albumid=album-id",
                "musicbrainz_discid=disc-id", "isrc=GBAAA9900001",
            ],
            FileFormat.Aac or FileFormat.Alac =>
            [
                "album_artist=Various", "track=3/12", "disc=2/4", "date=1997-09-22", "sort_artist=Sort",
                "label=L", "isrc=GBAAA9900001",
                "musicbrainz album id=album-id", "musicbrainz track id=recording-id", "musicbrainz disc id=disc-id",
            ],
            FileFormat.WavPack =>
                ["album artist=Various", "track=3/12", "disc=2/4", "year=1997-09-22", "musicbrainz_albumstatus=official"],
            _ =>
            [
                "album_artist=Various", "track=3/12", "disc=2/4", "date=1997-09-22", "artist-sort=Sort",
                "publisher=L", "tsrc=GBAAA9900001",
                "musicbrainz album id=album-id", "musicbrainz album status=official", "tdor=1980-07", "tsst=Live",
            ],
        };
        HashSet<string> expected =
        [
            .. names, "title=Þú & \"I\" / 夜 🎵", "artist=AC/DC; Björk", "album=Album", "genre=Rock",
            "compilation=1", "barcode=4006381333931",
            format == FileFormat.Opus ? "r128_track_gain=-3200" : "replaygain_track_gain=-7.50 dB",
        ];
        Assert.Empty(expected.Except(await ProbeTagsAsync(path)));
        Assert.Equal(
            cover.Data.ToArray(), await AudioFiles.FfmpegAsync("-i", path, "-map", "0:v", "-c", "copy", "-f", "image2pipe", "-"));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Retagging_replaces_the_tags_and_keeps_the_cover_and_the_audio(FileFormat format)
    {
        CoverImage cover = await CoverAsync("png");
        string path = await AudioFiles.WriteAsync(_folder, format, Audio, Tags, cover);
        byte[] audio = await AudioFiles.DecodeByFfmpegAsync(path);
        TagList changed = Tags.With("title", new string('é', 70_000)).With("label").With("tracktotal")
            .With("artists", "A", "B", "C")
            .With("date", "2001").With("musicbrainz_trackid").With("discnumber", "1");
        Assert.Equal(Sorted(Tags), Sorted(TagReader.Read(path).Tags));

        TagWriter.Retag(path, changed, cover: null);

        FileTags read = TagReader.Read(path);
        Assert.Equal(Sorted(changed), Sorted(read.Tags));
        Assert.Equal(cover.Data.ToArray(), read.Cover!.Data.ToArray());
        Assert.Equal(audio, await AudioFiles.DecodeByFfmpegAsync(path));
        Assert.Single(_folder.Files());

        string[] Sorted(TagList tags) =>
        [
            .. (format == FileFormat.Opus ? ReplayGain.ForOpus(tags) : tags).With(AppleTagStore.GaplessName)
                .OrderBy(tag => tag.Name, StringComparer.Ordinal).Select(tag => $"{tag.Name}={tag.Value}"),
        ];
    }

    [Theory]
    [InlineData("mjpeg", "image/jpeg")]
    [InlineData("png", "image/png")]
    public async Task Metaflac_shows_one_front_cover_with_its_size_after_it_is_replaced(string codec, string mimeType)
    {
        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, Audio, Tags, await CoverAsync("gif"));

        TagWriter.Retag(path, Tags, await CoverAsync(codec));

        string listing = (await Tool.RunAsync("metaflac", "--list", "--block-type=PICTURE", path)).Succeeded().Output;
        Assert.Equal(
            ["type: 3 (Cover (front))", $"MIME type: {mimeType}", "description:", "width: 320", "height: 240", "depth: 24"],
            listing.Split('\n', StringSplitOptions.TrimEntries)[4..10]);
        Assert.Single(listing.Split("METADATA block", StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public async Task Retagging_keeps_other_pictures_and_follows_a_link()
    {
        File.WriteAllBytes(_folder["back.png"], (await CoverAsync("png")).Data.ToArray());
        string path = await AudioFiles.ByFlacAsync(
            _folder, Audio, "-T", "TRACKNUMBER=3/12", "--picture=4||||" + _folder["back.png"]);
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        File.CreateSymbolicLink(_folder["link"], path);

        TagWriter.Retag(_folder["link"], TagReader.Read(path).Tags.With("tracknumber", "4"), await CoverAsync("mjpeg"));

        string listing = (await Tool.RunAsync("metaflac", "--list", path)).Succeeded().Output;
        Assert.All(["Cover (back)", "Cover (front)", "TRACKNUMBER=4\n", "TRACKTOTAL=12"], part => Assert.Contains(part, listing));
    }

    [Theory]
    [InlineData("-f wav")]
    [InlineData("-f wav -seekable 0")]
    [InlineData("-f wav -rf64 always")]
    [InlineData("-f aiff -write_id3v2 1")]
    [InlineData("-f mp3 -id3v2_version 3 -write_id3v1 1")]
    public async Task Another_programs_file_is_retagged_with_its_audio_intact(string arguments)
    {
        string path = await AudioFiles.ByFfmpegAsync(
            _folder, Audio,
            ["-metadata", "title=Old", "-metadata", "album=Kept", "-metadata", "date=1999", .. arguments.Split(' ')]);
        byte[] audio = await AudioFiles.DecodeByFfmpegAsync(path);

        TagWriter.Retag(path, TagReader.Read(path).Tags.With("title", "Nëw").With("artist", "Who"), null);

        HashSet<string> shown = [.. await ProbeTagsAsync(path)];
        Assert.Superset(new HashSet<string> { "title=Nëw", "artist=Who", "album=Kept", "date=1999" }, shown);
        Assert.Equal(audio, await AudioFiles.DecodeByFfmpegAsync(path));
        Assert.Equal(-1, File.ReadAllBytes(path).IndexOf("Old"u8));
    }

    [Theory]
    [InlineData(FileFormat.Wav)]
    [InlineData(FileFormat.Aiff)]
    public async Task The_reference_FLAC_encoder_finds_no_fault_in_the_chunks(FileFormat format)
    {
        string path = await AudioFiles.WriteAsync(_folder, format, Audio, Tags);
        TagWriter.Retag(path, TagList.Empty.With("title", "Shorter"), null);

        ToolResult result = await Tool.RunAsync("flac", "--silent", "--keep-foreign-metadata", "-o", _folder["x.flac"], path);

        Assert.DoesNotContain("WARNING", result.Succeeded().Error);
        Assert.Equal(Audio, AudioFiles.Read(_folder["x.flac"]));
    }

    [Fact]
    public async Task Control_characters_become_spaces()
    {
        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Mp3, Audio, TagList.Empty.With("title", "a\0b\e[2Jc"));

        Assert.Contains("title=a b [2Jc", await ProbeTagsAsync(path));
    }

    [Theory]
    [InlineData("a=b", 1)]
    [InlineData("naïve", 1)]
    [InlineData("title", TagWriter.MaxCharacters)]
    public async Task A_tag_that_cannot_be_stored_is_refused_and_the_file_is_untouched(string name, int length)
    {
        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, Audio, Tags);
        byte[] before = File.ReadAllBytes(path);

        var error = Assert.Throws<CddaException>(() => TagWriter.Retag(path, Tags.With(name, new string('x', length)), null));

        Assert.Equal(ErrorCodes.Usage, error.Code);
        Assert.Equal(before, File.ReadAllBytes(path));
        Assert.Single(_folder.Files());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_mutated_file_is_retagged_or_refused(FileFormat format)
    {
        byte[] original = File.ReadAllBytes(await AudioFiles.WriteAsync(_folder, format, Audio[..8000], Tags));
        var random = new Random(4);
        for (int round = 0; round < 200; round++)
        {
            File.WriteAllBytes(_folder["mutant"], AudioFiles.Mutate(original, random));
            long allocated = GC.GetAllocatedBytesForCurrentThread();

            Exception? error = Record.Exception(
                () => TagWriter.Write(
                    _folder["mutant"], "mutant", TagReader.Read(_folder["mutant"]).Tags.With("title", "New"), null));

            Assert.True(error is null or CddaException, $"Round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 300_000_000);
            Assert.InRange(new FileInfo(_folder["mutant"]).Length, 0, 1_000_000);
        }
    }

    [Fact]
    public async Task Only_images_are_covers_and_no_damage_to_one_throws()
    {
        byte[] jpeg = (await CoverAsync("mjpeg")).Data.ToArray();
        var random = new Random(5);

        Assert.Null(CoverImage.TryCreate("<!doctype html><title>404 Not Found</title>"u8.ToArray()));
        Assert.Null(CoverImage.TryCreate((byte[])[.. jpeg, .. new byte[CoverImage.MaxBytes]]));
        Assert.All(
            Enumerable.Range(0, 2000),
            _ => Assert.True(CoverImage.TryCreate(AudioFiles.Mutate(jpeg, random)) is null or { Extension: ".jpg" }));
    }

    private static async Task<CoverImage> CoverAsync(string codec) => CoverImage.TryCreate(
        await AudioFiles.FfmpegAsync(
            "-f", "lavfi", "-i", "testsrc", "-frames:v", "1", "-c:v", codec, "-q:v", "1", "-f", "image2pipe", "-"))!;

    private static async Task<string[]> ProbeTagsAsync(string path)
    {
        JsonNode probe = await AudioFiles.ProbeAsync(path);
        return [.. new[] { probe["format"]!, probe["streams"]![0]! }.SelectMany(node => node["tags"]?.AsObject() ?? [])
            .Select(tag => $"{tag.Key.ToLowerInvariant()}={tag.Value}")];
    }
}
