using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Cli;

/// <summary>What each key does to a playing pipeline.</summary>
internal sealed class PlayerKeys(AudioPipeline pipeline)
{
    /// <summary>As on a CD player, "previous" this far into a track goes to the track's own start.</summary>
    private const int RestartSamples = 3 * CdAudio.SampleRate;

    public static string Hint(bool isLive) => isLive
        ? "space mute   n p track (every room)   q quit"
        : "space pause   ← → 10 s   ↓ ↑ 1 min   n p track   q quit";

    /// <summary>False if the key means quit.</summary>
    public async Task<bool> PressAsync(ConsoleKeyInfo key, PlayerView view)
    {
        switch (key.Key)
        {
            case ConsoleKey.Q or ConsoleKey.Escape:
                return false;
            case ConsoleKey.Spacebar or ConsoleKey.MediaPlay:
                await pipeline.SetStateAsync(view.IsPaused ? State.Playing : State.Paused);
                break;
            case ConsoleKey.LeftArrow or ConsoleKey.RightArrow:
                Skip(view, key.Key == ConsoleKey.LeftArrow ? -10 : 10);
                break;
            case ConsoleKey.DownArrow or ConsoleKey.UpArrow:
                Skip(view, key.Key == ConsoleKey.DownArrow ? -60 : 60);
                break;
            case ConsoleKey.N or ConsoleKey.PageDown or ConsoleKey.MediaNext:
                ChangeTrack(view, view.Track + 1, step: 1);
                break;
            case ConsoleKey.P or ConsoleKey.PageUp or ConsoleKey.MediaPrevious:
                bool restarts = view.Position - view.TrackStart > RestartSamples || view.Track == view.Tracks?.Start;
                ChangeTrack(view, restarts ? view.Track : view.Track - 1, step: -1);
                break;
        }

        return true;
    }

    private void Skip(PlayerView view, int seconds)
    {
        long target = Math.Max(view.Position + ((long)seconds * CdAudio.SampleRate), 0);
        if (!view.IsLive && target < view.Length)
        {
            pipeline.Seek(new Seek(Position.Sample(target)));
        }
    }

    // A data track in the way refuses the seek, and is stepped over.
    private void ChangeTrack(PlayerView view, int? track, int step)
    {
        while (track >= view.Tracks?.Start && track <= view.Tracks?.Stop && !pipeline.Seek(new Seek(Position.Track(track.Value))))
        {
            track += step;
        }
    }
}
