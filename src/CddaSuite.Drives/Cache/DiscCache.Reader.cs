using System.Diagnostics;
using System.Runtime.ExceptionServices;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

// The drive thread's side: plan a read, make it with the lock released, enter it.
internal sealed partial class DiscCache
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>After a kill, the subchannel of at most this many sectors is lost.</summary>
    private const int SubchannelSaveSectors = 750;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly CacheProgress _progress;
    private TimeSpan _recoveryTime;
    private TimeSpan _progressDue;
    private TimeSpan? _readingSince;
    private TimeSpan? _lastFailureAt;
    private int _unsavedSubchannel;
    private bool _isIdle;

    /// <summary>Sectors asked of the drive, for whatever reason.</summary>
    public long SectorsRead { get; private set; }

    public bool UsedC2 { get; private set; }

    /// <summary>Whether nothing is left that the reader has been asked and allowed to do.</summary>
    public bool IsIdle => Inspect((_, _) => _isIdle);

    /// <summary>Makes one read; false if there was none to make.</summary>
    public bool Step()
    {
        try
        {
            if (Plan() is not { } request)
            {
                return false;
            }

            if (request.Order.Purpose == Need.None && _facts.DropsCache == true && _drive.TryDropCache(request.Range.Start))
            {
                Steer((_, _) => _driveCache.Dropped());
                return true;
            }

            Enter(request, _reader.Read(request));
            return true;
        }
        catch (Exception error)
        {
            Fail(error);
            return false;
        }
    }

    /// <summary>Stops all reading. What is in the spool can still be had; whoever waits for more gets the error.</summary>
    public void Fail(Exception error)
    {
        lock (_gate)
        {
            _failure ??= ExceptionDispatchInfo.Capture(error);
            try
            {
                SaveSubchannel();
            }
            catch (CddaException)
            {
                // Probably the same full disk; the first error is the one to report.
            }
        }

        Announce();
    }

    private SectorReader.Request? Plan()
    {
        lock (_gate)
        {
            _readingSince = null;
            if (_failure is not null || _isIdle)
            {
                return null;
            }

            int maxCount = _reader.MaxOrderSectors;
            _planner.IsAligning = _reader.IsAligning;
            ReadOrder? order = _listeners.Pick(_table, _planner.Head, _clock.Elapsed) is { } urgent
                ? _planner.FirstRead(urgent, maxCount)
                : _planner.Next(maxCount);
            if (order is { } chosen)
            {
                _readingSince = _clock.Elapsed;
                return _reader.Prepare(chosen, _planner.Rounds);
            }

            _isIdle = true;
            SaveSubchannel();
        }

        _source.Post(Inspect((_, _) => _progress.Now()));
        Announce();
        return null;
    }

    private void Enter(SectorReader.Request request, ReadStatus status)
    {
        TimeSpan now = _clock.Elapsed;
        lock (_gate)
        {
            ThrowIfFailed();
            int next = _reader.Record(request, status);
            _planner.MoveTo(next, request.Order.Purpose);
            if (_reader.HasLostItsPlace)
            {
                _planner.RequireFlush();
            }

            _progress.Add(request.Order.Purpose, Math.Clamp(next - request.Order.Range.Start.Lba, 0, request.Order.Range.Count));
            SectorsRead += request.Range.Count;
            if (status == ReadStatus.Ok)
            {
                UsedC2 = _reader.Batch.HasC2;
                _subchannel.Add(request.Range with { Count = _reader.Batch.Count }, _reader.Batch);
                _unsavedSubchannel += request.Order.Purpose == Need.First ? _reader.Batch.Count : 0;
            }
            else
            {
                _lastFailureAt = now;
            }

            if (status != ReadStatus.Ok || request.Order.Purpose is not (Need.First or Need.Confirm))
            {
                SpendOnRecovery(now - _readingSince.GetValueOrDefault());
            }

            if (_unsavedSubchannel >= SubchannelSaveSectors)
            {
                SaveSubchannel();
            }

            _journal?.Save(_table);
        }

        if (now >= _progressDue)
        {
            _progressDue = now + ProgressInterval;
            _source.Post(Inspect((_, _) => _progress.Now()));
        }

        Announce();
    }

    private void SpendOnRecovery(TimeSpan time)
    {
        _recoveryTime += time;
        if (_recoveryTime > _budget.MaxTime && !_table.RecoveryIsOver && _table.Find(Need.Retry) is not null)
        {
            Warn("The time allowed for recovery is spent, so damaged places are not read again.");
            _table.EndRecovery();
        }
    }

    private void SaveSubchannel()
    {
        if (_unsavedSubchannel > 0)
        {
            _unsavedSubchannel = 0;
            _journal?.SaveSubchannel(_subchannel.Save());
        }
    }
}
