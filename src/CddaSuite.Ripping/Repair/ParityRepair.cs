using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>What turns our audio into a CTDB entry's.</summary>
/// <param name="Match">The entry, as the mended audio matches it.</param>
/// <param name="Corrections">In order; none if the audio was the entry's already.</param>
internal sealed record RepairResult(DatabaseMatch Match, IReadOnlyList<SampleCorrection> Corrections);

/// <summary>What is already known about the damage. Wrong hints cost time, never correctness.</summary>
/// <param name="Doubtful">Sectors that are likely to be wrong: knowing them doubles what parity can mend.</param>
/// <param name="Shifts">Those of known pressings, for when the damage hides the shift.</param>
internal sealed record RepairHints(IEnumerable<SectorRange> Doubtful, IEnumerable<int> Shifts);

/// <summary>Mends audio with CTDB's Reed-Solomon parity. Downloads are kept between attempts. One attempt at a time.</summary>
internal sealed class ParityRepair(TableOfContents toc, CtdbClient client, IReadOnlyList<CtdbEntry> entries)
{
    /// <summary>How many entries are tried, from the highest confidence down.</summary>
    internal const int MaxEntries = 8;

    /// <summary>How many shifts are tried for an entry. Only silent or repeating audio suggests more than one.</summary>
    internal const int MaxShifts = 8;

    private readonly CtdbEntry[] _entries =
    [
        .. entries.Where(entry => entry is { ParityLink: not null, SyndromeCount: >= 2 })
            .OrderByDescending(entry => entry.Confidence)
            .Take(MaxEntries),
    ];

    private readonly Dictionary<CtdbEntry, ushort[][]> _downloads = [];
    private readonly HashSet<CtdbEntry> _unavailable = [];

    public bool CanRepair => _entries.Except(_unavailable).Any() && ChecksumRanges.CtdbWindow(toc).Length > 0;

    /// <summary>Why parity that might have helped could not be had, in words for the user.</summary>
    public string? DownloadFault { get; private set; }

    public Task<RepairResult?> TryAsync(IDiscAudio audio, CancellationToken cancellationToken) =>
        TryAsync(audio, new RepairHints([], []), cancellationToken);

    /// <summary>Null unless the mended audio has an entry's CRC. Reads the whole disc once, and again to confirm.</summary>
    public async Task<RepairResult?> TryAsync(IDiscAudio audio, RepairHints hints, CancellationToken cancellationToken)
    {
        if (!CanRepair)
        {
            return null;
        }

        var scan = new WindowScan(audio, ChecksumRanges.CtdbWindow(toc), _entries.Max(entry => entry.SyndromeCount));
        List<SectorRange> doubtful = SectorRange.Merge(hints.Doubtful);
        List<SectorRange>[] erasureChoices = doubtful.Count > 0 ? [[], doubtful] : [[]];
        foreach (CtdbEntry entry in _entries)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ushort[] firstColumn = [.. WindowScan.FirstColumnOf(entry).Take(entry.SyndromeCount)];
            IEnumerable<int> shown = scan.FindShifts(entry).OrderBy(Math.Abs).Take(MaxShifts);
            IEnumerable<WindowDecoder> decoders =
                from shift in shown.Union(hints.Shifts.Take(MaxShifts)).Union([0])
                from erasures in erasureChoices
                select new WindowDecoder(scan, shift, erasures);
            foreach (WindowDecoder decoder in decoders.Where(decoder => decoder.CanDecodeFirstColumn(firstColumn)))
            {
                List<SampleCorrection>? corrections = scan.Crcs[Shifts.Max + decoder.Shift] == entry.Crc32
                    ? []
                    : await MendAsync(entry, decoder, audio, cancellationToken).ConfigureAwait(false);
                if (corrections is not null)
                {
                    return new(
                        new DatabaseMatch(ChecksumKind.Ctdb, entry.Confidence, decoder.Shift, decoder.Window), corrections);
                }
            }
        }

        return null;
    }

    private async Task<List<SampleCorrection>?> MendAsync(
        CtdbEntry entry, WindowDecoder decoder, IDiscAudio audio, CancellationToken cancellationToken)
    {
        // Half of a large file mends most damage.
        for (int wanted = Math.Min(entry.SyndromeCount, WindowScan.ShiftFindingSyndromes); ; wanted = entry.SyndromeCount)
        {
            if (await DownloadAsync(entry, wanted, cancellationToken).ConfigureAwait(false) is not { } theirs)
            {
                return null;
            }

            if (decoder.Decode(theirs, audio, cancellationToken) is { Count: > 0 } corrections)
            {
                var crc = new CrcSum(decoder.Window);
                AudioScan.Run(new MendedAudio(audio, corrections), crc);
                if (crc.Value == entry.Crc32)
                {
                    return corrections;
                }
            }

            if (theirs.Length == entry.SyndromeCount)
            {
                return null;
            }
        }
    }

    private async Task<ushort[][]?> DownloadAsync(CtdbEntry entry, int count, CancellationToken cancellationToken)
    {
        if (_downloads.TryGetValue(entry, out ushort[][]? kept) && kept.Length >= count)
        {
            return kept;
        }

        if (_unavailable.Contains(entry))
        {
            return null;
        }

        LookupResult<ushort[][]> file = await client.FetchSyndromesAsync(entry, count, cancellationToken).ConfigureAwait(false);
        if (file.Value is { } syndromes
            && syndromes.Zip(WindowScan.FirstColumnOf(entry)).All(pair => pair.First[0] == pair.Second))
        {
            return _downloads[entry] = syndromes;
        }

        _unavailable.Add(entry);
        DownloadFault = file.Reason ?? (file.Value is null ? "the parity file is missing" : "the parity file is of another disc");
        return null;
    }
}
