using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>An audio file that a rip will write, and the tracks in it.</summary>
internal sealed record PlannedFile(FileFormat Format, IReadOnlyList<Track> Tracks, string Path)
{
    public bool Holds(Track track) => Tracks.Any(held => held.Number == track.Number);
}

/// <summary>Where each of a rip's audio files will go.</summary>
internal sealed class AlbumPlan
{
    /// <summary>Linux's PATH_MAX, less room for the name of a cue sheet or report.</summary>
    internal const int MaxPathBytes = 4096 - FileNames.MaxBytes - 2;

    public AlbumPlan(AlbumNames names, IReadOnlyList<Track> tracks, RipOptions options)
    {
        Names = names;
        Files = [.. options.Formats.Distinct().SelectMany(format => options.SingleFile
            ? [new PlannedFile(format, tracks, names.ForWholeDisc(format.Name(), format.Extension()))]
            : tracks.Select(
                track => new PlannedFile(format, [track], names.ForTrack(track, format.Name(), format.Extension()))))];
        Folder = FolderOf(options.Formats[0]);
    }

    public AlbumNames Names { get; }

    /// <summary>By format, then by track.</summary>
    public IReadOnlyList<PlannedFile> Files { get; }

    /// <summary>The folder of the first format, where the reports go.</summary>
    public string Folder { get; }

    public string FolderOf(FileFormat format) =>
        AlbumNames.CommonFolder(Files.Where(file => file.Format == format).Select(file => file.Path));

    /// <summary>Fails now, if it will, where writing the files would fail later.</summary>
    /// <param name="probeName">The name of an empty file to try each folder with, which no other rip uses.</param>
    public void CheckFolders(string probeName)
    {
        if (Files.FirstOrDefault(file => Encoding.UTF8.GetByteCount(file.Path) > MaxPathBytes) is { } tooLong)
        {
            throw new CddaException(
                ErrorCodes.Usage,
                $"The path {tooLong.Path[..100]}… is over {MaxPathBytes} bytes long. Use a shorter folder or template.");
        }

        foreach (string folder in Files.Select(file => Folders.NearestExisting(Path.GetDirectoryName(file.Path)!)).Distinct())
        {
            try
            {
                using FileStream probe = Directory.Exists(folder)
                    ? File.Create(Path.Combine(folder, probeName), bufferSize: 1, FileOptions.DeleteOnClose)
                    : throw new CddaException(ErrorCodes.FileExists,
                        $"{folder} is a file where a folder is needed. Move it, or choose another folder.");
            }
            catch (Exception error) when (FileErrors.IsFileError(error))
            {
                throw FileErrors.Writing(folder, error);
            }
        }
    }
}
