using System.CommandLine;
using CddaSuite.Benchmarks;

Dictionary<string, Func<Workbench, Task>> rows = new()
{
    ["drive"] = DriveTime.RunAsync,
    ["flac"] = Encoding.FlacAsync,
    ["image"] = Encoding.ImageAsync,
    ["checksums"] = Checksums.RunAsync,
    ["toc"] = TocLatency.RunAsync,
    ["rtsp"] = Streaming.LoadAsync,
    ["soak"] = Streaming.SoakAsync,
};

var chosen =
    new Argument<string[]>("rows") { Description = "What to measure; all if left out" }.AcceptOnlyFromAmong([.. rows.Keys]);
var program = new Option<FileInfo>("--cdda") { Description = "The program to measure", Required = true }.AcceptExistingOnly();
var music = new Option<DirectoryInfo>("--music")
{
    Description = "A folder of CD-format FLAC files; by default CDDA_TEST_DATA/flac, and failing that the demo disc",
}.AcceptExistingOnly();

var command =
    new RootCommand("Measures cdda beside its peers, on a simulated drive and over loopback.") { chosen, program, music };
command.SetAction(async parsed =>
{
    string? data = Environment.GetEnvironmentVariable("CDDA_TEST_DATA");
    string? folder = parsed.GetValue(music)?.FullName ?? (string.IsNullOrEmpty(data) ? null : Path.Combine(data, "flac"));
    using var bench = new Workbench(parsed.GetRequiredValue(program).FullName, new Music(folder));
    Console.WriteLine($"{Environment.ProcessorCount} cores. Music: {bench.Music.Description}.");
    foreach (string row in parsed.GetValue(chosen) is { Length: > 0 } some ? some : [.. rows.Keys])
    {
        await rows[row](bench);
    }
});
return await command.Parse(args).InvokeAsync();
