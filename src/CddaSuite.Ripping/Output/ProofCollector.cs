using System.Runtime.CompilerServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>A track's audio is settled, and is about to be encoded.</summary>
internal sealed record TrackSettledMessage(TrackProof Proof) : Message;

/// <summary>Runs a prover, and holds each track's proof for whoever waits for it.</summary>
/// <param name="tracks">The tracks to prove.</param>
/// <param name="keepsSilence">Whether a silent track 0 is wanted too, because the user named it.</param>
internal sealed class ProofCollector(IReadOnlyList<Track> tracks, bool keepsSilence)
{
    private readonly Dictionary<int, TaskCompletionSource<TrackProof?>> _proofs = tracks.ToDictionary(
        track => track.Number, _ => new TaskCompletionSource<TrackProof?>(TaskCreationOptions.RunContinuationsAsynchronously));

    /// <summary>Null for a track 0 that is left out. If the prover fails, this never ends.</summary>
    public Task<TrackProof?> OfTrack(int number) => _proofs[number].Task;

    /// <summary>The proofs of the tracks that are kept, in the order in which they are settled.</summary>
    public async IAsyncEnumerable<TrackProof> AsSettledAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        IAsyncEnumerable<Task<TrackProof?>> settling = Task.WhenEach(_proofs.Values.Select(proof => proof.Task));
        await foreach (Task<TrackProof?> settled in settling.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            if (await settled.ConfigureAwait(false) is { } proof)
            {
                yield return proof;
            }
        }
    }

    /// <summary>Returns the proofs of the tracks that are kept, in the disc's order.</summary>
    public async Task<List<TrackProof>> RunAsync(IDiscProver prover, Action<Message> post, CancellationToken cancellationToken)
    {
        List<TrackProof> kept = [];
        await foreach (TrackProof proof in prover.ProveAsync(tracks, cancellationToken).ConfigureAwait(false))
        {
            // Many discs begin with a fraction of a second of silence, which is a pregap and no hidden track.
            bool isKept = proof is not { Track.Number: 0, IsSilent: true } || keepsSilence;
            _proofs[proof.Track.Number].SetResult(isKept ? proof : null);
            if (isKept)
            {
                kept.Add(proof);
                post(new TrackSettledMessage(proof));
            }
            else if (proof.Verdict == Verdict.Suspect)
            {
                post(new WarningMessage("What could be read before the first track is silent, and is left out."));
            }
        }

        _proofs.GetValueOrDefault(0)?.TrySetResult(null);
        if (tracks.FirstOrDefault(track => !OfTrack(track.Number).IsCompleted) is { } missing)
        {
            throw new InvalidOperationException($"The prover ended without a word on track {missing.Number}.");
        }

        return kept.Count > 0
            ? [.. kept.OrderBy(proof => proof.Track.Number)]
            : throw new CddaException(ErrorCodes.Unsupported, "This drive cannot read track 0. Try another drive.");
    }
}
