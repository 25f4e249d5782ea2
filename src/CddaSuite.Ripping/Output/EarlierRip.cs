using System.IO.Hashing;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// A finished rip whose report claims the very files that are about to be written. Repeating a command that succeeded
/// succeeds again, but only once the files and the source have both borne the report out.
/// </summary>
internal sealed class EarlierRip(RipReport report, string reportPath, IReadOnlyList<PlannedFile> files)
{
    /// <summary>How far a drive's audio may lie from a file's, since its offset is not settled until it is proven.</summary>
    private const int SlackSectors = 12;

    private const int ProbeBytes = 64 * CdAudio.BytesPerSample;
    private const int Probes = 3;
    private const int SectorsPerRead = 64;

    public static EarlierRip? Find(AlbumPlan plan, CddaBaseSrc source, RipOptions options)
    {
        foreach ((string path, RipReport report) in RipLibrary.ReportsIn(plan.Folder))
        {
            // Track 0 was planned before it was known to be silent.
            bool lacksHidden = options.Tracks is null && report.Tracks is not [{ Number: 0 }, ..];
            PlannedFile[] files = [.. plan.Files
                .Select(file => file with { Tracks = [.. file.Tracks.Where(track => track.Number > 0 || !lacksHidden)] })
                .Where(file => file.Tracks.Count > 0)];
            if (report.Disc.Ids.Musicbrainz == source.Ids.MusicBrainz && !report.IsDoubtful && Satisfies(report, source, options)
                && files.All(file => File.Exists(file.Path)
                    && file.Tracks.All(track => EntryOf(report, track)?.Files.Contains(file.Path) == true)))
            {
                return new EarlierRip(report, path, files);
            }
        }

        return null;
    }

    /// <summary>Whether some samples of the source are in a finished rip with its disc ID, if that has lossless files.</summary>
    public static async Task<bool> IsOfAsync(
        RipReport report, string reportPath, CddaBaseSrc source, CancellationToken cancellationToken)
    {
        TableOfContents toc = report.Disc.ToToc();
        bool hasAac = report.Settings.GetValueOrDefault("format", "").Split(',').Contains(FileFormat.Aac.Name());
        PlannedFile[] files =
        [
            .. from entry in report.Tracks
            from path in entry.Files
            group toc.FindTrack(entry.Number)! by path into file
            from format in Enum.GetValues<FileFormat>()
            where format.IsLossless() && format.Extension() == Path.GetExtension(file.Key)
                && !(hasAac && format == FileFormat.Alac)
            select new PlannedFile(format, [.. file], file.Key),
        ];
        CddaBaseSrc share = source.Share();
        await using (share.ConfigureAwait(false))
        {
            await share.OpenAsync(cancellationToken).ConfigureAwait(false);
            return await new EarlierRip(report, reportPath, files).SamplesAgreeAsync(share, cancellationToken)
                .ConfigureAwait(false);
        }
    }

    /// <summary>Compares before the disc is read: all of an image, and some samples of a disc in a drive.</summary>
    public async Task<RipResult> ConfirmAsync(CddaBaseSrc source, CancellationToken cancellationToken)
    {
        RipResult result = ConfirmFiles(cancellationToken);
        CddaBaseSrc share = source.Share();
        await using (share.ConfigureAwait(false))
        {
            await share.OpenAsync(cancellationToken).ConfigureAwait(false);
            bool isSame = source is DriveSource
                ? await SamplesAgreeAsync(share, cancellationToken).ConfigureAwait(false)
                : await CrcsAgreeAsync(share, cancellationToken).ConfigureAwait(false);
            return isSame ? result : throw OtherAudio();
        }
    }

    /// <summary>Compares after the disc has been read.</summary>
    public RipResult Confirm(IEnumerable<TrackProof> proofs) =>
        proofs.All(proof => EntryOf(report, proof.Track)?.Crc32 == proof.Check.Crc32)
            ? ConfirmFiles(CancellationToken.None)
            : throw OtherAudio();

    private static bool Satisfies(RipReport report, CddaBaseSrc source, RipOptions options) =>
        (options.Mode == RipMode.Fast || report.Mode == RipMode.Secure || report.Mode == options.Mode)
        && report.Settings.ContainsKey("deemphasis") == options.DeEmphasis
        && (options.BitRate is null || report.Settings.GetValueOrDefault("bitrate") == $"{options.BitRate}")
        && (source is not DriveSource drive
            || ((drive.Offset is null || drive.Offset == report.Offset)
                && (!drive.Overread || report.Settings.ContainsKey("overread"))));

    private static ReportTrack? EntryOf(RipReport report, Track track) =>
        report.Tracks.FirstOrDefault(entry => entry.Number == track.Number);

    private static IEnumerable<(Track Track, long Start)> Layout(PlannedFile file) =>
        file.Tracks.Select((track, index) => (track, file.Tracks.Take(index).Sum(before => before.SampleCount)));

    private CddaException OtherAudio() => Destination.InTheWay(files[0].Path, ", with other audio than the source's");

    private RipResult ConfirmFiles(CancellationToken cancellationToken) =>
        files.Where(file => file.Format.IsLossless()).AsParallel().AsOrdered().WithCancellation(cancellationToken)
            .FirstOrDefault(file => !IsIntact(file, cancellationToken)) is { } changed
            ? throw Destination.InTheWay(changed.Path, ", and its audio has changed since it was ripped")
            : new RipResult(report, reportPath) { WasAlreadyRipped = true };

    private bool IsIntact(PlannedFile file, CancellationToken cancellationToken)
    {
        try
        {
            using AudioFileReader reader = AudioFileReader.Open(file.Path);
            byte[] buffer = new byte[SectorsPerRead * CdAudio.BytesPerSector];
            return reader.SampleCount == file.Tracks.Sum(track => track.SampleCount) && Layout(file).All(part =>
            {
                var crc = new Crc32();
                for (int sector = 0; sector < part.Track.SectorCount; sector += SectorsPerRead)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    Span<byte> audio =
                        buffer.AsSpan(0, Math.Min(SectorsPerRead, part.Track.SectorCount - sector) * CdAudio.BytesPerSector);
                    reader.Read(part.Start + ((long)sector * CdAudio.SamplesPerSector), audio);
                    crc.Append(audio);
                }

                return EntryOf(report, part.Track) is { } entry
                    && crc.GetCurrentHashAsUInt32() == (entry.DeEmphasizedCrc32 ?? entry.Crc32);
            });
        }
        catch (CddaException)
        {
            return false;
        }
    }

    private async Task<bool> CrcsAgreeAsync(CddaBaseSrc image, CancellationToken cancellationToken)
    {
        byte[] buffer = new byte[SectorsPerRead * CdAudio.BytesPerSector];
        foreach (Track track in files.SelectMany(file => file.Tracks).DistinctBy(track => track.Number))
        {
            var crc = new Crc32();
            for (SectorAddress sector = track.Start; sector < track.End; sector += SectorsPerRead)
            {
                Memory<byte> audio = buffer.AsMemory(0, Math.Min(SectorsPerRead, track.End - sector) * CdAudio.BytesPerSector);
                await image.ReadExactlyAsync(sector, audio, cancellationToken).ConfigureAwait(false);
                crc.Append(audio.Span);
            }

            if (crc.GetCurrentHashAsUInt32() != EntryOf(report, track)?.Crc32)
            {
                return false;
            }
        }

        return true;
    }

    // Two discs can share a table of contents. One probe that agrees tells them apart, and lets a scratch spoil the others.
    private async Task<bool> SamplesAgreeAsync(CddaBaseSrc drive, CancellationToken cancellationToken)
    {
        byte[] onDisc = new byte[CdAudio.BytesPerSector], inFile = new byte[((2 * SlackSectors) + 1) * CdAudio.BytesPerSector];
        var places = files.Where(file => file.Format.IsLossless())
            .SelectMany(file => Layout(file).Select(part => (file.Path, part.Track, part.Start)))
            .Where(part => part.Track.SectorCount > 2 * SlackSectors && !EntryOf(report, part.Track)!.DeEmphasized)
            .DistinctBy(part => part.Track.Number).OrderByDescending(part => part.Track.SectorCount).Take(Probes).ToList();
        foreach ((string path, Track track, long start) in places)
        {
            int middle = track.SectorCount / 2;
            await drive.ReadExactlyAsync(track.Start + middle, onDisc, cancellationToken).ConfigureAwait(false);
            using AudioFileReader reader = AudioFileReader.Open(path);
            reader.Read(start + ((long)(middle - SlackSectors) * CdAudio.SamplesPerSector), inFile);
            if (inFile.AsSpan().IndexOf(onDisc.AsSpan(0, ProbeBytes)) >= 0)
            {
                return true;
            }
        }

        // Lossy files cannot be compared, so for them the table of contents has to do.
        return places.Count == 0;
    }
}
