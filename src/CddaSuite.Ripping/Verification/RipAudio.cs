using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>
/// The audio in a rip's files. What has rotted past decoding reads as silence and is noted, so that parity can mend it.
/// </summary>
internal sealed class RipAudio : IDiscAudio, IDisposable
{
    /// <summary>After ten seconds with no sector that decodes, the rest of a file is taken to be lost.</summary>
    internal const int MaxUndecodedRun = 750;

    // A check reaches into both neighbours of a track, and some formats are decoded whole each time that they are opened.
    private const int OpenFiles = 3;

    private readonly DiscImage _image;
    private readonly CancellationToken _cancellation;
    private readonly SectorAudio _sectors;
    private readonly OrderedDictionary<StoredFile, ImageReader> _readers = [];
    private List<SectorRange> _undecoded = [];

    public RipAudio(DiscImage image, CancellationToken cancellationToken)
    {
        (_image, _cancellation) = (image, cancellationToken);
        _sectors = new(image.Extents.Select(SectorsOf), ReadSectors);
    }

    /// <summary>The sectors, of those read so far, that could not be decoded.</summary>
    public IReadOnlyList<SectorRange> Undecoded => _undecoded;

    public void Read(long firstSample, Span<byte> destination) => _sectors.Read(firstSample, destination);

    public void Dispose()
    {
        foreach (ImageReader reader in _readers.Values)
        {
            reader.Dispose();
        }
    }

    private static SectorRange SectorsOf(ImageExtent extent) =>
        SectorRange.Between(SectorAddress.OfSample(extent.Start), SectorAddress.OfSample(extent.End - 1) + 1);

    private void ReadSectors(SectorAddress start, Memory<byte> destination)
    {
        _cancellation.ThrowIfCancellationRequested();
        var wanted = new SectorRange(start, destination.Length / CdAudio.BytesPerSector);
        foreach (ImageExtent extent in _image.Extents)
        {
            SectorRange part = SectorsOf(extent).Intersect(wanted);
            if (part.Count == 0 || TryRead(extent, part))
            {
                continue;
            }

            for (SectorAddress sector = part.Start; sector < part.End; sector += 1)
            {
                if (!TryRead(extent, new(sector, 1)))
                {
                    Room(new(sector, 1)).Clear();
                    GiveUpOn(sector, SectorsOf(extent));
                }
            }
        }

        Span<byte> Room(SectorRange sectors) =>
            destination.Span.Slice((sectors.Start - start) * CdAudio.BytesPerSector, sectors.Count * CdAudio.BytesPerSector);

        bool TryRead(ImageExtent extent, SectorRange sectors)
        {
            try
            {
                if (IsUndecoded(sectors))
                {
                    return false;
                }

                ReaderOf(extent.File).Read(sectors.Start, Room(sectors));
                return true;
            }
            catch (CddaException error) when (error.Code == ErrorCodes.InvalidData)
            {
                return false;
            }
        }
    }

    private bool IsUndecoded(SectorRange sectors) =>
        _undecoded.Count > 0 && _undecoded.Exists(range => range.Intersect(sectors).Count > 0);

    private void GiveUpOn(SectorAddress sector, SectorRange extent)
    {
        if (!IsUndecoded(new(sector, 1)))
        {
            bool isHopeless = _undecoded.Exists(run => run.End == sector && run.Intersect(extent).Count >= MaxUndecodedRun);
            _undecoded = SectorRange.Merge([.. _undecoded, SectorRange.Between(sector, isHopeless ? extent.End : sector + 1)]);
        }
    }

    private ImageReader ReaderOf(StoredFile file)
    {
        if (!_readers.Remove(file, out ImageReader? reader) && _readers.Count == OpenFiles)
        {
            _readers.GetAt(0).Value.Dispose();
            _readers.RemoveAt(0);
        }

        return _readers[file] = reader ?? new ImageReader(_image);
    }
}
