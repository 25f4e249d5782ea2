using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Cli.Tests;

public sealed class InterruptedRipTests
{
    [Fact]
    public async Task Killed_at_any_step_a_rip_leaves_only_whole_files_and_goes_on()
    {
        // A moment is a count of changes to the output folder, which finds the renames however fast or loaded the machine is.
        var random = new Random(40);
        (string[] finished, int changes) = (null!, int.MaxValue);
        for (int round = 0; round < 4; round++)
        {
            using var cdda = new Cdda();
            string[] command = ["rip", "-d", SampleImage.Write(cdda), "--offline", "--json"];
            for (int kill = 0; kill < 4 && round > 0; kill++)
            {
                await RunAsync(cdda, command, "KILL", after: random.Next(1, changes));
                await AssertWholeAsync(cdda, SampleImage.AudioOf);
            }

            (ToolResult last, int seen) = await RunAsync(cdda, command, "KILL", after: int.MaxValue);
            (finished, changes) = round == 0 ? (cdda.Folder.Files(), Math.Max(2, seen)) : (finished, changes);

            Assert.Equal(3, last.Succeeded().Json().GetProperty("tracks").GetArrayLength());
            Assert.Equal(finished, cdda.Folder.Files());
            await AssertWholeAsync(cdda, SampleImage.AudioOf);
        }
    }

    [Fact]
    public async Task A_disc_that_was_killed_again_and_again_ends_exact_and_leaves_no_spool()
    {
        using var cdda = new Cdda();
        (var random, SimulatedDisc disc) = (new Random(4), DemoDisc.Create());
        string[] command = ["rip", "-d", "demo:", "--offline", "--json"];
        for (int kill = 0; kill < 3; kill++)
        {
            await RunAsync(cdda, command, "KILL", after: random.Next(2, 8) * (kill + 1));
            await AssertWholeAsync(cdda, AudioOf);
        }

        JsonElement report = (await cdda.RunAsync(command)).Succeeded().Json();

        Assert.All(report.GetProperty("tracks").EnumerateArray(),
            track => Assert.Equal("consistent", track.GetProperty("verdict").GetString()));
        Assert.Equal(4, await AssertWholeAsync(cdda, AudioOf));
        Assert.DoesNotContain(cdda.Folder.Files(), path => path.Contains(".cdda-"));
        Assert.Empty(cdda.Home.Files());

        byte[] AudioOf(int track) => disc.Read(disc.Layout.FindTrack(track)!.Sectors);
    }

    [Fact]
    public async Task Ctrl_c_leaves_no_partial_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Sends a Unix signal.");
        using var cdda = new Cdda();

        // The rip cannot end first: once its tracks are encoded it waits for titles that never come.
        using var server = new LoopbackHttpServer(_ => new HttpAnswer(503, "Retry-After: 10"));
        cdda.Variables["CDDA_MUSICBRAINZ_URL"] = server.Url.AbsoluteUri;
        (ToolResult result, _) =
            await RunAsync(cdda, ["rip", "-d", SampleImage.Write(cdda), "--json", "--mode", "fast"], "TERM", after: 4);

        result.Failed(130, "interrupted");
        Assert.Empty(Directory.GetFileSystemEntries(cdda.Folder.Path));
    }

    [Fact]
    public async Task A_full_disk_is_said_to_be_full_and_the_rip_goes_on_once_there_is_room()
    {
        using var cdda = new Cdda();
        Assert.SkipUnless((await Tool.RunAsync("unshare", "-rm", "mount", "-t", "tmpfs", "none", cdda.Folder.Path)).ExitCode == 0,
            "Needs a mount namespace.");
        const string Script = """
            mkdir out && mount -t tmpfs -o size=500k none out || exit
            "$@" -o out; echo "status $?, left: $(ls -A out)."
            mount -o remount,size=5m out && "$@" -o out >/dev/null && ls out/*/*/*.flac | wc -l
            """;

        ToolResult result = await Tool.RunAsync(
            cdda.StartInfo("unshare", "-rm", "sh", "-c", Script, "-", Cdda.Program, "rip", "-d", SampleImage.Write(cdda),
                "--offline", "--json"));

        Assert.Matches(
            $"""(?s)"code":"{ErrorCodes.DiskFull}".*the disk is full.*status 1, left: \.\n3\n$""", result.Succeeded().Output);
    }

    /// <summary>Runs a rip, and signals it once the output folder has changed so many times. Returns how often it did.</summary>
    private static async Task<(ToolResult Result, int Changes)> RunAsync(Cdda cdda, string[] command, string signal, int after)
    {
        var due = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        int changes = 0;
        using var watcher = new FileSystemWatcher(cdda.Folder.Path) { IncludeSubdirectories = true };
        watcher.Created += Count;
        watcher.Renamed += Count;
        watcher.Deleted += Count;
        watcher.EnableRaisingEvents = true;
        using RunningCdda rip = cdda.Start(command);
        await Task.WhenAny(due.Task, rip.Process.WaitForExitAsync(TestContext.Current.CancellationToken));
        if (signal == "KILL")
        {
            rip.Process.Kill();
        }

        return (await (signal == "KILL" ? rip.WaitAsync() : rip.StopAsync(signal)), changes);

        void Count(object sender, FileSystemEventArgs change) =>
            _ = Interlocked.Increment(ref changes) >= after && due.TrySetResult();
    }

    /// <summary>Checks every file under a final name, and returns how many of them are audio.</summary>
    private static async Task<int> AssertWholeAsync(Cdda cdda, Func<int, byte[]> audioOf)
    {
        string[] named = [.. cdda.Folder.Files().Where(path => !path.Contains(".cdda-")).Select(path => cdda.Folder[path])];
        foreach (string path in named)
        {
            switch (Path.GetExtension(path))
            {
                case ".flac":
                    Assert.True(
                        (await SampleImage.DecodeAsync(path)).AsSpan()
                            .SequenceEqual(audioOf(int.Parse(Path.GetFileName(path)[..2], null))), path);
                    break;
                case ".json":
                    Assert.NotEmpty(JsonElement.Parse(File.ReadAllBytes(path)).GetProperty("tracks").EnumerateArray());
                    break;
                default:
                    Assert.EndsWith("\n", File.ReadAllText(path));
                    break;
            }
        }

        return named.Count(path => path.EndsWith(".flac", StringComparison.Ordinal));
    }
}
