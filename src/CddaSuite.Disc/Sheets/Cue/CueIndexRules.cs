namespace CddaSuite.Disc;

/// <summary>Leaves every track with an INDEX 01, and the indexes of each file in order, or says which line prevents it.</summary>
internal static class CueIndexRules
{
    public static void Apply(CueSheet sheet, SheetDiagnostics diagnostics)
    {
        if (sheet.Tracks.Count == 0)
        {
            throw diagnostics.Error(0, "there is no TRACK in it. Check that it is a cue sheet.");
        }

        (CueIndex Index, CueTrack Track)? last = null;
        foreach (CueTrack track in sheet.Tracks)
        {
            List<CueIndex> indexes = track.Indexes;
            if (indexes is [] or [{ Number: > 1 }, ..])
            {
                throw diagnostics.Error(track.Line, $"track {track.Number} has no INDEX 01. Add one to say where it starts.");
            }

            if (indexes is [var only] && only.Number == 0)
            {
                indexes[0] = only with { Number = 1 };
                if (track.IsAudio)
                {
                    diagnostics.Warn(
                        "no-start", only.Line, $"track {track.Number} has no INDEX 01, so it starts at its INDEX 00.");
                }
                else
                {
                    // EAC notes only where a data track's two-second pregap begins.
                    track.Pregap = Math.Max(track.Pregap, SectorAddress.MsfOrigin);
                }
            }

            if (indexes[0] is { Number: 0, Position: 0 } gap
                && last is { Track.IsAudio: true } && last.Value.Index.File == gap.File)
            {
                diagnostics.Warn(
                    "zero-gap", gap.Line, "INDEX 00 00:00:00 lies before the previous track, so it was taken for no pregap.");
                indexes.RemoveAt(0);
            }

            foreach (CueIndex index in indexes)
            {
                // A data track takes no room in an audio file, and a pregap may be empty.
                if (last is var (before, owner) && before.File == index.File
                    && index.Position < before.Position + (before.Number > 0 && owner.IsAudio ? 1 : 0)
                    && (track.IsAudio || index.File.Kind != SheetFileKind.Audio))
                {
                    throw diagnostics.Error(
                        index.Line,
                        $"{SheetTime.Format(index.Position)} is not after the index on line {before.Line}. "
                        + "Correct the time, or add the missing FILE line.");
                }

                last = (index, track);
            }
        }
    }
}
