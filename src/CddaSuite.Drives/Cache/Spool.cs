using System.IO.Hashing;
using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Storage;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Drives;

/// <summary>The disc's audio as the drive gave it, in a file at the drive's own addresses. Any thread may read.</summary>
internal sealed class Spool : IDisposable
{
    private const long Origin = (long)SectorTable.OverreadSectors * CdAudio.SamplesPerSector;

    private readonly SafeFileHandle _file;
    private readonly string _path;

    public Spool(string path)
        : this(path, FileOptions.None)
    {
    }

    private Spool(string path, FileOptions options)
    {
        _path = path;
        _file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, options);
        if (OperatingSystem.IsWindows())
        {
            // NTFS would otherwise write zeros all the way up to a first read far into the disc.
            _ = Kernel32.Control(_file, WindowsAbi.FSCTL_SET_SPARSE, default, default);
        }
    }

    /// <summary>A spool that is gone when it is closed, or when the process dies.</summary>
    public static Spool Temporary(string folder)
    {
        // The cache folder comes first because the temporary folder is often memory.
        try
        {
            return TemporaryIn(folder);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            try
            {
                return TemporaryIn(Path.GetTempPath());
            }
            catch (Exception second) when (FileErrors.IsFileError(second))
            {
                throw FileErrors.Writing(folder, error);
            }
        }
    }

    public static uint Checksum(ReadOnlySpan<uint> samples) => Crc32.HashToUInt32(MemoryMarshal.AsBytes(samples));

    /// <summary>What was never written reads as silence.</summary>
    public void Read(long firstSample, Span<uint> samples)
    {
        int before = (int)Math.Clamp(-(firstSample + Origin), 0, samples.Length);
        samples[..before].Clear();
        Span<byte> rest = MemoryMarshal.AsBytes(samples[before..]);
        long offset = (firstSample + Origin + before) * CdAudio.BytesPerSample;
        try
        {
            while (!rest.IsEmpty && RandomAccess.Read(_file, rest, offset) is > 0 and int count)
            {
                rest = rest[count..];
                offset += count;
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(_path, error);
        }

        rest.Clear();
    }

    public void Write(SectorAddress start, ReadOnlySpan<uint> samples)
    {
        try
        {
            RandomAccess.Write(_file, MemoryMarshal.AsBytes(samples), (start.FirstSample + Origin) * CdAudio.BytesPerSample);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(_path, error);
        }
    }

    public void Clear() => RandomAccess.SetLength(_file, 0);

    public void Dispose() => _file.Dispose();

    private static Spool TemporaryIn(string folder)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, $"cdda-{Path.GetRandomFileName()}");
        if (OperatingSystem.IsWindows())
        {
            return new Spool(path, FileOptions.DeleteOnClose);
        }

        var spool = new Spool(path);
        File.Delete(path);
        return spool;
    }
}
