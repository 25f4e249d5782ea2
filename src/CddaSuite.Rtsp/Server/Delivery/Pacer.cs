using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>The one thread that sends all audio. It wakes every tick while there are streams, and sleeps otherwise.</summary>
internal sealed class Pacer
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    /// <summary>A send costs much the same whatever its size, so a busy server sends further ahead, less often.</summary>
    private const int ListenersPerExtraTick = 16, MaxExtraTicks = 4;

    private readonly object _gate = new();
    private readonly List<RtpStream> _joining = [];
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _stopping;

    public Pacer(PipelineClock clock, TimeSpan byeDelay)
    {
        (Clock, ByeDelay) = (clock, byeDelay);
        new Thread(Run) { Name = "RTP pacer", IsBackground = true }.Start();
    }

    public PipelineClock Clock { get; }

    public TimeSpan ByeDelay { get; }

    /// <summary>Visits a stream until its <see cref="RtpStream.Visit"/> returns false.</summary>
    public void Add(RtpStream stream)
    {
        lock (_gate)
        {
            _joining.Add(stream);
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>Completes once the last stream has ended.</summary>
    public Task StopAsync()
    {
        lock (_gate)
        {
            _stopping = true;
            Monitor.Pulse(_gate);
        }

        return _stopped.Task;
    }

    private void Run()
    {
        List<RtpStream> streams = [];
        var batch = new PacketBatch();
        int listeners = 0;
        while (TakeJoining(streams))
        {
            TimeSpan began = Clock.Now, lead = Tick * (1 + Math.Min(listeners / ListenersPerExtraTick, MaxExtraTicks));
            int kept = listeners = 0;
            for (int index = 0; index < streams.Count; index++)
            {
                RtpStream stream = streams[index];
                if (stream.DueAt > began + Tick || stream.Visit(lead, batch))
                {
                    streams[kept++] = stream;
                    listeners += stream.LinkCount;
                }
            }

            streams.RemoveRange(kept, streams.Count - kept);
            Thread.Sleep(Math.Max(1, (int)(began + Tick - Clock.Now).TotalMilliseconds));
        }

        _stopped.SetResult();
    }

    private bool TakeJoining(List<RtpStream> streams)
    {
        lock (_gate)
        {
            while (streams.Count + _joining.Count == 0 && !_stopping)
            {
                Monitor.Wait(_gate);
            }

            streams.AddRange(_joining);
            _joining.Clear();
            return streams.Count > 0;
        }
    }
}
