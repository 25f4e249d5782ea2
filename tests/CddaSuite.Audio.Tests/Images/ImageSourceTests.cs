using System.Text;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio.Tests;

public sealed class ImageSourceTests : IDisposable
{
    private const string TwoTracks = "TRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 00 00:00:20\nINDEX 01 00:00:30\n";

    private readonly TemporaryFolder _folder = new();
    private readonly List<string> _warnings = [];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("cdda", "1:0", "0000010271955", "Soft")]
    [InlineData("cdda_4_5", "4:0 5:150", null, null)]
    public async Task Published_images_give_libcdios_table_and_their_bytes(string name, string starts, string? mcn, string? title)
    {
        (TableOfContents toc, byte[] audio) = await PlayAsync(OutsideData.Find($"image/{name}.cue"));

        Assert.Equal(starts, string.Join(' ', toc.Tracks.Select(track => $"{track.Number}:{track.Start}")));
        Assert.Equal((302, mcn, title), (toc.LeadOut.Lba, toc.Mcn, toc.Tracks[0].Tags["title"]));
        Assert.All(toc.Tracks, track => Assert.Equal(TrackControl.CopyPermitted, track.Control));
        Assert.Equal(File.ReadAllBytes(OutsideData.Find($"image/{name}.bin")), audio);
    }

    [Theory]
    [InlineData("\"Album.bin\" BINARY", "ALBUM.BIN")]
    [InlineData("\"Album.wav\" WAVE", "album.flac")]
    [InlineData("\"Album.bin\" BINARY", "Album.wav")]
    [InlineData("\"Album.wav\" BINARY", "Album.wav")]
    [InlineData("My Album.aiff AIFF", "My Album.aiff")]
    [InlineData("\"C:\\Rips\\Vol. 1.wav\" WAVE", "Vol. 1.flac")]
    [InlineData("\"cd\\Album.wav\" WAVE", "CD/Album.wav")]
    [InlineData("\"Caf\u00E9.wav\" WAVE", "Cafe\u0301.wav")]
    [InlineData("\"\u3072\u309A.wav\" WAVE", "\u3074.flac")]
    [InlineData("\"CDImage.ape\" WAVE", "a.flac")]
    public async Task A_file_is_found_though_its_name_has_drifted(string named, string actual)
    {
        await StoreAsync(actual, Noise(0, 50));

        (TableOfContents toc, byte[] audio) = await PlayAsync(Write("a.cue", $"FILE {named}\n{TwoTracks}"));

        Assert.Equal((30, 10), (toc.Tracks[1].Start.Lba, toc.Tracks[1].Pregap));
        Assert.Equal(Noise(0, 50), audio);
    }

    [Theory]
    [InlineData("a.cue", "FILE a.bin MOTOROLA\n" + TwoTracks, true, 0)]
    [InlineData("a.cue", "FILE a.bin BINARY\nTRACK 01 CDG\nINDEX 01 00:00:00\nTRACK 02 CDG\nINDEX 01 00:00:30", false, 96)]
    [InlineData("a.toc", "TRACK AUDIO FILE \"a.bin\" 0 1000 FILE \"a.bin\" #4000 0", true, 0)]
    [InlineData(
        "a.toc", "TRACK AUDIO RW_RAW FILE \"a.bin\" SWAP 0 0:0:7 TRACK AUDIO RW_RAW FILE \"a.bin\" SWAP 0:0:7", false, 96)]
    public async Task Raw_files_are_read_in_their_byte_order_and_without_subchannel(
        string name, string sheet, bool bigEndian, int subchannel)
    {
        IEnumerable<byte> bytes = bigEndian ? Noise(0, 50).Chunk(2).SelectMany(pair => new[] { pair[1], pair[0] }) : Noise(0, 50);
        await StoreAsync(
            "a.bin", [.. bytes.Chunk(2352).SelectMany(sector => sector.Concat(Enumerable.Repeat((byte)0xFF, subchannel)))]);

        Assert.Equal(Noise(0, 50), (await PlayAsync(Write(name, sheet))).Audio);
    }

    [Fact]
    public async Task Gaps_and_a_short_last_sector_are_silence()
    {
        await StoreAsync("1.wav", Noise(0, 10)[..^400]);
        await StoreAsync("2.bin", Noise(10, 10));
        string sheet = Write(
            "a.cue",
            "FILE 1.wav WAVE\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nFILE 2.bin BINARY\nTRACK 2 AUDIO\nPREGAP 0:0:3\nINDEX 1 0:0:0");

        byte[] audio = (await PlayAsync(sheet)).Audio;

        Assert.Equal([.. Noise(0, 10)[..^400], .. new byte[400 + (3 * 2352)], .. Noise(10, 10)], audio);
        Assert.Contains("line 1: '1.wav' ends within a sector", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("--import-cuesheet-from=", null)]
    [InlineData("--set-tag-from-file=CUESHEET=", "First")]
    public async Task A_flac_file_can_carry_its_own_sheet(string option, string? title)
    {
        await StoreAsync("a.flac", Noise(0, 50));
        string sheet = Write(
            "sheet.txt",
            "CATALOG 0652637280326\nFILE \"x.wav\" WAVE\nTRACK 01 AUDIO\nTITLE \"First\"\nFLAGS PRE\n"
            + "ISRC GBAFL0700213\nINDEX 00 00:00:00\n"
            + "INDEX 01 00:00:05\nTRACK 02 AUDIO\nINDEX 00 00:00:20\nINDEX 01 00:00:30\nINDEX 02 00:00:40\n");
        (await Tool.RunAsync("metaflac", option + sheet, "--set-tag=ALBUM=Whole", _folder["a.flac"])).Succeeded();

        (TableOfContents toc, byte[] audio) = await PlayAsync(_folder["a.flac"]);

        Assert.Equal(("0652637280326", "Whole"), (toc.Mcn, toc.Tags["album"]));
        Assert.Equal(
            (5, true, "GBAFL0700213", title),
            (toc.Tracks[0].Start.Lba, toc.Tracks[0].HasPreEmphasis, toc.Tracks[0].Isrc, toc.Tracks[0].Tags["title"]));
        Assert.Equal((30, 10, 40), (toc.Tracks[1].Start.Lba, toc.Tracks[1].Pregap, toc.Tracks[1].Indexes.Single().Lba));
        Assert.Equal(Noise(0, 50), audio);
    }

    [Fact]
    public async Task A_cd_text_file_fills_in_titles()
    {
        await StoreAsync("a.bin", Noise(0, 50));
        File.Copy(OutsideData.Find("cdtext/cdtext.cdt"), _folder["text.cdt"]);

        TableOfContents toc = (await PlayAsync(Write("a.cue", $"CDTEXTFILE \"TEXT.CDT\"\nFILE a.bin BINARY\n{TwoTracks}"))).Toc;

        Assert.Equal(("Humpty Dumpty", 2), (toc.Tracks[1].Tags["title"], toc.CdText!.Blocks.Count));
    }

    [Fact]
    public async Task A_file_name_proves_the_code_page()
    {
        await StoreAsync("Я.bin", Noise(0, 50));
        File.WriteAllBytes(
            _folder["a.cue"],
            [.. "TITLE "u8, 0xDF, .. "\nFILE "u8, 0xDF, .. Encoding.ASCII.GetBytes($".bin BINARY\n{TwoTracks}")]);

        Assert.Equal("Я", (await PlayAsync(_folder["a.cue"])).Toc.Tags["album"]);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("../private.bin")]
    [InlineData("{0}/private.bin")]
    public async Task A_sheet_cannot_have_files_outside_its_folder_read_as_raw_audio(string name)
    {
        await StoreAsync("private.bin", Noise(0, 50));
        string sheet = Write("image/a.cue", $"FILE \"{name.Replace("{0}", _folder.Path)}\" BINARY\n{TwoTracks}");

        Assert.Equal(ErrorCodes.NotFound, (await Assert.ThrowsAsync<CddaException>(() => PlayAsync(sheet))).Code);
    }

    [Theory]
    [InlineData("gone.cue", "no such file")]
    [InlineData("a.wav", "it holds no cue sheet. Name 'a.cue' instead")]
    [InlineData("a.cue", "a.cue, line 1: 'twin.wav' could be 'TWIN.wav' or 'Twin.wav'")]
    [InlineData("pipe.cue", "is empty or is not an ordinary file")]
    [InlineData("piped.cue", "is empty or is not an ordinary file")]
    [InlineData("large.cue", "too large for a sheet")]
    [InlineData("a.toc", "a.toc, line 1: the file 'gone.wav' is missing")]
    public async Task What_cannot_be_read_is_refused_by_name(string device, string message)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs named pipes and names that differ only in case.");
        await StoreAsync("a.wav", Noise(0, 50));
        Array.ForEach(["TWIN.wav", "Twin.wav"], twin => File.Copy(_folder["a.wav"], _folder[twin]));
        (await Tool.RunAsync("mkfifo", _folder["pipe.cue"], _folder["pipe.bin"])).Succeeded();
        Write("a.cue", $"FILE twin.wav WAVE\n{TwoTracks}");
        Write("piped.cue", $"FILE pipe.bin BINARY\n{TwoTracks}");
        Write("large.cue", new string('\n', SheetText.MaxBytes + 1));
        Write("a.toc", "TRACK AUDIO FILE \"gone.wav\" 0 0:4:0");

        Assert.Contains(message, (await Assert.ThrowsAsync<CddaException>(() => PlayAsync(_folder[device]))).Message);
    }

    [Fact]
    public async Task A_file_that_shrinks_fails_instead_of_giving_silence()
    {
        await StoreAsync("a.bin", Noise(0, 50));
        await using var source = new ImageSource { Device = Write("a.cue", $"FILE a.bin BINARY\n{TwoTracks}") };
        await source.OpenAsync(Cancellation);
        await StoreAsync("a.bin", Noise(0, 5));

        Assert.Contains(
            "ends early", (await Assert.ThrowsAsync<CddaException>(() => CaptureSink.DrainAsync(source, Cancellation))).Message);
    }

    [Fact]
    public async Task Track_files_make_a_disc_that_listeners_can_share()
    {
        (int, string)[] files =
        [
            (0, await StoreAsync("0.wav", Noise(0, 7))),
            (1, await StoreAsync("1.flac", Noise(7, 40))),
            (2, await StoreAsync("2.wav", Noise(47, 9))),
        ];
        await using ImageSource source = ImageSource.FromTrackFiles(files, null);
        await source.OpenAsync(Cancellation);

        CaptureSink[] heard = await Task.WhenAll(Enumerable.Range(0, 3).Select(number =>
        {
            CddaBaseSrc share = source.Share();
            share.Track = number;
            return CaptureSink.DrainAsync(share, Cancellation);
        }));

        Assert.Equal([7, 47], source.Toc.Tracks.Select(track => track.Start.Lba));
        Assert.Equal(Noise(0, 56), heard.SelectMany(sink => sink.Audio));
        Assert.Equal([_folder["1.flac"]], source.Image.FilesOf(source.Toc.Tracks[0]));
    }

    [Fact]
    public async Task A_track_that_a_partial_rip_lacks_is_never_made_up()
    {
        var toc = new TableOfContents([new Track(1, new(0), 20), new Track(2, new(20), 30)]);
        await using ImageSource source = ImageSource.FromTrackFiles([(2, await StoreAsync("2.wav", Noise(20, 30)))], toc);
        await using ImageSource misnumbered = ImageSource.FromTrackFiles([(1, _folder["2.wav"])], toc);

        Assert.Contains(
            "does not hold track 1",
            (await Assert.ThrowsAsync<CddaException>(() => CaptureSink.DrainAsync(source, Cancellation))).Message);
        Assert.Contains(
            "would have 11760", (await Assert.ThrowsAsync<CddaException>(() => misnumbered.OpenAsync(Cancellation))).Message);
    }

    private static byte[] Noise(int sector, int count) => NoiseSource.Audio(sector * 588L, count * 588L);

    private string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_folder[name])!);
        File.WriteAllText(_folder[name], text);
        return _folder[name];
    }

    /// <summary>Saves audio as it is, or through the reference FLAC tool as the file's extension asks.</summary>
    private async Task<string> StoreAsync(string name, byte[] audio)
    {
        string path = Write(name, ""), flac = _folder["scratch"];
        File.WriteAllBytes(path, audio);
        if (!ImageFolder.IsRawFile(name))
        {
            string[] raw =
                ["--force-raw-format", "--endian=little", "--sign=signed", "--channels=2", "--bps=16", "--sample-rate=44100"];
            (await Tool.RunAsync("flac", ["-sf", .. raw, "-o", flac, path])).Succeeded();
            File.Copy(flac, path, overwrite: true);
            _ = Path.GetExtension(name) == ".flac" ? null : (await Tool.RunAsync("flac", "-sdf", "-o", path, flac)).Succeeded();
        }

        return path;
    }

    private async Task<(TableOfContents Toc, byte[] Audio)> PlayAsync(string device)
    {
        await using var source = new ImageSource { Device = device, Mode = CddaMode.Continuous, IncludeHiddenTrack = true };
        source.Bus.Posted += message => _warnings.AddRange(message is WarningMessage warning ? [warning.Text] : []);
        await source.OpenAsync(Cancellation);
        return (source.Toc, (await CaptureSink.DrainAsync(source, Cancellation)).Audio);
    }
}
