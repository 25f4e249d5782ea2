using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.DriveHost;
using CddaSuite.Simulator;

namespace CddaSuite.Benchmarks;

/// <summary>Modelled drive time and wrong samples, for cdda and cdparanoia on the same drive and disc.</summary>
internal static class DriveTime
{
    private static readonly DriveProfile Good = new() { Offset = 6, CachePolicy = CachePolicy.DroppedOnSeek };
    private static readonly DriveProfile Cheap = new()
    {
        Offset = 667,
        C2 = false,
        MaxTransferBytes = 32_768,
        CacheSectors = 1100,
    };
    private static readonly Damage Light = new(DamageKind.Random, 2000, 300) { Every = 10, Chance = 0.3 };
    private static readonly Damage Heavy = new(DamageKind.Random, 2000, 200) { Every = 2, Spots = 8, Chance = 0.6 };
    private static readonly Damage Repeating = new(DamageKind.Repeatable, 2000, 300) { Every = 10, Chance = 0.6 };
    private static readonly Damage Hole = new(DamageKind.Unreadable, 2000, 3);

    private static readonly (string Name, DriveProfile Drive, Damage[] Damage, bool IsKnown)[] Cases =
    [
        ("Clean, in the databases", Good, [], true),
        ("Clean, unknown", Good, [], false),
        ("Light scratch, unknown", Good, [Light], false),
        ("Heavy scratch, unknown", Good, [Heavy], false),
        ("Heavy scratch, unknown, no C2", Cheap, [Heavy], false),
        ("Repeating errors, unknown", Good, [Repeating], false),
        ("Repeating errors, unknown, no C2", Cheap, [Repeating], false),
        ("Repeating errors, in the databases, no C2", Cheap, [Repeating], true),
        ("Three dead sectors, unknown", Good, [Hole], false),
        ("Three dead sectors, in the databases", Good, [Hole], true),
    ];

    public static async Task RunAsync(Workbench bench)
    {
        Workbench.Table(
            "Drive time, in passes of a 10-minute disc",
            "Disc", "cdda", "Wrong samples", "Verdicts", "cdparanoia", "Wrong samples", "Exit status", "Ratio");
        SimulatedDisc clean = bench.Disc(11_250, 13_500, 9000, 11_250);
        ReferenceDatabases databases = Checksums.Databases(clean).AddAccurateRip().AddCtdb();
        foreach ((string name, DriveProfile profile, Damage[] damage, bool isKnown) in Cases)
        {
            SimulatedDisc disc = clean with { Damage = damage };
            using var server = new LoopbackHttpServer(isKnown ? databases.Answer : _ => null);
            bench.Emptied("cache");
            (double ours, ToolResult? rip) = await RunOnAsync(new SimulatedDrive(disc, profile), device =>
            {
                ProcessStartInfo command =
                    bench.Cdda("rip", "-d", device, "--offset", $"{profile.Offset}", "--output", bench.Emptied("out"), "--json");
                server.Variables.ToList().ForEach(variable => command.Environment[variable.Key] = variable.Value);
                return command;
            });
            JsonElement[] tracks = [.. JsonDocument.Parse(rip!.Output).RootElement.GetProperty("tracks").EnumerateArray()];
            int wrong = tracks.Zip(disc.Layout.Tracks)
                .Sum(pair => WrongSamples(pair.First.GetProperty("files")[0].GetString()!, disc, pair.Second.Sectors));
            string verdicts = string.Join(", ", tracks.Select(track => track.GetProperty("verdict").GetString()).Distinct());

            (double theirs, ToolResult? paranoia) = await RunOnAsync(new SimulatedDrive(disc, profile), device =>
                bench.Command(Tool.Find("cdparanoia"), "-q", "-d", device, "-O", $"{profile.Offset}", "1-", "paranoia.wav"));
            string theirsWrong = paranoia is null
                ? "-"
                : $"{WrongSamples(bench.Folder["paranoia.wav"], disc, disc.Layout.AudioExtents()[0])}";
            Workbench.Row(
                name, $"{ours:F2}", $"{wrong}", verdicts, $"{theirs:F2}", theirsWrong, paranoia is null
                    ? "did not end"
                    : $"{paranoia.ExitCode}",
                $"{ours / theirs:F2}");
        }
    }

    private static async Task<(double Passes, ToolResult? Result)> RunOnAsync(
        SimulatedDrive drive, Func<string, ProcessStartInfo> command)
    {
        using ShimmedDrives shim = await ShimmedDrives.StartAsync(drive);
        ProcessStartInfo start = command(shim.Device());
        shim.AddTo(start.Environment);
        try
        {
            ToolResult result = await Tool.RunAsync(start);
            return (drive.Passes(), result);
        }
        catch (TimeoutException)
        {
            return (drive.Passes(), null);
        }
    }

    private static int WrongSamples(string file, SimulatedDisc disc, SectorRange sectors)
    {
        using AudioFileReader reader = AudioFileReader.Open(file);
        ReadOnlySpan<uint> truth = MemoryMarshal.Cast<byte, uint>(disc.Read(sectors));
        uint[] ripped = new uint[truth.Length];
        reader.Read(0, MemoryMarshal.AsBytes(ripped.AsSpan()));
        int wrong = 0;
        for (int index = 0; index < truth.Length; index++)
        {
            wrong += ripped[index] == truth[index] ? 0 : 1;
        }

        return wrong;
    }
}
