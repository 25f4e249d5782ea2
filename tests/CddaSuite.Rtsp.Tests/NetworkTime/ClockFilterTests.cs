namespace CddaSuite.Rtsp.Tests;

public class ClockFilterTests
{
    private readonly ClockFilter _filter = new();
    private readonly Random _random = new(3);
    private double _now = 1000;
    private double _offset = 86_400;
    private double _drift = 80e-6;

    private double Remote => (_now * (1 + _drift)) + _offset;

    private double Error => _filter.ToRemote(TimeSpan.FromSeconds(_now)).TotalSeconds - Remote;

    [Theory]
    [InlineData(0)]
    [InlineData(-100e-6)]
    [InlineData(250e-6)]
    public void Offset_and_drift_are_found_through_queues_that_are_far_longer_one_way(double drift)
    {
        _drift = drift;

        Converse(seconds: 200, outward: 0.002, back: 0.040);

        Assert.InRange(Error, -200e-6, 200e-6);
        Assert.InRange(_filter.Drift - drift, -3e-6, 3e-6);
    }

    [Fact]
    public void Five_silent_minutes_cost_under_a_millisecond_and_the_return_is_seamless()
    {
        Converse(seconds: 200);

        _now += 300;

        Assert.InRange(Error, -1e-3, 1e-3);
        Converse(seconds: 20, each: () => Assert.InRange(Error, -1e-3, 1e-3));
    }

    [Fact]
    public void A_stray_answer_is_ignored_but_a_clock_that_has_jumped_is_followed()
    {
        Converse(seconds: 20);

        _filter.Add(TimeSpan.FromSeconds(_now - 0.01), TimeSpan.Zero, TimeSpan.FromSeconds(_now));
        Converse(seconds: 2, each: () => Assert.InRange(Error, -1e-3, 1e-3));
        _offset -= 5000;
        Converse(seconds: 20);

        Assert.InRange(Error, -1e-3, 1e-3);
    }

    private void Converse(double seconds, double outward = 0.005, double back = 0.005, Action? each = null)
    {
        for (double end = _now + seconds; _now < end; _now += _filter.PollInterval.TotalSeconds)
        {
            double sent = _now;
            _now += 0.001 + (outward * _random.NextDouble());
            double remote = Remote;
            _now += 0.001 + (back * _random.NextDouble());
            _filter.Add(TimeSpan.FromSeconds(sent), TimeSpan.FromSeconds(remote), TimeSpan.FromSeconds(_now));
            each?.Invoke();
        }
    }
}
