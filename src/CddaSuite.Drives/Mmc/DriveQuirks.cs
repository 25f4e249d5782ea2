namespace CddaSuite.Drives;

/// <summary>
/// What to do differently for drives whose name contains <paramref name="Match"/>. Null leaves a choice automatic.
/// </summary>
internal sealed record DriveQuirks(string Match)
{
    private static readonly DriveQuirks[] BuiltIn =
    [
        new("GH22LS51") { C2 = C2Form.BlockAndPointers }, // Fails reads that ask for the pointers alone.
        new("DRW-24D5MT") { C2 = C2Form.None }, // Fails reads that ask for C2 in either form.
        new("CRD-8480C") { C2 = C2Form.None }, // Leaves the end of each transfer blank when C2 is asked for.
    ];

    /// <summary>The only form of C2 to ask for, whatever the drive claims.</summary>
    public C2Form? C2 { get; init; }

    /// <summary>The only form of subchannel to ask for.</summary>
    public SubchannelForm? Subchannel { get; init; }

    public int? MaxTransferBytes { get; init; }

    /// <summary>False for a drive that hangs on, or garbles, the full table of contents.</summary>
    public bool? FullToc { get; init; }

    /// <summary>False for a drive that hangs when asked for CD-Text.</summary>
    public bool? CdText { get; init; }

    /// <summary>All that applies to a drive; later entries win, and the user's come last.</summary>
    public static DriveQuirks For(DriveIdentity drive, IEnumerable<DriveQuirks> overrides) => BuiltIn.Concat(overrides)
        .Where(entry => Squeezed(drive.Name).Contains(Squeezed(entry.Match), StringComparison.OrdinalIgnoreCase))
        .Aggregate(new DriveQuirks(drive.Name), (sum, entry) => sum with
        {
            C2 = entry.C2 ?? sum.C2,
            Subchannel = entry.Subchannel ?? sum.Subchannel,
            MaxTransferBytes = entry.MaxTransferBytes ?? sum.MaxTransferBytes,
            FullToc = entry.FullToc ?? sum.FullToc,
            CdText = entry.CdText ?? sum.CdText,
        });

    // Programs differ in how they pad the names that people copy from them.
    private static string Squeezed(string name) => name.Replace(" ", "");
}
