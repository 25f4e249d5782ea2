using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>
/// <c>REM CDDA_TRACK_V1 number AUDIO|DATA lba sectors session</c>. Disc IDs count data tracks and tracks that were not
/// ripped, but cue commands can describe only what files hold; as remarks, these trouble no player or burner.
/// </summary>
internal static class DiscTrackRemark
{
    public const string Prefix = "CDDA_TRACK_V";
    private const string Word = Prefix + "1";

    public static string Format(Track track) => string.Create(
        CultureInfo.InvariantCulture,
        $"REM {Word} {track.Number:D2} {(track.IsAudio ? "AUDIO" : "DATA")} {track.Start} {track.SectorCount} {track.Session}");

    public static Track Parse(string word, string[] values, int line, SheetDiagnostics diagnostics)
    {
        if (word != Word)
        {
            throw diagnostics.Error(
                line, "a newer version of CddaSuite wrote this sheet. Upgrade to read it.", ErrorCodes.Unsupported);
        }

        return values.Select(SheetTime.Number).ToArray() is [int number, null, int start, int sectors, int session]
            && values[1].ToUpperInvariant() is ("AUDIO" or "DATA") and var kind
            ? new Track(number, new(start), sectors) { Session = session, Control = kind == "DATA" ? TrackControl.Data : default }
            : throw diagnostics.Error(
                line, $"{Word} needs a number, AUDIO or DATA, an LBA, a length and a session. Correct the line.");
    }
}
