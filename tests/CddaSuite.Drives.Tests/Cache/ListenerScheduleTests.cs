using CddaSuite.Disc;

namespace CddaSuite.Drives.Tests;

/// <summary>The schedule against a modelled drive, in modelled time: 24x, and 0.1 s for a seek.</summary>
public class ListenerScheduleTests
{
    private const int DiscSectors = 333_000;
    private const int Batch = 24;

    [Theory]
    [InlineData(10, 0.0, 3.0)]
    [InlineData(10, 2.0, 0.5)]
    [InlineData(15, 3.0, 0.5)]
    public void Listeners_far_apart_start_soon_and_never_run_dry(int count, double secondsApart, double slowestStart)
    {
        var table = new SectorTable(new TableOfContents([new Track(1, default, DiscSectors)]));
        table.Update(table.Extents[0], sector => sector with { Goal = 1 });
        var schedule = new ListenerSchedule();
        var listeners = Enumerable.Range(0, count)
            .Select(index => (Listener: new Listener(), Joins: index * secondsApart, From: 20_000 * (index + 1)))
            .ToArray();
        var startedAt = new double?[count];
        int head = 0;
        for (double now = 0; now < 100;)
        {
            for (int index = 0; index < count && listeners[index].Joins <= now; index++)
            {
                (Listener listener, double joins, int from) = listeners[index];
                startedAt[index] ??= table.NeedOf(from) == Need.First ? null : now;
                listener.Position = from + (int)((now - (startedAt[index] ?? now)) * 75);
                listener.DryAt = TimeSpan.FromSeconds(startedAt[index] is null ? joins : now);
                schedule.Add(listener);
                Assert.True(
                    startedAt[index] is null
                        ? now - joins < slowestStart
                        : table.NeedOf(listener.Position.Value) != Need.First, $"{index} at {now}");
            }

            int next = schedule.Pick(table, head, TimeSpan.FromSeconds(now)) ?? table.Find(Need.First, head) ?? 0;
            now += (next == head ? 0 : 0.1) + (Batch / (75.0 * 24));
            table.Update(new SectorRange(new(next), Batch), sector => sector with { State = SectorState.Read, Reads = 1 });
            head = next + Batch;
        }
    }
}
