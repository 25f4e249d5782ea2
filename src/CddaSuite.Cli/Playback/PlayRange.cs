using System.CommandLine;
using System.CommandLine.Parsing;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

/// <summary>The options of <c>play</c> that choose a part of the stream.</summary>
internal sealed class PlayRange
{
    private readonly Option<int?> _track = new Option<int?>("--track")
    {
        Description = "Start at this track; on /live, move every room to it",
        HelpName = "n",
    }.Within(0, TableOfContents.MaxTrackNumber);

    private readonly Option<long?> _start = new("--start")
    {
        Description = "Start this far into the stream, or into --track: 90, 1:30 or 1:02:03.5",
        HelpName = "time",
        CustomParser = ParseTime,
    };

    private readonly Option<long?> _length = new("--length")
    {
        Description = "Stop after this long",
        HelpName = "time",
        CustomParser = ParseTime,
    };

    public IEnumerable<Option> Options => [_track, _start, _length];

    /// <summary>
    /// The sample nearest to seconds, minutes:seconds or hours:minutes:seconds; null if the text is none of them.
    /// </summary>
    public static long? ToSamples(string time) => time.Split(':') switch
    {
        [var minutes, var seconds] =>
            WireText.ToInt(minutes) is { } count ? MediaRange.ParseNpt($"{count / 60}:{count % 60}:{seconds}") : null,
        _ => MediaRange.ParseNpt(time),
    };

    public bool StartsAtHiddenTrack(CommandContext context) => context.Get(_track) == 0;

    /// <summary>Seeks an open source.</summary>
    public void Apply(CommandContext context, Source source)
    {
        bool isLive = !source.TryQuery(new DurationQuery(Format.Sample), out _);
        if (isLive && context.Get(_start) > 0)
        {
            throw new CddaException(
                ErrorCodes.Usage, "A live stream has no place to start at. Leave out --start, or play /disc.");
        }

        if (context.Get(_track) is { } track && !source.Seek(new Seek(Position.Track(track))))
        {
            string remedy = source.TryQuery(new SeekingQuery(Format.Track), out StreamRange tracks)
                ? $"Choose an audio track from {Math.Max(tracks.Start, 1)} to {tracks.Stop}."
                : "This stream has no tracks; use --start.";
            throw new CddaException(ErrorCodes.Usage, $"There is no track {track} to play. {remedy}");
        }

        source.TryQuery(new PositionQuery(Format.Sample), out long origin);
        source.TryQuery(new DurationQuery(Format.Sample), out long end);
        long start = origin + (context.Get(_start) ?? 0);
        Position? stop = context.Get(_length) is { } length ? Position.Sample(start + length) : null;
        if ((start > origin || stop is not null)
            && ((!isLive && start >= end) || !source.Seek(new Seek(Position.Sample(start)) { Stop = stop })))
        {
            throw new CddaException(
                ErrorCodes.Usage, $"--start is past the end. Choose a time before {PlayerDisplay.Clock(end - origin)}.");
        }
    }

    private static long? ParseTime(ArgumentResult result)
    {
        long? samples = ToSamples(result.Tokens[0].Value);
        if (samples is null)
        {
            result.AddError($"'{result.Tokens[0].Value}' is not a time. Write it as 90, 1:30 or 1:02:03.5.");
        }

        return samples;
    }
}
