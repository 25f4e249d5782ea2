using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping.Tests;

public class ImageProverTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(RipMode.Verified, 3, Verdict.Accurate)]
    [InlineData(RipMode.Verified, 1, Verdict.Accurate)]
    [InlineData(RipMode.Fast, 3, Verdict.Unchecked)]
    public async Task A_source_is_proven_by_another_pressing_unless_the_mode_asks_nobody(
        RipMode mode, int tracks, Verdict expected)
    {
        await using var source = new NoiseSource(40, 50, 60);
        await source.OpenAsync(Token);
        using var server =
            new LoopbackHttpServer(new ReferenceDatabases(source.Toc, NoiseSource.Audio).AddCtdb(shift: 12).Answer);
        using var services = new ServiceClient(server.Options);

        List<TrackProof> proofs = await new ImageProver(source, mode, services)
            .ProveAsync([.. source.Toc.Tracks.Take(tracks)], Token)
            .ToListAsync(Token);

        Assert.Equal(Enumerable.Repeat(expected, tracks), proofs.Select(proof => proof.Verdict));
        Assert.All(proofs, proof => Assert.Equal(
            ReferenceDatabases.Crc32(
                NoiseSource.Audio(proof.Track.Start.FirstSample, proof.Track.SampleCount)), proof.Check.Crc32));
        Assert.Equal(mode == RipMode.Fast, server.Calls.Count == 0);
    }

    [Fact]
    public async Task An_outage_is_a_warning()
    {
        await using var source = new NoiseSource(40);
        await source.OpenAsync(Token);
        List<Message> messages = [];
        source.Bus.Posted += messages.Add;
        using var server = new LoopbackHttpServer(_ => new HttpAnswer(503));
        using var services = new ServiceClient(server.Options.With(Service.Ctdb, ServiceOptions.Off));
        var prover = new ImageProver(source, RipMode.Verified, services);

        Assert.Equal(Verdict.Unchecked, (await prover.ProveAsync(source.Toc.Tracks, Token).SingleAsync(Token)).Verdict);
        Assert.Equal("AccurateRip is unreachable: it answered HTTP 503.", Assert.Single(messages.OfType<WarningMessage>()).Text);
        Assert.Equal(
            (LookupStatus.Unreachable, LookupStatus.Disabled), (prover.Summary.AccurateRip.Status, prover.Summary.Ctdb.Status));
    }

    [Fact]
    public async Task A_read_that_fails_ends_the_proof_with_its_error()
    {
        await using var source = new FailingSource();
        await source.OpenAsync(Token);
        using var services = new ServiceClient(new());

        await Assert.ThrowsAsync<CddaException>(async () =>
            await new ImageProver(source, RipMode.Verified, services).ProveAsync(source.Toc.Tracks, Token).ToListAsync(Token));
    }

    private sealed class FailingSource() : NoiseSource(40)
    {
        protected override ValueTask<int> ReadSectorsAsync(
            SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
            throw new CddaException(ErrorCodes.InvalidData, "The file is damaged.");
    }
}
