using CddaSuite.Disc;

namespace CddaSuite.Storage.Tests;

public sealed class PendingFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_uncommitted_file_leaves_nothing()
    {
        using (var file = new PendingFile(_folder.Path))
        {
            file.Create().Dispose();
            Assert.Single(Directory.GetFiles(_folder.Path, PendingFile.SearchPattern));
        }

        Assert.Empty(_folder.Files());
    }

    [Fact]
    public void An_existing_file_is_replaced_only_when_asked()
    {
        PendingFile.WriteAllBytes(_folder["new/a"], "first"u8, overwrite: false);

        var refusal =
            Assert.Throws<CddaException>(() => PendingFile.WriteAllBytes(_folder["new/a"], "second"u8, overwrite: false));
        Assert.Equal(ErrorCodes.FileExists, refusal.Code);
        Assert.Equal("first", File.ReadAllText(_folder["new/a"]));

        PendingFile.WriteAllBytes(_folder["new/a"], "third"u8, overwrite: true);
        Assert.Equal("third", File.ReadAllText(_folder["new/a"]));
        Assert.Equal(["new/a"], _folder.Files());
    }

    [Fact]
    public void A_full_disk_is_called_that()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");

        var error = Assert.Throws<IOException>(() => File.WriteAllBytes("/dev/full", [1]));

        Assert.Equal(ErrorCodes.DiskFull, FileErrors.Writing("a.flac", error).Code);
    }
}
