using System.CommandLine;
using CddaSuite.Audio;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>The options that hold for every disc, for <c>rip</c> and <c>station</c>.</summary>
internal sealed class RipArguments
{
    private readonly ProofArguments _proof = new();

    private readonly SettingOption<string> _output = new("rip.output", "--output", "-o")
    {
        Description = "The library that the album goes into (default: this folder)",
        HelpName = "folder",
    };

    private readonly SettingOption<string[]> _formats = new("rip.format", "--format", "-f")
    {
        Description = "One or more of flac (the default), wav, aiff, mp3, opus, vorbis, aac, alac, wavpack",
        HelpName = "flac,mp3,…",
    };

    private readonly Option<int?> _bitRate = new SettingOption<int?>("rip.bitrate", "--bitrate")
    {
        Description = "The bit rate of lossy formats",
        HelpName = "kbit/s",
    }.Within(EncodingOptions.MinBitRate, EncodingOptions.MaxBitRate);

    private readonly SettingOption<bool> _singleFile = new("rip.single-file", "--single-file")
    {
        Description = "Write the whole disc to one file, with a cue sheet",
    };

    private readonly SettingOption<bool> _deEmphasis = new("rip.deemphasis", "--deemphasis")
    {
        Description = "Filter pre-emphasised tracks, after their checksums are taken",
    };

    private readonly SettingOption<bool> _noReplayGain =
        new("rip.no-replaygain", "--no-replaygain") { Description = "Write no ReplayGain tags" };
    private readonly SettingOption<bool> _noCover = CreateNoCover();
    private readonly SettingOption<string> _template = CreateTemplate();

    public IEnumerable<Option> Options =>
        [_output, _formats, .. _proof.Options, _singleFile, _template, _bitRate, _deEmphasis, _noReplayGain, _noCover];

    public static SettingOption<bool> CreateNoCover() => new("rip.no-cover", "--no-cover") { Description = "Fetch no cover" };

    public static SettingOption<string> CreateTemplate() => new("rip.template", "--template")
    {
        Description = "How files are named, such as '{albumartist}/<{year} - >{album}/{track} {title}'",
        HelpName = "pattern",
    };

    /// <summary>The options, with no way to the databases yet.</summary>
    public RipOptions Read(CommandContext context)
    {
        ProofOptions proof = _proof.Read(context);
        return new RipOptions
        {
            OutputFolder = context.Get(_output) ?? ".",
            Formats = context.Get(_formats) is { Length: > 0 } names
                ? [.. names.SelectMany(list => list.Split(',')).Select(FileFormats.Parse).Distinct()]
                : [FileFormat.Flac],
            Mode = proof.Mode,
            Proof = proof,
            SingleFile = context.Get(_singleFile),
            Template = context.Get(_template) ?? PathTemplate.DefaultText,
            BitRate = context.Get(_bitRate),
            DeEmphasis = context.Get(_deEmphasis),
            ReplayGain = !context.Get(_noReplayGain),
            Offline = context.Offline,
            Metadata = MetadataArguments.FromSettings(context) with { FetchCover = !context.Get(_noCover) },
        };
    }
}
