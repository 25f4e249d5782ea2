using System.Runtime.InteropServices;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public sealed class RipperTests : IDisposable
{
    private static readonly TableOfContents Toc = RipBench.Titled(150, 120, 90);

    private readonly RipBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task Several_formats_come_from_one_read_and_each_has_a_playlist()
    {
        RipResult result = await _bench.RipAsync(
            new NoiseSource(Toc), _bench.Options with { Formats = [FileFormat.Aac, FileFormat.Alac], Tracks = [2] });

        Assert.Equal(
            ["02 - T2 (2).m4a", "02 - T2.m4a", "B (aac).m3u8", "B.cue", "B.html", "B.json", "B.log", "B.m3u8"],
            _bench.Folder.Files().Select(path => path["A/B/".Length..]));
        Assert.Equal(NoiseSource.Audio(150 * 588, 120 * 588), await DecodeAsync(result.Tracks[0].Files[1]));
        Assert.Contains("\"02 - T2 (2).m4a\"", File.ReadAllText(_bench.Folder["A/B/B.cue"]));
        Assert.Equal("#EXTM3U\n#EXTINF:2,A - T2\n02 - T2.m4a\n", File.ReadAllText(_bench.Folder["A/B/B (aac).m3u8"]));
    }

    [Fact]
    public async Task Album_gain_is_written_only_for_the_whole_disc()
    {
        TagList whole = TagReader.Read((await _bench.RipAsync(new NoiseSource(Toc))).Tracks[0].Files[0]).Tags;
        TagList part = TagReader.Read(
            (await _bench.RipAsync(
                new NoiseSource(Toc), _bench.Options with { Tracks = [1], Template = "{title}" })).Tracks[0].Files[0]).Tags;

        Assert.EndsWith(" dB", whole["replaygain_album_gain"]);
        Assert.Equal((whole["replaygain_track_gain"], null), (part["replaygain_track_gain"], part["replaygain_album_gain"]));
    }

    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, false, false)]
    [InlineData(true, true, true)]
    public async Task Track_0_is_kept_unless_it_is_silent_and_not_asked_for(bool isSilent, bool isAsked, bool isKept)
    {
        var disc = new SimulatedDisc(new([new Track(1, new(60), 100)])) { SilentEdgeSamples = isSilent ? 60 * 588 : 0 };

        RipResult result = await _bench.RipAsync(
            _bench.Drive(new(disc)), _bench.Options with { Tracks = isAsked ? [0, 1] : null, Mode = RipMode.Fast });

        Assert.Equal(isKept ? [0, 1] : [1], result.Tracks.Select(track => track.Number));
        Assert.Equal(
            isKept, _bench.Folder.Files().Any(path => path.EndsWith("00 - Hidden Track.flac", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Emphasis_that_only_the_subchannel_shows_is_tagged_or_undone(bool deEmphasis, bool singleFile)
    {
        var disc = new SimulatedDisc(
            Toc with { Tracks = [Toc.Tracks[0] with { Control = TrackControl.PreEmphasis }, .. Toc.Tracks.Skip(1)] })
        {
            Misprint = entry => entry with { Control = TrackControl.None },
        };

        RipResult result = await _bench.RipAsync(_bench.Drive(new(disc)),
            _bench.Options with { DeEmphasis = deEmphasis, SingleFile = singleFile, Mode = RipMode.Fast });

        byte[] pressed = disc.Read(Toc.Tracks[0].Sectors),
            written = (await DecodeAsync(result.Tracks[0].Files[0]))[..pressed.Length];
        Assert.Equal(ReferenceDatabases.Crc32(pressed), result.Report.Tracks[0].Crc32);
        Assert.Equal(deEmphasis ? ReferenceDatabases.Crc32(written) : null, result.Report.Tracks[0].DeEmphasizedCrc32);
        Assert.InRange(Energy(written) / Energy(pressed), deEmphasis ? 0.1 : 1, deEmphasis ? 0.4 : 1);
        Assert.Equal(deEmphasis ? null : "1", TagReader.Read(result.Tracks[0].Files[0]).Tags["pre_emphasis"]);
        Assert.Equal(!deEmphasis, File.ReadAllText(Path.ChangeExtension(result.ReportPath, ".cue")).Contains("FLAGS PRE"));
        Assert.True((await DecodeAsync(result.Tracks[2].Files[0])).AsSpan().EndsWith(disc.Read(Toc.Tracks[2].Sectors)));

        static double Energy(byte[] audio) =>
            MemoryMarshal.Cast<byte, short>(audio).ToArray().Sum(value => (double)value * value);
    }

    [Fact]
    public async Task A_barcode_that_is_read_with_the_audio_chooses_the_release()
    {
        TableOfContents toc = RipBench.Titled(400) with { Mcn = "0123456789012" };
        _bench.Answer = call => MadeUpRelease.Answer(
            call, MadeUpRelease.For(toc, 1), MadeUpRelease.For(toc, 2, "Mine").With("barcode", "123456789012"));

        RipResult result =
            await _bench.RipAsync(_bench.Drive(new(new SimulatedDisc(toc))), _bench.Options with { Mode = RipMode.Fast });

        Assert.Equal("Mine", result.Report.Disc.Title);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Encoding_goes_on_while_a_track_is_unproven_and_a_question_is_unanswered(bool singleFile)
    {
        var source = new NoiseSource(RipBench.Titled(1500, 90));
        var encoded = new TaskCompletionSource();
        source.Bus.Posted += message => _ = message is ProgressMessage { Stage: AlbumEncoder.Stage } && encoded.TrySetResult();
        _bench.Answer = call =>
            MadeUpRelease.Answer(call, MadeUpRelease.For(source.Toc, 1), MadeUpRelease.For(source.Toc, 2, "Second"));
        ReleaseQuestion ask = async (candidates, _, token) =>
        {
            await encoded.Task.WaitAsync(token);
            return candidates[1];
        };

        RipResult result = await _bench.RipAsync(
            source,
            _bench.Options with { SingleFile = singleFile, Metadata = new() { Ask = ask } },
            new ScriptedProver { Before = track => track.Number == 2 ? encoded.Task : Task.CompletedTask });

        Assert.Equal("Second", result.Report.Disc.Title);
    }

    [Fact]
    public async Task Audio_that_is_not_what_was_proven_is_never_saved()
    {
        var error = await Assert.ThrowsAsync<CddaException>(
            () => _bench.RipAsync(new NoiseSource(Toc), prover: new ScriptedProver { WrongCrcOf = 2 }));

        Assert.Contains("track 2 changed after it was checked", error.Message);
        Assert.Empty(Directory.GetFileSystemEntries(_bench.Folder.Path));
    }

    [Theory]
    [InlineData(AlbumEncoder.Stage)]
    [InlineData(AlbumWriter.Stage)]
    public async Task Cancelling_leaves_nothing_and_keeps_what_was_read(string stage)
    {
        using var cancellation = new CancellationTokenSource();
        (var source, var prover) = (new NoiseSource(Toc), new ScriptedProver());
        source.Bus.Posted += message =>
            _ = message is ProgressMessage progress && progress.Stage == stage ? cancellation.CancelAsync() : null;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => _bench.RipAsync(source, prover: prover, token: cancellation.Token));

        Assert.Empty(Directory.GetFileSystemEntries(_bench.Folder.Path));
        Assert.False(prover.IsComplete);
    }

    [Theory]
    [InlineData("404", "does not know this disc")]
    [InlineData("503", "unreachable: it answered HTTP 503")]
    [InlineData("loop", "unreachable: it redirects more than")]
    [InlineData("stall", "timed out")]
    [InlineData("cut", "unreachable: its reply was cut off")]
    [InlineData("half", "unreachable: its reply is malformed")]
    public async Task A_failing_service_leaves_a_finished_rip_and_a_true_message(string fault, string message)
    {
        string reply = MadeUpRelease.DiscReply(MadeUpRelease.For(Toc));
        _bench.Services = fault == "stall" ? _bench.Services with { Silence = TimeSpan.FromMilliseconds(1) } : _bench.Services;
        _bench.Answer = call => fault switch
        {
            "503" => new HttpAnswer(503),
            "loop" => HttpAnswer.Redirect(call.Target),
            "stall" => HttpAnswer.Stall,
            "cut" => HttpAnswer.Ok(reply) with { CutAfter = 50 },
            "half" => HttpAnswer.Ok(reply[..50]),
            _ => null,
        };

        RipResult result = await _bench.RipAsync(new NoiseSource(Toc), _bench.Options with { Mode = RipMode.Fast });

        Assert.Equal((3, "B"), (result.Tracks.Count, result.Report.Disc.Title));
        Assert.Contains(message, Assert.Single(_bench.Told, text => text.StartsWith("MusicBrainz", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_redirected_reply_is_used_and_then_answers_from_the_cache()
    {
        using var cache = new TemporaryFolder();
        _bench.Services = _bench.Services with { CacheFolder = cache.Path };
        _bench.Answer = call => call.Target.EndsWith("&moved", StringComparison.Ordinal) || !call.Path.Contains("ws/2")
            ? MadeUpRelease.Answer(call, MadeUpRelease.For(Toc))
            : HttpAnswer.Redirect(call.Target + "&moved", 301);
        await _bench.RipAsync(new NoiseSource(Toc));
        int calls = _bench.Calls.Count(call => call.Path.Contains("ws/2"));

        RipResult again = await _bench.RipAsync(new NoiseSource(Toc), _bench.Options with { Overwrite = true });

        Assert.Equal(("The Album", calls), (again.Report.Disc.Title, _bench.Calls.Count(call => call.Path.Contains("ws/2"))));
    }

    [Theory]
    [InlineData("1,3-5, 4", new[] { 1, 3, 4, 5 })]
    [InlineData("0", new[] { 0 })]
    [InlineData("5-3", null)]
    [InlineData("1,", null)]
    [InlineData("1-2000000000", null)]
    public void A_list_of_tracks_is_read_or_refused(string text, int[]? expected)
    {
        int[]? parsed = null;
        Assert.Equal(expected is null,
            Record.Exception(() => parsed = TrackSelection.Parse(text)) is CddaException { Code: ErrorCodes.Usage });
        Assert.Equal(expected, parsed);
    }

    private static async Task<byte[]> DecodeAsync(string path) =>
        (await Tool.RunAsync("ffmpeg", "-v", "error", "-i", path, "-map", "0:a", "-f", "s16le", "-")).Succeeded().Bytes;
}
