using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>What a <see cref="Ripper"/> makes, and where. The read offset belongs to the source.</summary>
public sealed record RipOptions
{
    /// <summary>The top of the library: the album gets folders of its own below it.</summary>
    public string OutputFolder { get; init; } = ".";

    /// <summary>One or more formats, all made from one read.</summary>
    public IReadOnlyList<FileFormat> Formats { get; init; } = [FileFormat.Flac];

    /// <summary>The disc's own track numbers. Null takes every audio track, and track 0 unless it is digital silence.</summary>
    public IReadOnlyList<int>? Tracks { get; init; }

    /// <summary>How much reading goes into the rip.</summary>
    public RipMode Mode { get; init; }

    /// <summary>Whether the whole disc goes into one file.</summary>
    public bool SingleFile { get; init; }

    /// <summary>
    /// Each track's path below <see cref="OutputFolder"/>, without its extension, in the syntax of <c>cdda rip --template</c>.
    /// </summary>
    public string Template { get; init; } = PathTemplate.DefaultText;

    /// <summary>Whether files in the way are replaced. Those of this disc's own unfinished or doubtful rip always are.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether to ask no online database, for proof or for titles.</summary>
    public bool Offline { get; init; }

    internal bool DeEmphasis { get; init; }

    internal bool ReplayGain { get; init; } = true;

    /// <summary>In kbit/s, for lossy formats.</summary>
    internal int? BitRate { get; init; }

    internal MetadataOptions Metadata { get; init; } = new();

    internal ProofOptions Proof { get; init; } = new();

    /// <summary>A client that outlives the rip, in place of one made from the environment and <see cref="Offline"/>.</summary>
    internal ServiceClient? Services { get; init; }

    /// <summary>How long reading is put off for the titles, so that the paths can be checked first.</summary>
    internal TimeSpan TitlePatience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Checks all that can be checked with no disc.</summary>
    /// <exception cref="CddaException">An option is wrong, or a format needs an ffmpeg that is not installed.</exception>
    internal void Check()
    {
        string? fault = Formats.Count == 0 ? "No format is chosen. Name one, such as flac."
            : string.IsNullOrEmpty(OutputFolder) || OutputFolder.Contains('\0')
                ? "The output folder has no valid name. Name one, or . for this one."
            : SingleFile && Tracks is not null
                ? "A single file holds the whole disc, so tracks cannot be chosen for it. Leave out one of the two."
            : null;
        if (fault is not null)
        {
            throw new CddaException(ErrorCodes.Usage, fault);
        }

        _ = (new PathTemplate(Template), new EncodingOptions { BitRate = BitRate });
        FileFormats.Check(Formats);
    }
}
