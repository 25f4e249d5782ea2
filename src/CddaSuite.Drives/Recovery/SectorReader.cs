using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Carries out read orders and enters their outcome. <see cref="Read"/> uses the drive and no shared state;
/// <see cref="Prepare"/> and <see cref="Record"/> run under the cache's lock.
/// </summary>
internal sealed class SectorReader
{
    /// <summary>Some drives retry for minutes in the lead-out.</summary>
    private static readonly TimeSpan OverreadTimeout = TimeSpan.FromSeconds(5);

    /// <summary>Tries at an unread sector on a drive that slips: past a gap, nothing can be placed exactly.</summary>
    private const int BridgingAttempts = 12;

    private const int MaxRealignments = 16;

    /// <summary>A C2 detector that flags nine in ten of its first sectors is broken, whatever the disc is like.</summary>
    private const int C2TrialSectors = 300;

    private readonly CdDrive _drive;
    private readonly SectorTable _table;
    private readonly Action<string> _warn;
    private readonly VoteRecorder _votes;
    private readonly GapRecorder _gaps;
    private readonly SlipCorrector _slips;
    private readonly DriveCacheModel _driveCache;
    private readonly SpeedTrial _speedTrial = new();
    private readonly HashSet<int> _tears = [];
    private bool[] _flags = [];
    private bool _isSlow;
    private int _realignments;
    private (int Read, int Flagged) _c2Trial;

    public SectorReader(
        CdDrive drive,
        TableOfContents toc,
        SectorTable table,
        Spool spool,
        DriveCacheModel driveCache,
        RecoveryBudget budget,
        Action<string> warn)
    {
        (_drive, _table, _driveCache, _warn) = (drive, table, driveCache, warn);
        var scrutiny = new Scrutiny(table, budget);
        _gaps = new GapRecorder(table, spool, scrutiny, toc);
        _votes = new VoteRecorder(table, spool, driveCache, _gaps, scrutiny);
        _slips = new SlipCorrector(table, spool);
        IsAligning = drive.Capabilities.AccurateStream == false;
    }

    /// <summary>Whether reads overlap, because the drive says or has shown that it slips.</summary>
    public bool IsAligning { get; private set; }

    /// <summary>Whether the last read, on a drive that slips, broke off where the next will need an overlap.</summary>
    public bool HasLostItsPlace { get; private set; }

    public int MaxOrderSectors => Math.Max(1, _drive.MaxSectorsPerRead - (IsAligning ? SlipCorrector.Overhead : 0));

    /// <summary>The last read, as the drive gave it.</summary>
    public SectorBatch Batch { get; } = new();

    public Request Prepare(ReadOrder order, int round) => new(
        order,
        IsAligning && order.Purpose != Need.None ? _slips.Overlap(order.Range) : order.Range,
        Slow: order.Purpose == Need.Retry && _speedTrial.IsSlowRound(round),
        _table.IsInExtent(order.Range.Start.Lba) ? null : OverreadTimeout);

    public ReadStatus Read(Request request)
    {
        if (request.Slow != _isSlow)
        {
            _isSlow = request.Slow;
            _drive.SetSpeed(_isSlow ? SpeedTrial.SlowSpeed : null);
        }

        return _drive.ReadAudio(request.Range, Batch, request.Timeout);
    }

    /// <summary>Enters what <see cref="Read"/> brought, and returns the sector to go on from.</summary>
    public int Record(Request request, ReadStatus status)
    {
        SectorRange wanted = request.Order.Range, delivered = request.Range with { Count = Batch.Count };
        HasLostItsPlace = false;
        if (status != ReadStatus.Ok || (IsAligning && Batch.FollowsFailure))
        {
            return Fail(request, status);
        }

        if (IsAligning && request.Order.Purpose == Need.None)
        {
            _table.Update(
                delivered, sector => _driveCache.Touch(sector) with { Marks = sector.Marks & ~SectorMarks.InFailedRead });
            return delivered.End.Lba;
        }

        ReadOnlySpan<uint> audio = MemoryMarshal.Cast<byte, uint>(Batch.Audio);
        ReadOnlySpan<bool> flags = Flags();
        if (!IsAligning && _slips.HasSlipped(delivered, audio))
        {
            _warn("The drive does not keep its place between reads. Reading again, with overlaps.");
            IsAligning = true;
            _table.Where(_table.Bounds, sector => !sector.IsConfirmed).ForEach(_votes.Forget);
            return _table.Bounds.Start.Lba;
        }

        wanted = wanted.Intersect(
            IsAligning && delivered.Count < request.Range.Count ? delivered with { Count = delivered.Count - 1 } : delivered);
        if (IsAligning && !Align(request, delivered, wanted, ref audio, ref flags, out int next))
        {
            return next;
        }

        Sector before = _table[wanted.Start.Lba - 1];
        bool adrift = IsAligning && (before.IsGap || before.Has(SectorMarks.Adrift));
        _table.Update(
            adrift ? wanted : default,
            sector => sector.HasAudio ? sector : sector with { Marks = sector.Marks | SectorMarks.Adrift });
        (int reads, int bad) = _votes.Record(wanted.Start, audio, flags);
        _speedTrial.Add(request.Slow, reads, bad);
        return DistrustsC2() ? _table.Bounds.Start.Lba : wanted.End.Lba;
    }

    private bool Align(
        Request request,
        SectorRange delivered,
        SectorRange wanted,
        ref ReadOnlySpan<uint> audio,
        ref ReadOnlySpan<bool> flags,
        out int next)
    {
        next = wanted.Start.Lba;
        if (wanted.Count == 0)
        {
            // The drive has just lowered its transfer size; if even that leaves no room for an overlap, it cannot be read.
            next = _drive.MaxSectorsPerRead > SlipCorrector.Overhead ? next : Fail(request, ReadStatus.Unreadable);
            return false;
        }

        if (_slips.Measure(delivered, audio, out int? tornAt) is { } slip)
        {
            // The overlap is no vote, but it renews its sectors in a cache that evicts by use.
            _table.Update(delivered, sector => _driveCache.IsCold(sector) ? sector : _driveCache.Touch(sector));
            (audio, flags) =
                _slips.Extract(wanted, audio, flags, ((wanted.Start - delivered.Start) * CdAudio.SamplesPerSector) + slip);
            return true;
        }

        _table.Update(delivered, sector => sector.Reads > 0 ? _driveCache.Touch(sector) : sector);

        // Counting it as a failure is what bounds the tries. Audio that is adrift is expected not to fit.
        next = Fail(request, ReadStatus.Unreadable);
        if (tornAt is { } tear
            && _table.Where(delivered, sector => sector.Has(SectorMarks.Adrift)).Count == 0
            && !_tears.Add(tear))
        {
            // Two reads disagree with the spool in the same place, so it is the spool that has dropped or doubled samples.
            var rest = SectorRange.Between(new SectorAddress(tear) - SlipCorrector.Overhead, _table.ExtentOf(tear).End);
            _tears.Clear();
            if (++_realignments <= MaxRealignments)
            {
                _votes.Forget(rest);
            }
            else
            {
                _table.Mark(rest, SectorMarks.Adrift);
            }
        }

        return false;
    }

    private int Fail(Request request, ReadStatus status)
    {
        SectorRange range = request.Order.Range;
        if (request.Order.Purpose == Need.Retry && range.Count == 1)
        {
            _speedTrial.Add(request.Slow, reads: 1, bad: 1);
        }

        bool isAnchored = IsAligning
            && _table[range.Start.Lba - 1] is { HasAudio: true } before
            && !before.Has(SectorMarks.Adrift);
        HasLostItsPlace = isAnchored && request.Order.Purpose != Need.None;
        _gaps.Record(range, status, firstAttempts: isAnchored ? BridgingAttempts : 1);
        return range.Count > 1 || _table.NeedOf(range.Start.Lba) == Need.First ? range.Start.Lba : range.End.Lba;
    }

    /// <summary>C2 has a bit for each byte, first byte in the high bit (MMC-3, READ CD), so a nibble for each sample.</summary>
    private ReadOnlySpan<bool> Flags()
    {
        int length = 0;
        for (int index = 0; Batch.HasC2 && index < Batch.Count; index++)
        {
            ReadOnlySpan<byte> c2 = Batch.C2(index);
            bool flagged = c2.ContainsAnyExcept((byte)0);
            _c2Trial = _c2Trial.Read < C2TrialSectors ? (_c2Trial.Read + 1, _c2Trial.Flagged + (flagged ? 1 : 0)) : _c2Trial;
            if (flagged && length == 0)
            {
                length = Batch.Count * CdAudio.SamplesPerSector;
                _flags = _flags.Length < length ? new bool[length] : _flags;
                Array.Clear(_flags);
            }

            for (int sample = 0; flagged && sample < CdAudio.SamplesPerSector; sample++)
            {
                _flags[(index * CdAudio.SamplesPerSector) + sample] = (c2[sample / 2] & (sample % 2 == 0 ? 0xF0 : 0x0F)) != 0;
            }
        }

        return _flags.AsSpan(0, length);
    }

    private bool DistrustsC2()
    {
        if (_c2Trial.Read < C2TrialSectors || _c2Trial.Flagged * 10 < C2TrialSectors * 9 || !_drive.UseC2)
        {
            return false;
        }

        _warn("The drive flags nearly every sector as damaged, so its C2 pointers are ignored. Reads are compared instead.");
        _drive.UseC2 = false;
        _table.Where(_table.Bounds, sector => sector.Scrutiny > 0).ForEach(_votes.Forget);
        return true;
    }

    /// <summary>An order as it goes to the drive.</summary>
    internal readonly record struct Request(ReadOrder Order, SectorRange Range, bool Slow, TimeSpan? Timeout);
}
