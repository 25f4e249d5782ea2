using System.Diagnostics;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>What AccurateRip says about a drive's offset.</summary>
/// <param name="Listed">The offset in its list of drives.</param>
/// <param name="OnDisc">The offsets at which the disc in the drive matches, highest confidence first.</param>
/// <param name="Disc">Whether it knows the disc.</param>
internal sealed record OffsetFindings(int? Listed, IReadOnlyList<int> OnDisc, ServiceOutcome Disc);

/// <summary>Finds a drive's offset with no rip, from a few sectors of each track.</summary>
internal static class OffsetProbe
{
    public static readonly TimeSpan Deadline = TimeSpan.FromSeconds(30);

    /// <summary>Sector 450 of a track, and as far to each side as an offset is looked for.</summary>
    private static readonly SectorRange Frame450 = new SectorRange(new(450), 1).Widen(ProofLedger.ReachSectors);

    public static async Task<OffsetFindings> RunAsync(
        DriveSource source, ServiceClient services, CancellationToken cancellationToken)
    {
        var client = new AccurateRipClient(services);
        Task<LookupResult<ListedDrive>> listed =
            client.FindDriveOffsetAsync(source.Identity.Vendor, source.Identity.Model, cancellationToken);
        LookupResult<AccurateRipDisc> disc = await client.LookUpAsync(source.Toc, cancellationToken).ConfigureAwait(false);
        var verifier = new DiscVerifier(source.Toc, disc.Value, []);
        var clock = Stopwatch.StartNew();
        List<ShiftVote> votes = [];
        foreach (Track track in source.Toc.AudioTracks.Where(track => disc.Value is not null && clock.Elapsed < Deadline))
        {
            SectorRange range = (Frame450 with { Start = track.Start + Frame450.Start.Lba }).Intersect(track.Sectors);
            if (await source.WithDriveAsync(
                drive => drive.ReadRun(range)).WaitAsync(cancellationToken).ConfigureAwait(false) is { } audio)
            {
                votes.AddRange(verifier.FindShifts(track, new Excerpt(range, audio)));
            }
        }

        return new OffsetFindings(
            (await listed.ConfigureAwait(false)).Value?.Offset, OffsetChoice.Rank(votes), new ServiceOutcome(
                disc.Status, disc.Reason));
    }

    private sealed class Excerpt(SectorRange range, byte[] audio) : IDiscAudio
    {
        public void Read(long firstSample, Span<byte> destination)
        {
            destination.Clear();
            SampleRange part =
                SampleRange.Of(range).Intersect(new(firstSample, firstSample + (destination.Length / CdAudio.BytesPerSample)));
            if (part.Length > 0)
            {
                audio.AsSpan(
                    (int)(part.Start - range.Start.FirstSample) * CdAudio.BytesPerSample,
                    (int)part.Length * CdAudio.BytesPerSample)
                    .CopyTo(destination[((int)(part.Start - firstSample) * CdAudio.BytesPerSample)..]);
            }
        }
    }
}
