using System.CommandLine;
using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

internal sealed class ProbeCommand : CddaCommand
{
    private readonly SourceFactory _sources = new(SourceUse.Query);

    private readonly Option<int?> _offset = new Option<int?>("--offset")
    {
        Description = "Save this read offset in place of finding one",
        HelpName = "samples",
    }.Within(-SourceFactory.MaxOffset, SourceFactory.MaxOffset);

    public ProbeCommand()
        : base("probe", "Measure the drive's offset, cache, C2 and overread with the disc in it, and save them")
    {
        _sources.Options.Prepend(_offset).ToList().ForEach(Add);
        Examples =
        [
            new("cdda drive probe", "Measure the drive; a clean, well-known disc serves best"),
            new("cdda drive probe -d /dev/sr1 --offset 667", "Save an offset that you know, and measure the rest"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        await using DriveSource source = _sources.Create(context, context.Device) as DriveSource
            ?? throw new CddaException(
                ErrorCodes.Usage, $"{context.Device} is an image, and only a drive can be probed. Name a drive.");
        source.TagReading = TagReading.SkipTags;
        await source.OpenAsync(cancellationToken);
        int? given = context.Get(_offset);
        using var services = new ServiceClient(given is null ? ServiceSettings.Read(context) : new());

        context.Terminal.Info($"Probing {source.Identity.Name}. This takes up to three minutes.");
        OffsetFindings offsets = await OffsetProbe.RunAsync(source, services, cancellationToken);
        DriveFacts measured =
            await source.WithDriveAsync(drive => new DriveProbe(drive, source.Toc, TimeProvider.System, cancellationToken).Run())
            .WaitAsync(cancellationToken);

        bool isContradicted = offsets is { Listed: { } listed, OnDisc.Count: > 0 } && !offsets.OnDisc.Contains(listed);
        DriveFacts facts = source.KnownDrives.Update(source.Identity, saved =>
        {
            saved = saved.With(measured with { Offset = given ?? saved.Offset ?? (isContradicted ? null : offsets.Listed) });
            return offsets.OnDisc.Count > 0 ? saved.With(new OffsetSighting(source.Ids.AccurateRip, offsets.OnDisc)) : saved;
        });
        if (isContradicted)
        {
            context.Terminal.Warn(
                $"AccurateRip lists this drive at {offsets.Listed:+0;-0}, but this disc does not match there. "
                + "It may be a rare pressing; try another.");
        }

        if (context.IsJson)
        {
            context.Json.Write(writer => WriteJson(writer, source, facts, offsets));
        }
        else
        {
            Print(context.Terminal, source, facts, offsets);
        }

        return ExitStatus.Done;
    }

    private static void Print(Terminal terminal, DriveSource source, DriveFacts facts, OffsetFindings offsets)
    {
        string offset = (facts.Offset, facts.BestOffset, offsets.Disc.Status) switch
        {
            ({ } certain, _, _) => $"{certain:+0;-0;0} samples",
            (_, { } likely, _) =>
                $"{likely:+0;-0;0} samples, provisional: pressings differ, so {DriveFacts.DiscsToConfirm} discs must agree",
            (_, _, LookupStatus.Unreachable) => $"not found: AccurateRip is unreachable ({offsets.Disc.Reason})",
            (_, _, LookupStatus.Disabled) => "not found: AccurateRip is turned off",
            _ => "not found: AccurateRip has nothing on this drive or disc; try a well-known disc",
        };
        string cache = facts.CacheSectors is { } sectors
            ? $"at most {sectors} sectors{(facts.DropsCache == true ? ", emptied on command" : "")}"
            : "could not be measured, so a large one is assumed";
        terminal.Print($"Drive        {source.Identity.Name} {source.Identity.Firmware}");
        terminal.Print($"Read offset  {offset}");
        terminal.Print($"Audio cache  {cache}");
        terminal.Print($"C2 pointers  {YesOrNo(facts.HasC2)}");
        terminal.Print($"Overread     lead-in: {YesOrNo(facts.ReadsLeadIn)}, lead-out: {YesOrNo(facts.ReadsLeadOut)}");
        if (source.KnownDrives.Path is { } path)
        {
            terminal.Print($"Saved in     {path}");
        }

        static string YesOrNo(bool? answer) => answer switch { true => "yes", false => "no", null => "not known" };
    }

    private static void WriteJson(Utf8JsonWriter writer, DriveSource source, DriveFacts facts, OffsetFindings offsets)
    {
        var result = new ProbeResult(
            source.Identity.Vendor, source.Identity.Model, source.Identity.Firmware, facts.BestOffset,
            facts.BestOffset is null ? null : facts.Offset is null, offsets.Listed, offsets.OnDisc,
            facts.CacheSectors, facts.DropsCache, facts.HasC2, facts.ReadsLeadIn, facts.ReadsLeadOut, source.KnownDrives.Path);
        JsonSerializer.Serialize(writer, result, ProbeJson.Default.ProbeResult);
    }
}
