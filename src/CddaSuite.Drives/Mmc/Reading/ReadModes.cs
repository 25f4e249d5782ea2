namespace CddaSuite.Drives;

/// <summary>The read modes that a drive has not yet failed in, best first. Plain audio always remains.</summary>
internal sealed class ReadModes
{
    private readonly List<ReadMode> _usable;

    public ReadModes(DriveCapabilities capabilities, DriveQuirks quirks)
    {
        C2Form[] c2Forms = quirks.C2 is { } c2 ? [c2] : capabilities.C2 ? [C2Form.Pointers, C2Form.BlockAndPointers] : [];

        // Raw comes first because it always carries the CRC.
        SubchannelForm[] qForms = quirks.Subchannel is { } q ? [q] : [SubchannelForm.Raw, SubchannelForm.Formatted];
        IEnumerable<ReadMode> modes =
        [
            .. c2Forms.SelectMany(c2 => qForms.Select(q => new ReadMode(c2, q))),
            .. qForms.Select(q => new ReadMode(C2Form.None, q)),
            .. c2Forms.Select(c2 => new ReadMode(c2, SubchannelForm.None)),
        ];
        _usable = [.. modes.Where(mode => mode != ReadMode.Plain).Distinct(), ReadMode.Plain];
    }

    public bool WantC2 { get; set; } = true;

    public bool WantSubchannel { get; set; } = true;

    public IEnumerable<ReadMode> Candidates => _usable.Where(mode => (WantC2 || !mode.HasC2) && (WantSubchannel || !mode.HasQ));

    public ReadMode Current => Candidates.First();

    public void Drop(Predicate<ReadMode> broken) => _usable.RemoveAll(mode => mode != ReadMode.Plain && broken(mode));
}
