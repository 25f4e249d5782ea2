using System.CommandLine;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Cli;

internal sealed class PlayCommand : CddaCommand
{
    private const int MaxDelayMilliseconds = 5000;

    private readonly SourceFactory _discs = new(SourceUse.Play);
    private readonly RtspArguments _rtsp = new();
    private readonly PlayRange _range = new();

    private readonly Argument<string?> _source = new("source")
    {
        Description = "A drive, an image, demo:, a cdda:// URI or an rtsp:// URL; by default, --device or the drive with a disc",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Write a WAV file (or the format of its extension), or with - raw s16le to standard output",
        HelpName = "file|-",
    };

    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the output file if it exists" };

    private readonly SettingOption<string> _speakers = new("play.speakers", "--speakers")
    {
        Description = "The sound device: an ALSA name, or part of a Windows output's name",
        HelpName = "name",
    };

    private readonly Option<int?> _delay = new SettingOption<int?>("play.delay", "--delay")
    {
        Description = "How late this room's amplifier or wireless speaker is, to keep it in step on /live",
        HelpName = "ms",
    }.Within(-MaxDelayMilliseconds, MaxDelayMilliseconds);

    private readonly SettingOption<bool> _deEmphasis = new("play.deemphasis", "--deemphasis")
    {
        Description = "Undo the treble boost of tracks that a disc or image flags as pre-emphasised",
    };

    public PlayCommand()
        : base("play", "Play a disc, an image or an RTSP stream, gapless")
    {
        Add(_source);
        foreach (Option option in (Option[])
            [.. _range.Options, _output, _overwrite, _speakers, _delay, _deEmphasis, .. _rtsp.Options, .. _discs.Options])
        {
            Add(option);
        }

        Examples =
        [
            new("cdda play demo:", "Hear the built-in disc"),
            new("cdda play album.cue --track 3 --start 1:30", "Start in the middle of a track"),
            new("cdda play rtsp://den:8554/live", "Play in step with other rooms"),
            new("cdda play rtsp://den:8554/disc -o disc.wav", "Capture a stream, bit for bit"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        Sink sink = CreateSink(context);
        Source source = CreateSource(context, sink);
        await using var pipeline = new AudioPipeline(source, context.Get(_deEmphasis) ? [new DeEmphasisFilter(), sink] : [sink]);
        pipeline.Bus.Posted += context.Terminal.Show;
        var player = new Player(pipeline, isCapture: sink is not SpeakerSink);
        await source.SetStateAsync(State.Paused, cancellationToken);
        _range.Apply(context, source);
        await player.RunAsync(context.Terminal, cancellationToken);
        if (context.IsJson)
        {
            context.Json.Write(writer =>
            {
                writer.WriteStartObject();
                writer.WriteNumber("position", Math.Round(CdAudio.ToTime(player.Position).TotalSeconds, 6));
                writer.WriteNumber("concealedSamples", player.ConcealedSamples);
                writer.WriteString("file", (sink as FileSink)?.Path);
                writer.WriteEndObject();
            });
        }

        if (player.ConcealedSamples == 0)
        {
            return ExitStatus.Done;
        }

        context.Terminal.Warn(
            $"{player.ConcealedSamples} samples were lost or unreadable, so the audio was not exactly the disc's.");
        return sink is SpeakerSink ? ExitStatus.Done : ExitStatus.Doubtful;
    }

    private static CddaException Wrong(string message) => new(ErrorCodes.Usage, message);

    private Source CreateSource(CommandContext context, Sink sink)
    {
        string? name = context.Get(_source) ?? context.Device;
        if (RtspArguments.IsUrl(name))
        {
            return _rtsp.CreateSource(context, name);
        }

        // A URI's track is the whole stream, as it is in GStreamer; otherwise the disc plays on to its end.
        CddaBaseSrc disc = _discs.Create(context, name, quiet: true, confirmed: sink is FileSink);
        disc.Mode = disc.Track is null ? CddaMode.Continuous : CddaMode.Normal;
        disc.IncludeHiddenTrack = _range.StartsAtHiddenTrack(context);

        // Short buffers keep the position on display, and the sound after a seek, prompt.
        disc.SectorsPerBuffer = sink is SpeakerSink ? 4 : disc.SectorsPerBuffer;
        return disc;
    }

    private Sink CreateSink(CommandContext context) => context.Get(_output) switch
    {
        null =>
            new SpeakerSink { Device = context.Get(_speakers), ExtraDelay = TimeSpan.FromMilliseconds(context.Get(_delay) ?? 0) },
        "" => throw Wrong("--output is empty. Name a file, or - for standard output."),
        "-" when context.IsJson => throw Wrong("--json and --output - both need standard output. Leave one out."),
        "-" when !Console.IsOutputRedirected => throw Wrong("--output - would write audio to the terminal. Pipe or redirect it."),
        "-" => new StandardOutputSink(),
        var path when Directory.Exists(path)
            || (!OperatingSystem.IsWindows() && path.StartsWith("/dev/", StringComparison.Ordinal)
            && !Path.HasExtension(path)) => throw Wrong($"{path} is not a file. Name one, or - for standard output."),
        var path => new FileSink(path, Path.HasExtension(path) ? FileFormats.Parse(Path.GetExtension(path)) : FileFormat.Wav)
        {
            Overwrite = context.Get(_overwrite),
        },
    };
}
