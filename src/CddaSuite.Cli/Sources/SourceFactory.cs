using System.CommandLine;
using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

/// <summary>What a command does with its source, which decides the options that it offers.</summary>
internal enum SourceUse
{
    Query,
    Play,
    Rip,
}

/// <summary>Turns <c>--device</c> and the options that go with it into a source.</summary>
internal sealed class SourceFactory(SourceUse use)
{
    /// <summary>An offset beyond the longest disc would leave nothing to read.</summary>
    public const int MaxOffset = TableOfContents.MaxSectors * CdAudio.SamplesPerSector;

    private const int MaxSpeed = 72;

    private readonly Option<int?> _offset = new SettingOption<int?>("drive.offset", "--offset")
    {
        Description = "The drive's read offset, as AccurateRip lists it; found and saved by itself if left out",
        HelpName = "samples",
    }.Within(-MaxOffset, MaxOffset);

    private readonly Option<int?> _speed = new SettingOption<int?>("drive.speed", "--speed")
    {
        Description = "Read no faster than this many times playing speed",
        HelpName = "n",
    }.Within(1, MaxSpeed);

    private readonly SettingOption<bool> _overread = new("drive.overread", "--overread")
    {
        Description = "Read into the lead-in or lead-out where the offset calls for it and the drive can",
    };

    private readonly Option<bool> _wait = new("--wait") { Description = "Wait for a disc if the drive is empty" };

    private readonly Option<string> _trace = new("--trace")
    {
        Description = "Append each drive command, its status and its timing to a file, for a bug report",
        HelpName = "file",
    };

    private readonly SettingOption<string> _sheetEncoding = new("image.encoding", "--sheet-encoding")
    {
        Description = "The encoding of an image's sheet, if it is not Unicode and is guessed wrongly",
        HelpName = "name",
    };

    public IEnumerable<Option> Options => use switch
    {
        SourceUse.Query => [_wait, _trace, _sheetEncoding],
        SourceUse.Play => [_offset, _speed, _trace, _sheetEncoding],
        _ => [_offset, _overread, _speed, _wait, _trace, _sheetEncoding],
    };

    /// <summary>A source that is not yet open, whose warnings go to the terminal unless <paramref name="quiet"/>.</summary>
    /// <param name="context">The command's options and settings.</param>
    /// <param name="device">A drive, an image, <c>demo:</c> or a <c>cdda://</c> URI; null finds a drive.</param>
    /// <param name="quiet">Whether the caller deals with the bus itself.</param>
    /// <param name="confirmed">Whether playing has no deadline, so that a drive can make sure of the audio first.</param>
    public CddaBaseSrc Create(CommandContext context, string? device, bool quiet = false, bool confirmed = false)
    {
        CddaUri uri = device is not null && CddaUri.HasScheme(device) ? CddaUri.Parse(device) : new CddaUri(device, null);
        int? offset = use == SourceUse.Query ? null : context.Get(_offset);
        ReadPolicy policy = use == SourceUse.Play && !confirmed ? ReadPolicy.RealTime : ReadPolicy.Confirmed;
        bool overread = use == SourceUse.Rip && context.Get(_overread);
        CddaBaseSrc source = uri.Device switch
        {
            "" => throw new CddaException(
                ErrorCodes.Usage, "--device is empty. Name a drive or an image, or leave it out to find a drive."),
            DemoSource.DeviceName =>
                new DemoSource
                {
                    Offset = offset ?? 0,
                    ReadPolicy = policy,
                    Overread = overread,
                    Options = ReadDriveOptions(context),
                },
            { } path when ImageSource.IsImage(path) =>
                new ImageSource { Device = path, SheetEncoding = ReadSheetEncoding(context) },
            _ => new DriveSource
            {
                Device = uri.Device,
                Offset = offset,
                ReadPolicy = policy,
                Overread = overread,
                Options = ReadDriveOptions(context),
            },
        };
        if (source is ImageSource && context.HasFlag(_offset) && offset != 0)
        {
            context.Terminal.Warn("--offset is ignored: it corrects a drive, and an image is taken as it is.");
        }

        source.Track = uri.Track;
        if (!quiet)
        {
            source.Bus.Posted += context.Terminal.Show;
        }

        return source;
    }

    public bool HasOffset(CommandContext context) => context.Get(_offset) is not null;

    private Encoding? ReadSheetEncoding(CommandContext context) => context.Get(_sheetEncoding) is not { } name
        ? null
        : SheetText.FindEncoding(name) ?? throw new CddaException(
            ErrorCodes.Usage,
            $"There is no code page '{name}'. Name one such as cp1251, shift_jis or gbk; Unicode needs no option.");

    private DriveOptions ReadDriveOptions(CommandContext context) => new()
    {
        Speed = use == SourceUse.Query ? null : context.Get(_speed),
        TraceFile = context.Get(_trace),
        Quirks = QuirkSettings.Read(context.Settings),
        WaitForDisc = use != SourceUse.Play && context.Get(_wait),
    };
}
