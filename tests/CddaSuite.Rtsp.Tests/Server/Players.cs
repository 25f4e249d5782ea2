namespace CddaSuite.Rtsp.Tests;

/// <summary>Captures a URL with ffmpeg, mpv or GStreamer's rtspsrc, each of which must end by itself.</summary>
internal static class Players
{
    /// <param name="player">ffmpeg, mpv or rtspsrc.</param>
    /// <param name="transport">tcp, udp or http.</param>
    /// <param name="url">What to play.</param>
    /// <param name="options">In the player's own words.</param>
    public static async Task<byte[]> CaptureAsync(string player, string transport, string url, params string[] options)
    {
        using var folder = new TemporaryFolder();
        string file = folder["capture.raw"];
        ToolResult result = await (player switch
        {
            "ffmpeg" => Tool.RunAsync(
                "ffmpeg", ["-nostdin", "-v", "error", "-rtsp_transport", transport, .. options, "-i", url, "-f", "s16le", file]),
            "mpv" => Tool.RunAsync("mpv",
            [
                "--no-config", "--load-scripts=no", "--ytdl=no", "--osc=no", $"--rtsp-transport={transport}", "--ao=pcm",
                "--ao-pcm-waveheader=no", "--audio-format=s16", $"--ao-pcm-file={file}", .. options, url,
            ]),
            _ => Tool.RunAsync("gst-launch-1.0", ["-q", .. RtspsrcPipeline(transport, url, file, options)]),
        });

        // gst-launch may fail to send its own TEARDOWN after a whole capture, so it is judged by its file.
        Assert.True(File.Exists(file)
            && (result.ExitCode == 0 || player == "rtspsrc"), $"{player}, {transport}: {result.Error}{result.Output}");
        return await File.ReadAllBytesAsync(file);
    }

    /// <summary>
    /// Packets are timed by RTP time alone: by arrival, a busy machine can push the last ones past the range's end.
    /// </summary>
    public static string[] RtspsrcPipeline(string transport, string url, string file, params string[] options) =>
    [
        "rtspsrc", "name=source", $"location={url}", $"protocols={(transport == "http" ? "tcp+http" : transport)}",
        "buffer-mode=none", "timeout=0", .. options,
        "!", "rtpL16depay", "!", "audioconvert", "!", "audio/x-raw,format=S16LE", "!", "filesink",
            $"location={file.Replace('\\', '/')}",
    ];
}
