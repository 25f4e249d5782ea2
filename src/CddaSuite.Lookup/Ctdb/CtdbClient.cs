using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Asks the CUETools database for a disc's checksums and parity. It never submits anything.</summary>
internal sealed class CtdbClient(ServiceClient services)
{
    internal const int MaxReplyBytes = 4 << 20;
    internal const int MaxParityBytes = 1 << 20;

    public Task<LookupResult<IReadOnlyList<CtdbEntry>>> LookUpAsync(TableOfContents toc, CancellationToken cancellationToken) =>
        services.GetAsync(
            new ServiceRequest(
                Service.Ctdb,
                $"lookup2.php?version=3&ctdb=1&fuzzy=1&metadata=none&toc={CtdbReply.FormatToc(toc)}",
                MaxReplyBytes),
            reply => CtdbReply.Parse(reply, toc) is { Count: > 0 } entries ? entries : null,
            cancellationToken);

    /// <summary>Downloads at least the first <paramref name="count"/> syndromes of every column, as [syndrome][column].</summary>
    public Task<LookupResult<ushort[][]>> FetchSyndromesAsync(CtdbEntry entry, int count, CancellationToken cancellationToken)
    {
        const int BlockBytes = CtdbEntry.Columns * sizeof(ushort);
        if (entry.ParityLink is null)
        {
            return Task.FromResult(new LookupResult<ushort[][]>(LookupStatus.NotFound));
        }

        return services.GetAsync(
            new ServiceRequest(Service.Ctdb, entry.ParityLink, MaxParityBytes) { FirstBytes = count * BlockBytes },
            file => file.Length < count * BlockBytes
                ? throw new FormatException("the parity file is too short")
                : file.Chunk(BlockBytes)
                    .Take(Math.Min(file.Length / BlockBytes, entry.SyndromeCount))
                    .Select(block => MemoryMarshal.Cast<byte, ushort>(block).ToArray())
                    .ToArray(),
            cancellationToken);
    }
}
