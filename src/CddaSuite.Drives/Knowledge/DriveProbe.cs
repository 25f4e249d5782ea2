using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Measures a drive with the disc that is in it. Each measurement gives null where it cannot be sure in time.</summary>
internal sealed class DriveProbe(CdDrive drive, TableOfContents toc, TimeProvider time, CancellationToken cancellationToken)
{
    public static readonly TimeSpan CacheDeadline = TimeSpan.FromSeconds(90);
    public static readonly TimeSpan C2Deadline = TimeSpan.FromSeconds(20);
    public static readonly TimeSpan OverreadDeadline = TimeSpan.FromSeconds(5);

    /// <summary>No sled moves and settles faster; a drive that seems to is an emulation, whose timing says nothing.</summary>
    private static readonly TimeSpan FastestSeek = TimeSpan.FromMilliseconds(15);

    /// <summary>Getting back to a sector takes the disc a good part of a turn, which is 6 ms even at 52x.</summary>
    private static readonly TimeSpan SlowestHit = TimeSpan.FromMilliseconds(6);

    /// <summary>A busy machine makes a hit look like a miss, never the reverse, so a miss must be seen this often.</summary>
    private const int Trials = 3;

    private const int QuickAnswerTries = 16;
    private const int C2Places = 8;

    private readonly SectorRange _audio = toc.AudioExtents().MaxBy(extent => extent.Count);
    private readonly SectorBatch _batch = new();
    private long _started;

    /// <summary>Everything but the offset, which takes a database.</summary>
    public DriveFacts Run()
    {
        (int? cacheSectors, bool? dropsCache) = MeasureCache();
        return new DriveFacts
        {
            CacheSectors = cacheSectors,
            DropsCache = dropsCache,
            HasC2 = MeasureC2(),
            ReadsLeadIn = _audio.Start.Lba == 0 ? Reaches(_audio.Start - 1) : null,
            ReadsLeadOut = toc.Tracks.Any(track => track.Start == _audio.End) ? null : Reaches(_audio.End),
        };
    }

    /// <summary>
    /// How many sectors after one can be read before the drive has forgotten it, and whether FUA makes it forget.
    /// </summary>
    private (int? Sectors, bool? DropsCache) MeasureCache()
    {
        _started = time.GetTimestamp();
        SectorAddress mark = _audio.Start + Math.Min(CdAudio.SectorsPerSecond, _audio.Count / 4);
        int room = Math.Min(KnownDrives.MaxCacheSectors, _audio.End - mark - 2);
        TimeSpan? seek = Time(_audio.End - 1) is null ? null : Time(mark);
        if (!(seek >= FastestSeek))
        {
            return (null, null);
        }

        TimeSpan threshold = seek.Value / 4 < SlowestHit ? seek.Value / 4 : SlowestHit;

        // Over a slow link even a hit would pass for a miss, and the drive would seem to have no cache.
        if (!Enumerable.Range(1, QuickAnswerTries).Any(ahead => Time(mark + ahead) < threshold))
        {
            return (null, null);
        }

        for (int distance = 0; distance <= room; distance = distance < room ? Math.Min(
            room, Math.Max(64, distance * 3 / 2)) : room + 1)
        {
            switch (Forgets(mark, threshold, () => Read(new SectorRange(mark + 1, distance))))
            {
                case null:
                    return (null, null);
                case true:
                    // At another address, as in a rip: a drive may forget only the sector that the command names.
                    return (distance,
                        distance == 0 ? null : Forgets(mark, threshold, () => drive.TryDropCache(_audio.End - 1)) ?? false);
            }
        }

        return (null, null);
    }

    /// <summary>Whether the drive gives C2 pointers with the same audio as without, and does not flag everything.</summary>
    private bool? MeasureC2()
    {
        _started = time.GetTimestamp();
        bool offered = drive.UseC2;
        int sound = 0, tried = 0;
        for (int place = 1; offered && place <= C2Places && !IsPast(C2Deadline); place++)
        {
            var range = new SectorRange(_audio.Start + (int)((long)_audio.Count * place / (C2Places + 1)), 1);
            drive.UseC2 = false;
            byte[]? plain = drive.ReadRun(range);
            drive.UseC2 = true;
            if (plain is not null)
            {
                bool flagsNothing = drive.ReadAudio(range, _batch) == ReadStatus.Ok
                    && _batch.HasC2
                    && !_batch.C2(0).ContainsAnyExcept((byte)0);
                tried++;
                sound += flagsNothing && (drive.Capabilities.AccurateStream == false || _batch.Audio.SequenceEqual(plain))
                    ? 1
                    : 0;
            }
        }

        return !offered ? false : tried < C2Places / 2 ? null : sound * 2 >= tried;
    }

    private bool Reaches(SectorAddress sector)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return drive.ReadAudio(new SectorRange(sector, 1), _batch, OverreadDeadline) == ReadStatus.Ok;
    }

    private bool? Forgets(SectorAddress mark, TimeSpan threshold, Func<bool> between)
    {
        for (int trial = 0; trial < Trials; trial++)
        {
            // A far read first, so that the mark is new to the cache and not about to leave it.
            if (Time(_audio.End - 1) is null || Time(mark) is null || !between() || Time(mark) is not { } again)
            {
                return null;
            }

            if (again < threshold)
            {
                return false;
            }
        }

        return true;
    }

    private TimeSpan? Time(SectorAddress sector)
    {
        long start = time.GetTimestamp();
        return Read(new SectorRange(sector, 1)) ? time.GetElapsedTime(start) : null;
    }

    private bool Read(SectorRange range)
    {
        for (SectorAddress at = range.Start; at < range.End; at += _batch.Count)
        {
            if (IsPast(CacheDeadline)
                || drive.ReadAudio(
                    new SectorRange(at, Math.Min(range.End - at, drive.MaxSectorsPerRead)), _batch) != ReadStatus.Ok)
            {
                return false;
            }
        }

        return true;
    }

    private bool IsPast(TimeSpan deadline)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return time.GetElapsedTime(_started) > deadline;
    }
}
