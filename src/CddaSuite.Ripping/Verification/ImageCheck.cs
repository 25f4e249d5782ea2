using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Gives verdicts on audio that cannot be read from its disc again: accurate, mismatch or unchecked.</summary>
/// <param name="toc">The disc.</param>
/// <param name="verifier">What the databases hold.</param>
/// <param name="audio">The audio.</param>
/// <param name="hasAudio">Whether the audio includes a track.</param>
internal sealed class ImageCheck(TableOfContents toc, DiscVerifier verifier, IDiscAudio audio, Func<Track, bool> hasAudio)
{
    /// <summary>Yields each track as soon as no other can change its verdict.</summary>
    public IEnumerable<TrackProof> Run(IEnumerable<Track> tracks)
    {
        bool isWhole = toc.AudioTracks.All(hasAudio);
        bool hasDiscCrc = isWhole && verifier.HasDiscOnlyEntries;
        List<Track> open = [];
        foreach (Track track in tracks)
        {
            open.Add(track);
            verifier.Check(track, audio);
            foreach (Track waiting in open.ToArray())
            {
                TrackCheck check = verifier.Review(waiting);
                if (check.Matches.Count > 0 || !(check.AwaitsCorroboration || (hasDiscCrc && InWindow(waiting))))
                {
                    open.Remove(waiting);
                    yield return Judge(waiting, check);
                }
            }
        }

        IReadOnlyList<DatabaseMatch> ofDisc = isWhole && open.Count > 0 ? verifier.CheckDisc(audio) : [];
        foreach (Track track in open)
        {
            TrackCheck check = verifier.Review(track, isFinal: true);
            yield return Judge(
                track, check.Matches.Count > 0 || !InWindow(track) ? check : check with { IsKnown = true, Matches = ofDisc });
        }
    }

    private bool InWindow(Track track) => ChecksumRanges.Ctdb(toc, track).Length > 0;

    private TrackProof Judge(Track track, TrackCheck check)
    {
        Verdict verdict = check.Matches.Count > 0 ? Verdict.Accurate
            : check.IsKnown && !NeedsAbsentNeighbour(track) ? Verdict.Mismatch
            : Verdict.Unchecked;
        return new(track, verdict, check) { IsSilent = check.IsSilent };
    }

    /// <summary>Whether every pressing that the databases have reaches into a track that a partial rip left out.</summary>
    private bool NeedsAbsentNeighbour(Track track) => !toc.AudioTracks.All(hasAudio)
        && verifier.FindShifts(track, audio) is { Count: > 0 } votes
        && votes.Select(vote => toc.FindTrack(track.Number + Math.Sign(vote.Shift)))
            .All(next => next is { Number: > 0, IsAudio: true } && !hasAudio(next));
}
