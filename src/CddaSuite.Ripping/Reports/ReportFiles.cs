using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// A report on disk, in its three forms. They name audio files relative to their own folder, so an album can move.
/// </summary>
internal static class ReportFiles
{
    public const string JsonSuffix = ".json";
    public const string LogSuffix = ".log";
    public const string PageSuffix = ".html";

    internal const int MaxBytes = 32 << 20;

    /// <summary>The JSON comes last, so that it is there only when the others are.</summary>
    public static IReadOnlyList<string> Suffixes { get; } = [LogSuffix, PageSuffix, JsonSuffix];

    /// <summary>
    /// The content of the file with one of the <see cref="Suffixes"/>, for a place in <paramref name="folder"/>.
    /// </summary>
    public static byte[] Render(RipReport report, string folder, string suffix)
    {
        report = report.WithFiles(file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'));
        return suffix switch
        {
            LogSuffix => Encoding.UTF8.GetBytes(RipLog.Write(report)),
            PageSuffix => Encoding.UTF8.GetBytes(ReportPage.Write(report)),
            _ => ToJson(report),
        };
    }

    /// <summary>Reads a JSON report, with full paths. Null if the file is something else.</summary>
    /// <exception cref="CddaException">It is a report, but damaged or of a newer version; or it cannot be read.</exception>
    public static RipReport? Read(string path)
    {
        try
        {
            string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
            RipReport? report = InputFile.ReadFound(path, MaxBytes) is { } bytes ? Parse(bytes, path) : null;

            // Output of --json that someone has kept has full paths, and is not the rip's own record.
            return report?.Tracks.SelectMany(track => track.Files).Any(Path.IsPathRooted) == false
                ? report.WithFiles(file => Path.GetFullPath(file, folder))
                : null;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    internal static RipReport? Parse(byte[] bytes, string path)
    {
        // An editor or a PowerShell redirection may have added a byte order mark or changed the encoding.
        using var reader = new StreamReader(new MemoryStream(bytes));
        string text = reader.ReadToEnd();
        if (!text.Contains($"\"{RipReport.FormatName}\"", StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            if (document.RootElement is not { ValueKind: JsonValueKind.Object } root || !root.TryGetProperty("format", out _))
            {
                return null;
            }

            if (!root.TryGetProperty("version", out JsonElement version) || version.GetRawText() != $"{RipReport.CurrentVersion}")
            {
                throw int.TryParse(version.ToString(), out int number) && number > RipReport.CurrentVersion
                    ? new CddaException(
                        ErrorCodes.Unsupported, $"{path} is a report of version {number}, which needs a newer cdda. Update it.")
                    : Damaged(path, "it has no version");
            }

            RipReport report = root.Deserialize(ReportJson.Default.RipReport)!;
            return FindFault(report) is { } fault ? throw Damaged(path, fault) : report;
        }
        catch (JsonException error)
        {
            throw Damaged(
                path,
                error.Path is { } place ? $"{PlainText.OneLine(place)} is wrong" : $"line {error.LineNumber + 1} is not JSON");
        }
        catch (InvalidOperationException)
        {
            // JsonDocument finds half a surrogate pair only when it is asked for the text.
            throw Damaged(path, "a text in it is not Unicode");
        }
    }

    private static string? FindFault(RipReport report)
    {
        // The serialiser checks fields against null, but neither the items of lists nor parameters that are left out.
        bool hasGaps = report.Disc.Tracks is null
            || report.Disc.Ids is not { Cddb: not null, Musicbrainz: not null, Accuraterip: not null, Ctdb: not null }
            || report.Databases is not { AccurateRip: not null, Ctdb: not null }
            || report.Drive is { Vendor: null } or { Model: null } or { Firmware: null }
            || report.Disc.Tracks.Concat<object?>(report.Tracks)
                .Concat(report.Warnings)
                .Concat(report.Settings.Values)
                .Contains(null)
            || report.Tracks.SelectMany(track => track.Matches).Contains(null)
            || report.Tracks.SelectMany(track => track.Files).Any(file => string.IsNullOrEmpty(file) || file.Contains('\0'));
        if (hasGaps)
        {
            return "a value is missing";
        }

        if (!double.IsFinite(report.Seconds ?? 0))
        {
            return "its duration is out of range";
        }

        try
        {
            TableOfContents toc = report.Disc.ToToc();
            int[] numbers = [.. report.Tracks.Select(track => track.Number)];
            return new DiscIds(toc).AccurateRip != report.Disc.Ids.Accuraterip ? "its table of contents does not give its IDs"
                : numbers.Any(number => toc.FindTrack(number) is not { IsAudio: true })
                    || !numbers.SequenceEqual(numbers.Distinct().Order())
                    ? "its tracks are not those of its disc"
                    : null;
        }
        catch (CddaException)
        {
            return "its table of contents is not valid";
        }
    }

    private static byte[] ToJson(RipReport report)
    {
        var bytes = new ArrayBufferWriter<byte>();

        // "Unsafe" only inside HTML: it leaves letters readable, and still escapes control characters.
        JavaScriptEncoder encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n", Encoder = encoder }))
        {
            JsonSerializer.Serialize(writer, report, ReportJson.Default.RipReport);
        }

        return [.. bytes.WrittenSpan, (byte)'\n'];
    }

    private static CddaException Damaged(string path, string fault) => new(
        ErrorCodes.InvalidData,
        $"The report {path} is damaged: {fault}. Restore it, or move it away to go by the audio files alone.");
}
