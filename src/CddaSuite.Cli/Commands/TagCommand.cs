using System.CommandLine;
using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

internal sealed class TagCommand : CddaCommand
{
    private readonly Argument<string> _path = new("path") { Description = "A rip's folder, cue sheet or report" };
    private readonly MetadataArguments _metadata = new();
    private readonly SettingOption<string> _template = RipArguments.CreateTemplate();
    private readonly SettingOption<bool> _noCover = RipArguments.CreateNoCover();
    private readonly SettingOption<bool> _noPrompt = MetadataArguments.CreateNoPrompt();
    private readonly Option<string> _output =
        new("--output", "-o") { Description = "Move the album into this library", HelpName = "folder" };
    private readonly Option<bool> _noRename = new("--no-rename") { Description = "Change the tags only" };
    private readonly Option<bool> _dryRun = new("--dry-run", "-n") { Description = "Show what would change, and change nothing" };

    public TagCommand()
        : base("tag", "Look up an existing rip, then retag and rename it")
    {
        Add(_path);
        foreach (Option option in (Option[])[_dryRun, .. _metadata.Options, _noCover, _noPrompt, _output, _template, _noRename])
        {
            Add(option);
        }

        Examples =
        [
            new("cdda tag Music/Unknown\\ Artist/Unknown*", "Name a disc that MusicBrainz did not know at the time"),
            new("cdda tag old-rip -o ~/Music --dry-run", "See how another ripper's album would be filed"),
            new("cdda tag . --offline --tag 3.title=Solo", "Correct one title"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        Terminal terminal = context.Terminal;
        if (context.Get(_output) is "" || (context.HasFlag(_output) && context.Get(_noRename)))
        {
            throw new CddaException(ErrorCodes.Usage, "--output needs a folder, and cannot go with --no-rename.");
        }

        var options = new RetagOptions
        {
            Metadata = _metadata.AddTo(MetadataArguments.FromSettings(context), context) with
            {
                FetchCover = !context.Get(_noCover),
                Ask = context.CanPrompt && !context.Get(_noPrompt)
                    ? (candidates, mcn, token) =>
                        ReleasePrompt.AskAsync(terminal.Rich.Error, "Which release is it?", candidates, mcn, token)
                    : null,
            },
            Template = context.Get(_noRename) ? null : new PathTemplate(context.Get(_template) ?? PathTemplate.DefaultText),
            OutputFolder = context.Get(_output),
            DryRun = context.Get(_dryRun),
        };

        // The working folder may be the album's, and so be gone by the end.
        string workingFolder = Environment.CurrentDirectory;

        // Looking again is the point, often just after the disc was added or a title corrected there.
        using var services = new ServiceClient(ServiceSettings.Read(context) with { AskedAfresh = Service.MusicBrainz });
        RetagResult result =
            await new Retagger(services, options, terminal.Show).RunAsync(context.Get(_path)!, cancellationToken);
        if (context.IsJson)
        {
            context.Json.Write(writer => WriteJson(writer, result, options.DryRun));
        }
        else
        {
            Print(terminal, result, options.DryRun, workingFolder);
        }

        return ExitStatus.Done;
    }

    private static void Print(Terminal terminal, RetagResult result, bool dryRun, string workingFolder)
    {
        FileChange[] changed = [.. result.Changes.Where(
            change => change.NewPath != change.File.Path || change.NewCover is not null || change.ChangedTags.Any())];
        foreach (FileChange change in changed)
        {
            (string from, string to) = (Path.GetFileName(change.File.Path), Path.GetFileName(change.NewPath));
            terminal.Print(from == to ? from : $"{from}  →  {to}");
            foreach (string name in dryRun ? change.ChangedTags.Where(name => name != AlbumSheets.CueSheetTag) : [])
            {
                terminal.Print($"    {name}: {Values(change.File.Old.Tags, name)}  →  {Values(change.NewTags, name)}");
            }
        }

        terminal.Print(changed.Length == 0
            ? "Nothing to change."
            : $"{Phrases.Count(changed.Length, "file")} {(dryRun ? "would be " : "")}updated.");
        terminal.Print($"Album: {Paths.ForDisplay(result.Folder, workingFolder)}");

        static string Values(TagList tags, string name) => tags[name] is null ? "(none)" : string.Join("; ", tags.GetAll(name));
    }

    private static void WriteJson(Utf8JsonWriter writer, RetagResult result, bool dryRun)
    {
        writer.WriteStartObject();
        writer.WriteBoolean("dryRun", dryRun);
        writer.WriteString("title", result.Toc.Tags[TagNames.Album]);
        writer.WriteString("artist", result.Toc.Tags[TagNames.AlbumArtist]);
        writer.WriteString("source", result.Origin.Source);
        writer.WriteString("release", result.Origin.Release);
        writer.WriteString("folder", result.Folder);
        writer.WriteStartArray("files");
        foreach (FileChange change in result.Changes)
        {
            writer.WriteStartObject();
            writer.WriteString("from", change.File.Path);
            writer.WriteString("to", change.NewPath);
            writer.WriteStartArray("changed");
            foreach (string name in change.NewCover is null ? change.ChangedTags : change.ChangedTags.Append("cover"))
            {
                writer.WriteStringValue(name);
            }

            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }
}
