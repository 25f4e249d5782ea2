namespace CddaSuite.Fuzz.Tests;

public class CorpusTests
{
    private const string SeedPrefix = "seed";

    private static readonly string Corpus = Path.Combine(Repository.Root, "tests", "CddaSuite.Fuzz", "Corpus");

    public static TheoryData<string, string> Seeds => Inputs(seeds: true);

    public static TheoryData<string, string> Findings => Inputs(seeds: false);

    [Fact]
    public void Every_target_has_a_seed() => Assert.Equal(
        Target.All.Select(target => target.Name).Order(), Seeds.Select(row => row.Data.Item1).Distinct().Order());

    [Fact]
    public void Every_target_names_sources_that_exist() => Assert.All(
        Target.All.SelectMany(target => target.Sources),
        source => Assert.True(Path.Exists(Path.Combine(Repository.Root, source)), source));

    // A seed that its parser refuses leaves the fuzzer stuck at the first check.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_seed_is_accepted(string target, string file) => Assert.True(Target.Named(target).Run(Read(target, file)));

    [Theory]
    [MemberData(nameof(Findings))]
    public void An_input_that_once_broke_a_parser_is_accepted_or_refused(string target, string file) =>
        Assert.Null(Record.Exception(() => Target.Named(target).Run(Read(target, file))));

    [Fact]
    public void An_undocumented_exception_is_a_fault() =>
        Assert.Throws<IndexOutOfRangeException>(() => new Target("reads past the end", input => input[0] > 0).Run([]));

    [Fact]
    public void Swelling_is_a_fault_even_before_a_refusal() => Assert.Throws<InsufficientMemoryException>(
        () => new Target("swells", _ => new byte[Target.MaxAllocatedBytes + 1].Contains((byte)1)).Run([]));

    private static byte[] Read(string target, string file) => File.ReadAllBytes(Path.Combine(Corpus, target, file));

    private static TheoryData<string, string> Inputs(bool seeds) => new(
        from file in new DirectoryInfo(Corpus).EnumerateFiles("*", SearchOption.AllDirectories)
        where file.Name.StartsWith(SeedPrefix, StringComparison.Ordinal) == seeds
        select (file.Directory!.Name, file.Name));
}
