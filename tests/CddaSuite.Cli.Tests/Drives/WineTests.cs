using CddaSuite.DriveHost;
using CddaSuite.Simulator;

namespace CddaSuite.Cli.Tests;

/// <summary>
/// The win-x64 build under Wine, which turns its DeviceIoControl calls into ones that the preload shim answers.
/// </summary>
public sealed class WineTests : IDisposable
{
    private static readonly string Artifacts = Path.Combine(Repository.Root, "artifacts", "wine");

    private readonly Cdda _cdda = new();

    public void Dispose() => _cdda.Dispose();

    // One test, since making a Wine prefix takes longer than all that is run in it.
    [Fact]
    public async Task The_Windows_build_finds_reads_and_ejects_a_drive_with_and_without_pass_through()
    {
        SimulatedDrive drive = DiscChecks.NewDrive();
        using ShimmedDrives shim = await ShimmedDrives.StartAsync(drive);
        Tool.Find("wine");
        try
        {
            await Task.WhenAll(PublishAsync(), MakePrefixAsync(shim.Device()));
            shim.AddTo(_cdda.Variables);

            DiscChecks.AssertToc(await CddaAsync("toc", "--json"), "Señal");
            DiscChecks.AssertRip(await CddaAsync([.. DiscChecks.Rip(@"d:\"), "--eject"]), _cdda.Folder);
            Assert.True(drive is { IsTrayOpen: true, IsLocked: false });
            Assert.Contains("is open", (await CddaAsync("toc", "-d", "D:", "--json")).Failed(4, "no-disc"));
            (await CddaAsync("drive", "close", "-d", "Q:", "--json")).Failed(4, "no-drive");

            Directory.Delete(_cdda.Folder["out"], recursive: true);
            drive.CloseTray();
            shim.RefusesSgIo = true;
            shim.AddTo(_cdda.Variables);
            DiscChecks.AssertRip(await CddaAsync(DiscChecks.Rip("D:")), _cdda.Folder);

            // Long enough for recovery, the reports and several garbage collections.
            (await CddaAsync("rip", "-d", "demo:", "-o", "demo", "--offline")).Succeeded();
        }
        finally
        {
            await RunAsync("wineserver", "--kill");
            await RunAsync("wineserver", "--wait");
        }
    }

    private static async Task PublishAsync()
    {
        string project = Path.Combine(Repository.Root, "src", "CddaSuite.Cli");
        string[] arguments =
        [
            "publish", project, "-r", "win-x64", "--self-contained", "-nodeReuse:false",
            "--artifacts-path", Artifacts, "-o", Path.Combine(Artifacts, "cdda"),
            "-p:RunAnalyzers=false", "-p:NuGetAudit=false", "-p:DisableTransitiveFrameworkReferenceDownloads=true",
        ];
        ToolResult published = await Tool.RunAsync(new(Tool.Find("dotnet"), arguments), patience: TimeSpan.FromMinutes(15));
        Assert.True(published.ExitCode == 0, published.Output);
    }

    private async Task MakePrefixAsync(string device)
    {
        string prefix = _cdda.Home["wine"];
        _cdda.Variables["WINEPREFIX"] = prefix;
        _cdda.Variables["WINEDEBUG"] = "-all";
        _cdda.Variables["DISPLAY"] = _cdda.Variables["WAYLAND_DISPLAY"] = null;

        // Otherwise Wine offers to download Mono and Gecko.
        _cdda.Variables["WINEDLLOVERRIDES"] = "mscoree,mshtml,winemenubuilder.exe=";
        (await RunAsync("wine", "reg", "add", @"HKLM\Software\Wine\Drives", "/v", "d:", "/d", "cdrom", "/f")).Succeeded();
        await RunAsync("wineserver", "--wait");
        _cdda.Variables["WINEDLLOVERRIDES"] = null;

        string mount = Directory.CreateDirectory(_cdda.Home["mount"]).FullName;
        foreach ((string name, string target) in new[] { ("d::", device), ("d:", mount) })
        {
            string link = Path.Combine(prefix, "dosdevices", name);
            File.Delete(link);
            File.CreateSymbolicLink(link, target);
        }
    }

    private Task<ToolResult> CddaAsync(params string[] arguments) =>
        RunAsync("wine", [Path.Combine(Artifacts, "cdda", "cdda.exe"), .. arguments]);

    private Task<ToolResult> RunAsync(string program, params string[] arguments) =>
        Tool.RunAsync(_cdda.StartInfo(Tool.Find(program), arguments));
}
