using CddaSuite.Disc;

namespace CddaSuite.Rtsp.Tests;

public class RoomsInStepTests
{
    [Fact]
    public Task Two_rooms_100_ppm_apart_stay_within_a_millisecond_for_an_hour_of_jitter_and_loss() => AssertInStepAsync(1, 3600);

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(9)]
    public Task They_are_in_step_from_the_first_sound(int seed) => AssertInStepAsync(seed, 60);

    private static async Task AssertInStepAsync(int seed, int seconds)
    {
        var kitchen = new SimulatedRoom(seed, clockPpm: 50, cardPpm: 50, converterSeconds: 0.002);
        var study = new SimulatedRoom(seed + 1, clockPpm: -50, cardPpm: -50, converterSeconds: 0.045);

        await Task.WhenAll(Task.Run(() => kitchen.ListenAsync(seconds)), Task.Run(() => study.ListenAsync(seconds)));

        double[] apart =
            [.. kitchen.Lateness.Keys.Intersect(study.Lateness.Keys).Select(at => kitchen.Lateness[at] - study.Lateness[at])];
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Apart by at most {apart.Max(Math.Abs) * 1e3:F3} ms, on average {apart.Average(Math.Abs) * 1e3:F3} ms.");
        Assert.InRange(apart.Length, (seconds - 2) * 10, (seconds + 1) * 10);
        Assert.InRange(apart.Max(Math.Abs), 0, 0.001);
        foreach (SimulatedRoom room in (SimulatedRoom[])[kitchen, study])
        {
            Assert.InRange(room.Lateness.Values.Max(Math.Abs), 0, 0.001);
            Assert.InRange(room.ConcealedSamples / (double)CdAudio.SampleRate / seconds, 0.005, 0.015);

            // The circle itself moves by up to 4.3 a sample; one sample dropped would make that 8.6.
            Assert.InRange(room.GreatestStep, 4, 7);
        }
    }
}
