namespace CddaSuite.Fuzz;

/// <summary>A parser, and the code that first uses its result.</summary>
/// <param name="Name">Also that of its folder in the corpus.</param>
/// <param name="Accepts">Refuses by giving false or throwing <see cref="CddaException"/>. Any other exception is a fault.</param>
/// <param name="Code">Folders or files of the product, whose string literals become the fuzzer's dictionary.</param>
internal sealed record Target(string Name, Func<byte[], bool> Accepts, params string[] Code)
{
    /// <summary>All that one run may allocate, garbage included: a thousand times the fuzzer's longest input.</summary>
    public const int MaxAllocatedBytes = 64 << 20;

    public static Target[] All { get; } =
    [
        new("rtsp", RtspTargets.Messages, "Rtsp/Messages"),
        new("rtsp-headers", RtspTargets.Headers, "Rtsp/Messages/Headers", "Rtsp/Authentication", "Rtsp/Server/Media"),
        new("tunnel", RtspTargets.Tunnel),
        new("sdp", RtspTargets.Sdp, "Rtsp/Sdp", "Rtsp/Messages/Headers"),
        new("rtp", RtspTargets.Packets),
        new("cue", SheetTargets.Cue, "Disc/Sheets/Cue"),
        new("toc", SheetTargets.Toc, "Disc/Sheets/Toc"),
        new("sheet-encoding", SheetTargets.Decode),
        new("drive-replies", DriveTargets.Replies),
        new("cd-text", DriveTargets.Text),
        new("subchannel", DriveTargets.Subchannel),
        new("flac", AudioTargets.AudioFile, "Audio/Files/Container.cs"),
        new("flac-frame", AudioTargets.FlacFrame),
        new("wav-aiff", AudioTargets.AudioFile, "Audio/Files/Pcm"),
        new("tags", AudioTargets.Tags, "Audio/Tagging", "Disc/Sheets/Cue"),
        new("accuraterip", ServiceTargets.AccurateRip),
        new("ctdb", ServiceTargets.Ctdb, "Lookup/Ctdb"),
        new("cddb", ServiceTargets.Cddb, "Lookup/Cddb"),
        new("musicbrainz", JsonEdits.Before(ServiceTargets.MusicBrainz), "Lookup/MusicBrainz", "Lookup/CoverArt"),
        new("journal", JournalTargets.Sectors),
        new("journal-subchannel", JournalTargets.Subchannel),
        new("output-journal", JsonEdits.Before(JournalTargets.Output), "Ripping/Output/OutputJournal.cs"),
        new("station-journal", JsonEdits.Before(JournalTargets.Station), "Ripping/Station/StationJournal.cs"),
        new("report", JsonEdits.Before(ReportTargets.Report), "Ripping/Reports/ReportFiles.cs"),
        new("ripper-log", ReportTargets.OtherLog),
    ];

    /// <summary>The paths of <see cref="Code"/> from the checkout's root.</summary>
    public IEnumerable<string> Sources => Code.Select(path => $"src/CddaSuite.{path}");

    public static Target Named(string name) =>
        Array.Find(All, target => target.Name == name) ?? throw new ArgumentException($"There is no target '{name}'.");

    /// <summary>Whether the input was accepted. It throws at a fault.</summary>
    public bool Run(byte[] input)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool accepted = Succeeds(() => Accepts(input));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return allocated <= MaxAllocatedBytes
            ? accepted
            : throw new InsufficientMemoryException($"{input.Length} bytes of input took {allocated >> 20} MiB.");
    }

    /// <summary>Runs one of several parsers of an input, so that its refusal does not keep the others from running.</summary>
    public static bool Succeeds(Func<bool> parse)
    {
        try
        {
            return parse();
        }
        catch (CddaException error) when (error.InnerException is not OutOfMemoryException)
        {
            return false;
        }
    }
}
