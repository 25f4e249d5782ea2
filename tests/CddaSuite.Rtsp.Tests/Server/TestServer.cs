using System.Diagnostics;
using System.Net;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using Microsoft.Extensions.Time.Testing;

namespace CddaSuite.Rtsp.Tests;

/// <summary>A server on loopback whose time-outs pass only when a test says so, however slow the machine is.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private TestServer(RtspServerOptions options, CddaBaseSrc source)
    {
        Server = new RtspServer(options with { Port = 0, Time = Time, Clock = Clock });
        Source = source;
    }

    public RtspServer Server { get; }

    public CddaBaseSrc Source { get; }

    public FakeTimeProvider Time { get; } = new();

    public HeldClock Clock { get; } = new();

    /// <summary>By default the disc has tracks of 20, 31 and 24 sectors: one second.</summary>
    public static async Task<TestServer> StartAsync(RtspServerOptions? options = null, CddaBaseSrc? source = null)
    {
        var test = new TestServer(options ?? new(), source ?? new NoiseSource(20, 31, 24));
        await test.Source.OpenAsync();
        await test.Server.SetSourceAsync(test.Source);
        test.Server.Start();
        return test;
    }

    /// <summary>The audio of some sectors of any <see cref="NoiseSource"/>.</summary>
    public static byte[] Sectors(int first, int count) => NoiseSource.Audio(first * 588L, count * 588L);

    public static async Task WaitUntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(10))
        {
            Assert.True(waited.Elapsed < ScriptedClient.Patience, "The condition never came to hold.");
        }
    }

    public string Url(string path, string scheme = "rtsp") => $"{scheme}://{Server.EndPoint}{path}";

    public Task<ScriptedClient> ConnectAsync(string version = "1.0", IPAddress? from = null) =>
        ScriptedClient.ConnectAsync(Server.EndPoint, version, from);

    /// <summary>Moves the held clock on, once the client has its first packet, and reads what has then fallen due.</summary>
    public async Task StepAsync(ScriptedClient client, int tenthsOfSecond)
    {
        await client.ReadUntilAsync(() => client.Packets.Count > 0);
        for (int step = 1; step <= tenthsOfSecond; step++)
        {
            Clock.Skip(TimeSpan.FromSeconds(0.1));
            await client.ReadUntilAsync(() => client.Packets.Count * 336 >= step * 4410);
        }
    }

    /// <summary>Lets time pass, a second at a time, until a task ends.</summary>
    public async Task<T> AdvanceUntilAsync<T>(Task<T> task)
    {
        await AdvanceUntilAsync(() => task.IsCompleted);
        return await task;
    }

    public Task AdvanceUntilAsync(Func<bool> condition) => WaitUntilAsync(() =>
    {
        Time.Advance(TimeSpan.FromSeconds(1));
        return condition();
    });

    public async ValueTask DisposeAsync()
    {
        Clock.Run(speed: 100);
        await Server.DisposeAsync();
        await Source.DisposeAsync();
    }
}

/// <summary>Real time, until it is held or hurried.</summary>
internal sealed class HeldClock : PipelineClock
{
    private readonly Lock _gate = new();
    private readonly Stopwatch _sinceChange = Stopwatch.StartNew();
    private TimeSpan _atChange = TimeSpan.FromHours(1);
    private int _speed = 1;

    public override TimeSpan Now
    {
        get
        {
            lock (_gate)
            {
                return _atChange + (_sinceChange.Elapsed * _speed);
            }
        }
    }

    public void Hold() => Run(speed: 0);

    public void Run(int speed = 1)
    {
        lock (_gate)
        {
            (_atChange, _speed) = (Now, speed);
            _sinceChange.Restart();
        }
    }

    public void Skip(TimeSpan time)
    {
        lock (_gate)
        {
            _atChange += time;
        }
    }
}

/// <summary>A disc with a read error from one sector on.</summary>
internal sealed class FailingSource(int firstBadSector, params int[] lengths) : NoiseSource(lengths)
{
    protected override ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
        start.Lba < firstBadSector
            ? base.ReadSectorsAsync(start, destination[..CdAudio.BytesPerSector], cancellationToken)
            : throw new CddaException(ErrorCodes.DriveFailed, "The drive has stopped.");
}
