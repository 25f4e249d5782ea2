using CddaSuite.Disc;

namespace CddaSuite.Pipeline.Tests;

internal static class Fixtures
{
    /// <summary>Ten hidden sectors, then tracks 5 and 6, a data track, and track 8 in a later session.</summary>
    public static TableOfContents OddDisc { get; } = new(
    [
        new Track(5, new(10), 100) { Isrc = "ZZA012600001", Tags = TagList.Empty.With(TagNames.Title, "Five") },
        new Track(6, new(110), 50),
        new Track(7, new(160), 40) { Control = TrackControl.Data },
        new Track(8, new(12_000), 75) { Session = 2 },
    ])
    {
        Tags = TagList.Empty.With(TagNames.Album, "Odd"),
    };

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static byte[] Sectors(int lba, int count) => NoiseSource.Audio(lba * 588L, count * 588L);

    public static T Ask<T>(this Element element, Query<T> query)
    {
        Assert.True(element.TryQuery(query, out T? answer), $"{query} was not answered.");
        return answer;
    }

    public static async Task<T> NextAsync<T>(this Element element)
        where T : Message =>
        await element.Bus.ReadAllAsync(Cancellation).OfType<T>().FirstAsync(Cancellation).AsTask()
            .WaitAsync(TimeSpan.FromMinutes(1), Cancellation);

    public static List<Message> Unread(this Element element)
    {
        List<Message> messages = [];
        while (element.Bus.Read() is { } message)
        {
            messages.Add(message);
        }

        return messages;
    }
}

/// <summary>A sink that holds its first buffer until it is let go.</summary>
internal sealed class HeldSink : CaptureSink
{
    public TaskCompletionSource Holding { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource LetGo { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    protected override async ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        Holding.TrySetResult();
        await LetGo.Task.WaitAsync(cancellationToken);
        await base.RenderAsync(buffer, cancellationToken);
    }
}
