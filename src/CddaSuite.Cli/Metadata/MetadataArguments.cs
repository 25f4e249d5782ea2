using System.CommandLine;
using System.Text.RegularExpressions;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Ripping;
using CddaSuite.Storage;

namespace CddaSuite.Cli;

/// <summary>The options that say what one disc is, for <c>rip</c> and <c>tag</c>.</summary>
internal sealed partial class MetadataArguments
{
    private readonly Option<string> _release =
        new("--release") { Description = "Use this MusicBrainz release (its ID or address)", HelpName = "mbid" };
    private readonly Option<string> _artist = new("--artist") { Description = "Set the album's artist", HelpName = "name" };
    private readonly Option<string> _album = new("--album") { Description = "Set the album's title", HelpName = "title" };
    private readonly Option<string> _disc =
        new("--disc") { Description = "Set the disc's place in a set, as 2 or 2/3", HelpName = "n[/total]" };
    private readonly Option<string> _tagFile = new("--tag-file") { Description = "Set tags from a TOML file", HelpName = "file" };
    private readonly Option<string> _cover =
        new("--cover") { Description = "Use this picture as the front cover", HelpName = "file" };

    private readonly Option<string[]> _tags = new("--tag")
    {
        Description = "Set any tag, as genre=Jazz, or for one track as 3.title=Solo; may be repeated",
        HelpName = "[n.]name=value",
    };

    public IEnumerable<Option> Options => [_release, _artist, _album, _disc, _tags, _tagFile, _cover];

    /// <summary>What the settings say, which holds for every disc.</summary>
    public static MetadataOptions FromSettings(CommandContext context) => new()
    {
        Countries = context.Settings.Find("musicbrainz.countries")?.Text.Split(',', StringSplitOptions.TrimEntries) ?? [],
        CddbEmail = context.Settings.Find("cddb.email")?.Text,
    };

    public static SettingOption<bool> CreateNoPrompt() => new("rip.no-prompt", "--no-prompt")
    {
        Description = "Choose between releases by rule, even at a terminal",
    };

    /// <summary>Adds what the flags say. A flag wins over the file of tags.</summary>
    public MetadataOptions AddTo(MetadataOptions options, CommandContext context) => options with
    {
        Release = context.Get(_release) is { } release ? ParseRelease(release) : null,
        Cover = context.Get(_cover) is { } cover ? ReadCover(cover) : null,
        Overrides = [.. context.Get(_tagFile) is { } file ? TagFile.Read(file) : [], .. Flags(context)],
    };

    private static Guid ParseRelease(string text) => ReleaseId().Match(text.Trim()) is { Success: true } match
        ? Guid.Parse(match.Groups[1].ValueSpan)
        : throw new CddaException(
            ErrorCodes.Usage,
            $"--release takes a MusicBrainz release's ID or its address, https://musicbrainz.org/release/ID, not '{text}'.");

    private static byte[] ReadCover(string path) =>
        InputFile.ReadNamed(path, CoverImage.MaxBytes) is { } bytes && CoverImage.TryCreate(bytes) is not null
            ? bytes
            : throw new CddaException(
                ErrorCodes.Usage,
                $"{path} is not a JPEG, PNG, GIF or WebP picture of at most {CoverImage.MaxBytes / 1_000_000} MB. "
                + "Convert it to one.");

    private static TagOverride Parse(string flag, string key, params IEnumerable<string> values)
    {
        try
        {
            return TagOverride.Parse(key, values);
        }
        catch (FormatException error)
        {
            throw new CddaException(ErrorCodes.Usage, $"{flag}: {error.Message}");
        }
    }

    [GeneratedRegex("(?:^|/release/)([0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12})(?:$|[/?#])")]
    private static partial Regex ReleaseId();

    private IEnumerable<TagOverride> Flags(CommandContext context)
    {
        (Option<string> Option, string Name)[] shorthands =
            [(_artist, TagNames.AlbumArtist), (_album, TagNames.Album), (_disc, TagNames.DiscNumber)];
        IEnumerable<TagOverride> tags = (context.Get(_tags) ?? []).Select(text => text.Split('=', 2) is [var key, var value]
            ? Parse(_tags.Name, key, value)
            : throw new CddaException(ErrorCodes.Usage, $"--tag takes NAME=VALUE or TRACK.NAME=VALUE, not '{text}'."));

        // Repeating a name gives the tag several values.
        return shorthands.Where(flag => context.HasFlag(flag.Option))
            .Select(flag => Parse(flag.Option.Name, flag.Name, context.Get(flag.Option)!))
            .Concat(tags.GroupBy(tag => (tag.Track, tag.Name))
                .Select(same => same.First() with { Values = [.. same.SelectMany(tag => tag.Values)] }))
            .SelectMany(tag => tag.SplitTotal());
    }
}
