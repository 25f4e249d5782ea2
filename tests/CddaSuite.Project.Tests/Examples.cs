using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using CddaSuite.Rtsp;

namespace CddaSuite.Project.Tests;

/// <summary>The code in the docs, word for word. What names a host or a fixed port is compiled and never run.</summary>
internal static class Examples
{
    public static async Task ReadTocAsync(CddaBaseSrc source, TextWriter output)
    {
        await source.OpenAsync();
        output.WriteLine(source.Ids.MusicBrainz);
        foreach (Track track in source.Toc.AudioTracks)
        {
            output.WriteLine($"{track.Number} {track.Duration:m\\:ss} {track.Tags[TagNames.Title]}");
        }
    }

    public static async Task RipAsync(CddaBaseSrc source, string folder, TextWriter output)
    {
        RipResult result = await new Ripper(source, new RipOptions { OutputFolder = folder, Tracks = [2], Offline = true }).RipAsync();
        foreach (RippedTrack track in result.Tracks)
        {
            output.WriteLine($"{track.Verdict}: {track.Files[0]}");
        }
    }

    public static async Task WriteFileAsync(CddaBaseSrc source, string path)
    {
        source.Track = 2;
        await using var pipeline = new AudioPipeline(source, new FileSink(path));
        await pipeline.RunAsync();
    }

    public static async Task SeekByTrackAsync(CddaBaseSrc source, Sink sink, TextWriter output)
    {
        source.Mode = CddaMode.Continuous;
        await using var pipeline = new AudioPipeline(source, sink);
        await pipeline.SetStateAsync(State.Paused);

        // Tracks 2 and 3: a stop is the first place that is not played.
        pipeline.Seek(new Seek(Position.Track(2)) { Stop = Position.Track(4) });
        if (pipeline.TryQuery(new SegmentQuery(Format.Time), out StreamRange playing))
        {
            output.WriteLine($"From {new TimeSpan(playing.Start)} to {new TimeSpan(playing.Stop)}");
        }

        await pipeline.RunAsync();
    }

    public static async Task ServeAsync(CddaBaseSrc source)
    {
        await using var server = new RtspServer(new RtspServerOptions { Port = 8554 });
        await source.OpenAsync();
        await server.SetSourceAsync(source);
        server.Start();
    }

    public static async Task ConvertAsync()
    {
        await using var pipeline = new AudioPipeline(
            new ImageSource { Device = "album.cue", Track = 3 },
            new DeEmphasisFilter(),
            new FileSink("03.flac") { Tags = TagList.Empty.With("genre", "Jazz") });
        await pipeline.RunAsync();
    }

    public static async Task ListenAsync()
    {
        await using var pipeline = new AudioPipeline(new RtspSource("rtsp://den:8554/live"), new SpeakerSink());
        await pipeline.RunAsync();
    }

    public static async Task CaptureAsync(Stream output)
    {
        await using RtspClient client = await RtspClient.ConnectAsync("rtsp://den:8554/disc", new() { Transport = RtspTransport.Udp });
        await client.PlayAsync();
        await client.SetParameterAsync("track", "3");
        while (await client.ReadAsync() is { } buffer)
        {
            await output.WriteAsync(buffer.Data);
        }
    }
}
