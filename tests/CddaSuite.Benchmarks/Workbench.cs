using System.Diagnostics;
using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Simulator;
using NAudio.Wave;

namespace CddaSuite.Benchmarks;

/// <summary>The program under test, a scratch folder, and the means to run and time things in it.</summary>
internal sealed class Workbench(string cdda, Music music) : IDisposable
{
    public Music Music => music;

    public TemporaryFolder Folder { get; } = new();

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>Prints a Markdown table's title and head.</summary>
    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>How to run a program with private settings, and with every online service off.</summary>
    public ProcessStartInfo Command(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder.Path };
        (start.Environment["XDG_CONFIG_HOME"], start.Environment["XDG_CACHE_HOME"]) = (Folder["config"], Folder["cache"]);
        Service.All.ToList().ForEach(service => start.Environment[service.Variable] = ServiceOptions.Off);
        return start;
    }

    public ProcessStartInfo Cdda(params IEnumerable<string> arguments) => Command(cdda, arguments);

    /// <summary>Runs a command that must succeed, and gives its wall time and peak resident memory.</summary>
    public async Task<(double Seconds, double Megabytes)> TimeAsync(ProcessStartInfo command)
    {
        ProcessStartInfo timed =
            Command(Tool.Find("time"), ["-o", "time.txt", "-f", "%M", command.FileName, .. command.ArgumentList]);
        long started = Stopwatch.GetTimestamp();
        (await Tool.RunAsync(timed)).Succeeded();
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return (seconds, double.Parse(File.ReadAllText(Folder["time.txt"]), CultureInfo.InvariantCulture) * 1024 / 1e6);
    }

    /// <summary>Compiles a C file of the repository, and returns the program.</summary>
    public async Task<string> CompileAsync(string source, params string[] packages)
    {
        string program = Folder[Path.GetFileNameWithoutExtension(source)];
        string flags = packages.Length == 0
            ? ""
            : (await Tool.RunAsync("pkg-config", ["--cflags", "--libs", .. packages])).Succeeded().Output;
        string[] libraries = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        (await Tool.RunAsync("gcc", ["-O2", "-o", program, Path.Combine(Repository.Root, "tests", source), "-lm", .. libraries]))
            .Succeeded();
        return program;
    }

    /// <summary>Makes an image of the music, once, and returns its path with no extension: there is a .wav and a .cue.</summary>
    public string Image(int sectorCount, int trackCount)
    {
        string name = $"{sectorCount}-{trackCount}";
        if (!File.Exists(Folder[name + ".cue"]))
        {
            using FileStream file = File.Create(Folder[name + ".wav"]);
            using var wave = new WaveFileWriter(file, new WaveFormat(CdAudio.SampleRate, 16, CdAudio.Channels));
            byte[] sector = new byte[CdAudio.BytesPerSector];
            for (SectorAddress at = default; at.Lba < sectorCount; at += 1)
            {
                music.Read(at.FirstSample, sector);
                wave.Write(sector, 0, sector.Length);
            }

            IEnumerable<string> tracks = Enumerable.Range(0, trackCount).Select(index =>
                $"TRACK {index + 1:D2} AUDIO\nTITLE \"Part {index + 1}\"\nINDEX 01 {SheetTime.Format(sectorCount / trackCount * index)}");
            File.WriteAllLines(
                Folder[name + ".cue"],
                ["PERFORMER \"Benchmark\"", "TITLE \"Benchmark\"", $"FILE \"{name}.wav\" WAVE", .. tracks]);
        }

        return Folder[name];
    }

    /// <summary>A disc of the music, with the usual silence at its ends.</summary>
    public SimulatedDisc Disc(params int[] lengths) =>
        SimulatedDisc.WithTracks(lengths) with { Audio = music.Read, SilentEdgeSamples = 2940 };

    /// <summary>Removes a subfolder if it is there, and returns its path.</summary>
    public string Emptied(string name)
    {
        Directory.CreateDirectory(Folder[name]).Delete(recursive: true);
        return Folder[name];
    }

    public void Dispose() => Folder.Dispose();
}
