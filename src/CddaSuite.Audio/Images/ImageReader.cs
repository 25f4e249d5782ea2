using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Storage;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Audio;

/// <summary>Reads an image's sectors for one listener. Only the file in use is open, so a listener costs one handle.</summary>
internal sealed class ImageReader(DiscImage image) : IDisposable
{
    private readonly Lock _using = new();
    private StoredFile? _file;
    private AudioFileReader? _decoder;
    private SafeFileHandle? _handle;
    private bool _isDisposed;

    public void Read(SectorAddress start, Span<byte> destination)
    {
        var sectors = new SectorRange(start, destination.Length / CdAudio.BytesPerSector);
        foreach (int number in image.AbsentTracks)
        {
            if (image.Toc.FindTrack(number)!.Sectors.Intersect(sectors).Count > 0)
            {
                throw new CddaException(
                    ErrorCodes.NotFound, $"The image does not hold track {number}. Choose the tracks that it has.");
            }
        }

        destination.Clear();
        lock (_using)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            for (int index = 0; index < image.Extents.Count; index++)
            {
                ImageExtent extent = image.Extents[index];
                long first = Math.Max(extent.Start, start.FirstSample), end = Math.Min(extent.End, sectors.End.FirstSample);
                if (first < end)
                {
                    int skipped = (int)(first - start.FirstSample) * CdAudio.BytesPerSample;
                    Read(extent, first, destination.Slice(skipped, (int)(end - first) * CdAudio.BytesPerSample));
                }
            }
        }
    }

    public void Dispose()
    {
        lock (_using)
        {
            _isDisposed = true;
            CloseFile();
        }
    }

    private void Read(ImageExtent extent, long sample, Span<byte> destination)
    {
        try
        {
            Open(extent.File);
            for (Span<byte> rest = destination; !rest.IsEmpty;)
            {
                // Where subchannel data lies between the sectors, each is read by itself.
                int inSector =
                    CdAudio.BytesPerSector - ((int)((sample - extent.Start) % CdAudio.SamplesPerSector) * CdAudio.BytesPerSample);
                Span<byte> part = extent.SectorSize == CdAudio.BytesPerSector ? rest : rest[..Math.Min(rest.Length, inSector)];
                long offset = extent.OffsetOf(sample);
                int read = _decoder?.Read(offset / CdAudio.BytesPerSample, part) ?? ReadRaw(part, offset);
                if (read < part.Length)
                {
                    throw new CddaException(
                        ErrorCodes.InvalidData, $"{extent.File.Path} ends early. Check that it is whole and not being changed.");
                }

                sample += part.Length / CdAudio.BytesPerSample;
                rest = rest[part.Length..];
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(extent.File.Path, error);
        }

        if (extent.File.Kind == SheetFileKind.BigEndian)
        {
            Span<short> values = MemoryMarshal.Cast<byte, short>(destination);
            BinaryPrimitives.ReverseEndianness(values, values);
        }
    }

    private int ReadRaw(Span<byte> destination, long offset)
    {
        int total = 0;
        while (total < destination.Length
            && RandomAccess.Read(_handle!, destination[total..], offset + total) is > 0 and int read)
        {
            total += read;
        }

        return total;
    }

    private void Open(StoredFile file)
    {
        if (file != _file)
        {
            CloseFile();
            _decoder = file.Kind == SheetFileKind.Audio ? AudioFileReader.Open(file.Path) : null;
            _handle = _decoder is null ? File.OpenHandle(file.Path) : null;
            _file = file;
        }
    }

    private void CloseFile()
    {
        _decoder?.Dispose();
        _handle?.Dispose();
        (_file, _decoder, _handle) = (null, null, null);
    }
}
