using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

public sealed class ParityRepairTests : IDisposable
{
    private readonly MemoryDisc _original = MemoryDisc.Noise(7, 200, 403);
    private readonly MemoryDisc _rip;
    private readonly ReferenceDatabases _databases;
    private readonly LoopbackHttpServer _server;
    private readonly ServiceClient _services;
    private Func<HttpAnswer, HttpAnswer?> _serveParity = answer => answer;

    public ParityRepairTests()
    {
        _rip = _original.Copy();
        _databases = _original.Databases();
        _server = new(call => IsParity(call) ? _serveParity(_databases.Answer(call)!) : _databases.Answer(call));
        _services = new(_server.Options);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _services.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(0, 8, 1)]
    [InlineData(12, 8, 30)]
    [InlineData(-5879, 8, 3)]
    [InlineData(5879, 16, 70)]
    [InlineData(0, 8, 40)]
    [InlineData(0, 16, 80)]
    public async Task A_burst_within_reach_is_mended_exactly(int shift, int syndromes, int sectors)
    {
        _databases.AddCtdb(shift, syndromes: syndromes);
        Erase(100, sectors);

        RepairResult? result = await (await RepairAsync()).TryAsync(_rip, Token);

        AssertRestores(result);
        Assert.Equal((shift, 9), (result!.Match.Shift, result.Match.Confidence));
        Assert.Equal([new SectorRange(new(100), sectors)], MendedAudio.SectorsOf(result.Corrections));
    }

    [Theory]
    [InlineData(41)]
    [InlineData(80)]
    public async Task Knowing_where_the_damage_is_doubles_the_reach(int sectors)
    {
        _databases.AddCtdb(-300);
        Erase(100, sectors);
        ParityRepair repair = await RepairAsync();

        Assert.Null(await repair.TryAsync(_rip, new RepairHints([], [-300]), Token));
        AssertRestores(await repair.TryAsync(_rip, new RepairHints([new(new(100), sectors)], [-300]), Token));
    }

    [Fact]
    public async Task Scattered_errors_are_mended_with_or_without_true_hints()
    {
        var random = new Random(11);
        _databases.AddCtdb(450);
        ParityRepair repair = await RepairAsync();
        for (int round = 0; round < 8; round++)
        {
            _original.Bytes.CopyTo(_rip.Bytes, 0);
            int erased = random.Next(30, 300);
            Erase(erased, round % 2 * 50);
            for (int error = random.Next(1, 30); error > 0; error--)
            {
                _rip.Samples[random.Next(12_000, 220_000)] ^= (uint)random.Next(1, int.MaxValue);
            }

            AssertRestores(await repair.TryAsync(_rip, new RepairHints([new(new(erased), 50)], [450]), Token));
        }

        Assert.Single(_server.Calls, IsParity);
    }

    [Fact]
    public async Task The_most_confirmed_entry_wins()
    {
        _original.Samples[50_000] ^= 1;
        _databases.AddCtdb(confidence: 1);
        _original.Samples[50_000] ^= 1;
        _databases.AddCtdb(confidence: 40);
        Erase(100, 1);

        AssertRestores(await (await RepairAsync()).TryAsync(_rip, Token));
    }

    [Fact]
    public async Task Audio_that_is_right_needs_no_download()
    {
        _databases.AddCtdb(6);

        Assert.Empty((await (await RepairAsync()).TryAsync(_rip, Token))!.Corrections);
        Assert.DoesNotContain(_server.Calls, IsParity);
    }

    [Fact]
    public async Task Parity_that_decodes_to_other_audio_fails_the_crc()
    {
        _databases.AddCtdb();
        Erase(100, 1);

        // The same change to all of a column's syndromes is what a wrong word in the last row makes.
        _serveParity = answer =>
            answer with { Body = [.. answer.Body.Select((value, at) => (byte)(at % 23_520 == 10 ? ~value : value))] };

        Assert.Null(await (await RepairAsync()).TryAsync(_rip, Token));
    }

    [Theory]
    [InlineData(-1, "missing")]
    [InlineData(1000, "too short")]
    [InlineData(188_160, "another disc")]
    public async Task A_bad_download_is_named_and_not_repeated(int zeros, string fault)
    {
        _databases.AddCtdb();
        Erase(100, 1);
        _serveParity = _ => zeros < 0 ? null : HttpAnswer.Ok(new byte[zeros]);
        ParityRepair repair = await RepairAsync();

        Assert.Null(await repair.TryAsync(_rip, Token));
        Assert.Contains(fault, repair.DownloadFault);
        Assert.False(repair.CanRepair);
    }

    private static bool IsParity(HttpCall call) => call.Path.StartsWith("/parity", StringComparison.Ordinal);

    private async Task<ParityRepair> RepairAsync()
    {
        var client = new CtdbClient(_services);
        return new(_rip.Toc, client, (await client.LookUpAsync(_rip.Toc, Token)).Value!);
    }

    private void Erase(int lba, int sectors) => _rip.Samples.Slice(lba * 588, sectors * 588).Clear();

    private void AssertRestores(RepairResult? result)
    {
        Assert.NotNull(result);
        byte[] mended = new byte[_original.Bytes.Length];
        new MendedAudio(_rip, result.Corrections).Read(0, mended);
        Assert.True(mended.AsSpan().SequenceEqual(_original.Bytes));
    }
}
