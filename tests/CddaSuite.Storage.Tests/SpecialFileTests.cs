using CddaSuite.Disc;

namespace CddaSuite.Storage.Tests;

public sealed class SpecialFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public SpecialFileTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has pipes and devices in folders.");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_pipe_or_device_that_was_come_upon_is_not_read_even_through_a_link()
    {
        File.CreateSymbolicLink(_folder["to-pipe"], await PipeAsync());
        File.CreateSymbolicLink(_folder["to-device"], "/dev/zero");

        Assert.All(_folder.Files(), name => Assert.Equal(0, InputFile.ReadFound(_folder[name], 100)?.Length));
    }

    [Fact]
    public void The_limit_is_on_a_links_target()
    {
        File.WriteAllBytes(_folder["file"], new byte[100]);
        File.CreateSymbolicLink(_folder["link"], "file");

        Assert.Equal(new byte[100], InputFile.ReadFound(_folder["link"], 100));
        Assert.Equal(new byte[100], InputFile.ReadNamed(_folder["link"], 100));
        Assert.Null(InputFile.ReadFound(_folder["link"], 99));
        Assert.Null(InputFile.ReadNamed(_folder["link"], 99));
    }

    [Fact]
    public void A_named_device_is_read_no_further_than_the_limit() => Assert.Null(InputFile.ReadNamed("/dev/zero", 100));

    [Fact]
    public async Task A_named_pipe_is_read()
    {
        string pipe = await PipeAsync();
        var writer = new Thread(() => Feed(pipe));
        writer.Start();

        Assert.Equal([1, 2], InputFile.ReadNamed(pipe, 100)!);
        writer.Join();
    }

    [Fact]
    public async Task A_pipe_with_nothing_at_its_other_end_is_given_up()
    {
        string pipe = await PipeAsync();

        Assert.Throws<IOException>(() => SpecialFile.Use(pipe, () => File.ReadAllBytes(pipe), TimeSpan.Zero));
        File.OpenHandle(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
    }

    [Fact]
    public async Task A_pipe_is_never_replaced()
    {
        string pipe = await PipeAsync();

        var error = Assert.Throws<CddaException>(() => PendingFile.WriteAllBytes(pipe, [1], overwrite: true));

        Assert.Equal(ErrorCodes.FileExists, error.Code);
        (await Tool.RunAsync("test", "-p", pipe)).Succeeded();
        Assert.Equal(["pipe"], _folder.Files());
    }

    private static void Feed(string pipe)
    {
        using var stream = new FileStream(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        stream.Write([1, 2]);
    }

    private async Task<string> PipeAsync()
    {
        (await Tool.RunAsync("mkfifo", _folder["pipe"])).Succeeded();
        return _folder["pipe"];
    }
}
