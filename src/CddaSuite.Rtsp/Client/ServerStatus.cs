using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>What one of our own servers says of its disc, beyond what RTP can.</summary>
/// <param name="Track">The track being sent.</param>
/// <param name="Title">Its title.</param>
/// <param name="Position">The sample of the disc that is being sent.</param>
/// <param name="Length">The samples of the disc.</param>
/// <param name="Buffered">The samples that the server has read from its drive.</param>
internal sealed record ServerStatus(int? Track, string? Title, long? Position, long? Length, IReadOnlyList<StreamRange> Buffered)
{
    public static async Task<ServerStatus> AskAsync(RtspClient client, CancellationToken cancellationToken)
    {
        ILookup<string, string> values =
            await client.GetParametersAsync(["track", "title", "position", "duration", "buffered"], cancellationToken)
                .ConfigureAwait(false);
        List<StreamRange> buffered = [];
        foreach ((string first, string? last) in Value("buffered").Split(' ').Select(range => WireText.Cut(range, '-')))
        {
            if ((MediaRange.ParseNpt(first), MediaRange.ParseNpt(last ?? "")) is ({ } start, { } stop))
            {
                buffered.Add(new StreamRange(start, stop));
            }
        }

        long? position = MediaRange.ParseNpt(Value("position")), length = MediaRange.ParseNpt(Value("duration"));
        return new ServerStatus(WireText.ToInt(Value("track")), Value("title"), position, length > 0 ? length : null, buffered);

        string Value(string name) => values[name].FirstOrDefault() ?? "";
    }
}
