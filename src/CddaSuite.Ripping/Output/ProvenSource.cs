using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// Plays a source's audio, but each track only once it is proven. One file of the whole disc can so be encoded while
/// later tracks are still being read.
/// </summary>
/// <param name="source">The open disc.</param>
/// <param name="proofs">Its tracks' proofs, as they come.</param>
internal sealed class ProvenSource(CddaBaseSrc source, ProofCollector proofs) : CddaBaseSrc
{
    private readonly CddaBaseSrc _share = source.Share();

    protected override async ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken)
    {
        await _share.OpenAsync(cancellationToken).ConfigureAwait(false);
        return _share.Toc;
    }

    protected override ValueTask CloseDeviceAsync() => _share.DisposeAsync();

    // The base class never asks for sectors of two tracks at once.
    protected override async ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        int number = Toc.Tracks.FirstOrDefault(track => track.Sectors.Contains(start))?.Number ?? 0;
        _ = await proofs.OfTrack(number).WaitAsync(cancellationToken).ConfigureAwait(false);
        await _share.ReadExactlyAsync(start, destination, cancellationToken).ConfigureAwait(false);
        return destination.Length / CdAudio.BytesPerSector;
    }
}
