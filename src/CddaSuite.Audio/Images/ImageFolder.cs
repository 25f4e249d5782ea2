using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>Finds the files that a sheet names, though they have since been moved, converted or copied from Windows.</summary>
internal sealed class ImageFolder(string sheetPath, SheetDiagnostics diagnostics)
{
    private static readonly string[] RawExtensions = [".bin", ".img", ".raw", ".pcm", ".cdr", ".iso"];

    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(sheetPath))!;
    private readonly Dictionary<string, string[]> _listings = [];
    private readonly Dictionary<(string, SheetFileKind), StoredFile?> _found = [];

    public static bool IsAudioFile(string path) =>
        AudioFileReader.Extensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    public static bool IsRawFile(string path) => RawExtensions.Contains(Path.GetExtension(path).ToLowerInvariant());

    /// <summary>The file, looked at once however often it is named; null if it is not there.</summary>
    /// <param name="file">The name.</param>
    /// <param name="isOnlyFile">Whether the sheet names no other, so that one named like the sheet will do.</param>
    public StoredFile? Find(SheetFile file, bool isOnlyFile)
    {
        if (!_found.TryGetValue((file.Name, file.Kind), out StoredFile? stored))
        {
            string? path = Locate(file, isOnlyFile);
            _found[(file.Name, file.Kind)] = stored = path is null ? null : Measure(path, file);
        }

        return stored;
    }

    /// <summary>The path that <see cref="Find"/> would look at.</summary>
    public string? Locate(SheetFile file, bool isOnlyFile) => Locate(file) ?? (isOnlyFile ? LocateNamesake(file) : null);

    /// <summary>The path for a name: as given, or else in the sheet's own folder.</summary>
    public string? Locate(SheetFile file)
    {
        string[] parts = file.Name.Split('/', '\\');
        string? top = parts[0].Length == 0 ? Path.GetPathRoot(_folder) : _folder;
        string? folder = parts[..^1].Aggregate(top, (parent, part) => part switch
        {
            _ when parent is null => null,
            "" or "." => parent,
            ".." => Path.GetDirectoryName(parent),
            [_, ':'] when OperatingSystem.IsWindows() => part + '\\',
            _ => Choose(List(parent).Where(Directory.Exists), part, file),
        });

        // Anything can be read as raw audio, so a stranger's sheet could otherwise have a server stream private files.
        string? path = folder is null ? null : LocateIn(folder, parts[^1], file);
        string inside = Path.TrimEndingDirectorySeparator(_folder) + Path.DirectorySeparatorChar;
        bool isInside = path?.StartsWith(inside, StringComparison.Ordinal) == true;
        return path is not null && (isInside || IsAudioFile(path)) ? path : LocateIn(_folder, parts[^1], file);
    }

    /// <summary>The file that differs from the sheet only in its extension, or null.</summary>
    public string? Beside(string extension) => List(_folder).FirstOrDefault(path =>
        SameName(Path.GetFileName(path), Path.GetFileNameWithoutExtension(sheetPath) + extension));

    private static bool SameName(string left, string right) => string.Equals(left, right, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// macOS stores accents apart from their letters. With no ICU to normalise by, a letter in several parts is taken to
    /// match any one that is not ASCII.
    /// </summary>
    private static bool SameOnceComposed(string left, string right)
    {
        while (left.Length > 0 && right.Length > 0)
        {
            (string ours, string theirs) = (StringInfo.GetNextTextElement(left), StringInfo.GetNextTextElement(right));
            if (!SameName(ours, theirs) && (ours, theirs) is not (([> '\x7F'], [_, _, ..]) or ([_, _, ..], [> '\x7F'])))
            {
                return false;
            }

            (left, right) = (left[ours.Length..], right[theirs.Length..]);
        }

        return left.Length == right.Length;
    }

    private string? LocateNamesake(SheetFile file)
    {
        // "Album.flac.cue" belongs to "Album.flac".
        string stem = Path.GetFileNameWithoutExtension(sheetPath);
        string? path = LocateIn(_folder, IsAudioFile(stem) ? stem : stem + Path.GetExtension(file.Name), file);
        if (path is not null)
        {
            diagnostics.Warn(
                "namesake",
                file.Line,
                $"{SheetDiagnostics.Quote(file.Name)} is missing, so {SheetDiagnostics.Quote(Path.GetFileName(path))} was used.");
        }

        return path;
    }

    private string? LocateIn(string folder, string name, SheetFile file)
    {
        string stem = Path.GetFileNameWithoutExtension(name);
        IEnumerable<string> others = IsRawFile(name)
            ? RawExtensions.Concat(AudioFileReader.Extensions)
            : AudioFileReader.Extensions;
        return others.SelectMany(extension => new[] { stem + extension, name + extension }).Prepend(name)
            .Select(candidate => Choose(List(folder), candidate, file))
            .FirstOrDefault(File.Exists);
    }

    private string? Choose(IEnumerable<string> paths, string name, SheetFile file)
    {
        string[] alike = [.. paths.Where(path => SameName(Path.GetFileName(path), name))];
        alike = alike.Length > 0 ? alike : [.. paths.Where(path => SameOnceComposed(Path.GetFileName(path), name))];
        return alike.FirstOrDefault(path => Path.GetFileName(path) == name) ?? (alike is [var one, var other, ..]
            ? throw diagnostics.Error(
                file.Line,
                $"{SheetDiagnostics.Quote(name)} could be {SheetDiagnostics.Quote(Path.GetFileName(one))} or "
                + $"{SheetDiagnostics.Quote(Path.GetFileName(other))}. Write the name exactly.")
            : alike.FirstOrDefault());
    }

    private string[] List(string folder) => _listings.TryGetValue(folder, out string[]? listing)
        ? listing
        : _listings[folder] = Directory.Exists(folder)
            ? [.. Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
                .Order(StringComparer.Ordinal)]
            : [];

    private StoredFile Measure(string path, SheetFile file)
    {
        long length = InputFile.LengthOf(path);
        if (length == 0)
        {
            throw diagnostics.Error(
                file.Line, $"{SheetDiagnostics.Quote(path)} is empty or is not an ordinary file. Restore it.");
        }

        if ((IsRawFile(path) || (file.Kind != SheetFileKind.Audio && !IsAudioFile(path))) && !HasContainerHeader(path))
        {
            return new StoredFile(path, file.Kind == SheetFileKind.BigEndian ? file.Kind : SheetFileKind.LittleEndian, length);
        }

        using AudioFileReader reader = AudioFileReader.Open(path);
        return new StoredFile(path, SheetFileKind.Audio, reader.SampleCount * CdAudio.BytesPerSample);
    }

    /// <summary>A header taken for samples would shift the whole disc.</summary>
    private static bool HasContainerHeader(string path)
    {
        Span<byte> head = stackalloc byte[12];
        using var handle = File.OpenHandle(path);
        RandomAccess.Read(handle, head, 0);
        return (head.StartsWith("RIFF"u8) && head.EndsWith("WAVE"u8))
            || (head.StartsWith("FORM"u8) && head[8..].StartsWith("AIF"u8))
            || (head.StartsWith("fLaC"u8) && head[5..8] is [0, 0, 34]);
    }
}
