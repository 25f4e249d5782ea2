using System.Runtime.CompilerServices;
using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

/// <summary>Proves the tracks of a <see cref="NoiseSource"/> when, and as, a test says.</summary>
internal sealed class ScriptedProver(params int[] suspect) : IDiscProver
{
    public Func<Track, Task> Before { get; init; } = _ => Task.CompletedTask;

    public int? WrongCrcOf { get; init; }

    /// <summary>Called once the files are delivered; throwing here is as good as being killed there.</summary>
    public Action OnComplete { get; init; } = () => { };

    public bool IsComplete { get; private set; }

    public DiscProof Summary { get; } = new();

    public async IAsyncEnumerable<TrackProof> ProveAsync(
        IReadOnlyList<Track> tracks, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        foreach (Track track in tracks)
        {
            await Before(track).WaitAsync(cancellationToken);
            uint crc = ReferenceDatabases.Crc32(NoiseSource.Audio(track.Start.FirstSample, track.SampleCount));
            yield return new TrackProof(
                track, suspect.Contains(track.Number) ? Verdict.Suspect : Verdict.Consistent,
                new(track.Number == WrongCrcOf ? ~crc : crc, 0, 0));
        }
    }

    public void Complete()
    {
        IsComplete = true;
        OnComplete();
    }
}
