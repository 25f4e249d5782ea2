namespace CddaSuite.Cli;

/// <summary>
/// How far a stage has come, and its pace over the last few seconds: a drive speeds up outwards and slows at a scratch.
/// </summary>
internal sealed class StageMeter(string stage, TimeProvider time)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(250);

    private readonly List<(long Timestamp, long Done)> _history = [];
    private long _done;
    private long _total;

    public string Stage => stage;

    public double Fraction => _total <= 0 ? 0 : Math.Clamp((double)_done / _total, 0, 1);

    public long Remaining => Math.Max(0, _total - _done);

    /// <summary>Null until there is enough to go by. What a resumed rip had at its first report does not count.</summary>
    public double? SectorsPerSecond =>
        _history is [var (since, done), _, ..] ? (_done - done) / time.GetElapsedTime(since).TotalSeconds : null;

    public void Advance(long done, long total)
    {
        if (done < _done)
        {
            _history.Clear();
        }

        (_done, _total) = (done, total);
        if (_history.Count == 0 || time.GetElapsedTime(_history[^1].Timestamp) >= Step)
        {
            _history.Add((time.GetTimestamp(), done));
        }

        while (_history.Count > 2 && time.GetElapsedTime(_history[0].Timestamp) > Window)
        {
            _history.RemoveAt(0);
        }
    }
}
