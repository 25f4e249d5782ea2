namespace CddaSuite.Ripping;

/// <summary>A finished rip.</summary>
public sealed class RipResult
{
    internal RipResult(RipReport report, string reportPath) => (Report, ReportPath) = (report, reportPath);

    /// <summary>The full path of the album's folder, which holds the reports.</summary>
    public string Folder => Path.GetDirectoryName(ReportPath)!;

    /// <summary>The full path of the JSON report, which has the details. The log and the page lie beside it.</summary>
    public string ReportPath { get; }

    /// <summary>In the disc's order.</summary>
    public IReadOnlyList<RippedTrack> Tracks =>
        field ??= [.. Report.Tracks.Select(track => new RippedTrack(track.Number, track.Verdict, track.Files))];

    /// <summary>
    /// Whether a track is <see cref="Verdict.Suspect"/> or <see cref="Verdict.Mismatch"/>. The same rip can then be run again.
    /// </summary>
    public bool IsDoubtful => Report.IsDoubtful;

    /// <summary>Whether these files were already there, whole and undoubted, so that nothing was written.</summary>
    public bool WasAlreadyRipped { get; internal init; }

    internal RipReport Report { get; }
}

/// <summary>One track of a <see cref="RipResult"/>.</summary>
public sealed class RippedTrack
{
    internal RippedTrack(int number, Verdict verdict, IReadOnlyList<string> files) =>
        (Number, Verdict, Files) = (number, verdict, files);

    /// <summary>The disc's own number; 0 for audio hidden before the first track.</summary>
    public int Number { get; }

    /// <summary>How far the audio can be trusted.</summary>
    public Verdict Verdict { get; }

    /// <summary>The full path of the file that holds it, for each format.</summary>
    public IReadOnlyList<string> Files { get; }
}
