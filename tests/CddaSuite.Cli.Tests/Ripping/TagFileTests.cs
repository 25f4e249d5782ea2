using CddaSuite.Disc;

namespace CddaSuite.Cli.Tests;

public class TagFileTests
{
    [Fact]
    public void A_file_may_name_only_so_many_different_tags()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllLines(folder["tags.toml"], Enumerable.Range(0, TagFile.MaxNames).Select(number => $"tag{number} = 'a'"));
        Assert.Equal(TagFile.MaxNames, TagFile.Read(folder["tags.toml"]).Count);

        File.AppendAllLines(folder["tags.toml"], ["another = 'a'"]);

        Assert.Equal(ErrorCodes.Usage, Assert.Throws<CddaException>(() => TagFile.Read(folder["tags.toml"])).Code);
    }
}
