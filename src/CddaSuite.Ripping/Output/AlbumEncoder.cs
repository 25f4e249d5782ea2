using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Plays each track into staged files as soon as it is proven, while the drive reads on.</summary>
/// <param name="source">The open disc.</param>
/// <param name="proofs">Its tracks' proofs, as they come.</param>
/// <param name="options">The formats and what is done to the audio.</param>
/// <param name="folder">Where the files wait.</param>
/// <param name="titles">Never waited for; once it has ended, files are made with room for its cover.</param>
internal sealed class AlbumEncoder(
    CddaBaseSrc source, ProofCollector proofs, RipOptions options, string folder, Task<AlbumMetadata> titles)
    : IDisposable
{
    /// <summary>The <see cref="ProgressMessage.Stage"/> of this work.</summary>
    public const string Stage = "encoding";

    // As many as fill a pooled array of 256 KiB.
    private const int SectorsPerBuffer = 111;
    private const int SectorsPerReport = 750;

    private readonly List<EncodedAudio> _encoded = [];
    private long _totalSectors;
    private long _samplesDone;

    /// <summary>In the disc's order.</summary>
    public IReadOnlyList<EncodedAudio> Encoded => [.. _encoded.OrderBy(audio => audio.Tracks[0].Number)];

    public async Task RunAsync(IReadOnlyList<Track> tracks, CancellationToken cancellationToken)
    {
        _totalSectors = tracks.Where(track => track.Number > 0).Sum(track => track.SectorCount);
        if (options.SingleFile)
        {
            bool dropsHidden = tracks[0].Number == 0
                && await proofs.OfTrack(0).WaitAsync(cancellationToken).ConfigureAwait(false) is null;
            await EncodeAsync([.. tracks.Skip(dropsHidden ? 1 : 0)], cancellationToken).ConfigureAwait(false);
            return;
        }

        await foreach (TrackProof proof in proofs.AsSettledAsync(cancellationToken).ConfigureAwait(false))
        {
            await EncodeAsync([proof.Track], cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Encodes again what was de-emphasised, or not, by a flag that the subchannel has since corrected.</summary>
    public async Task FollowLateFlagsAsync(CancellationToken cancellationToken)
    {
        foreach (EncodedAudio stale in Encoded.Where(audio => options.DeEmphasis
            && audio.Tracks.Any(track => track.HasPreEmphasis != source.Toc.FindTrack(track.Number)!.HasPreEmphasis)))
        {
            _encoded.Remove(stale);
            stale.Dispose();
            _totalSectors += stale.Tracks.Where(track => track.Number > 0).Sum(track => track.SectorCount);
            await EncodeAsync(stale.Tracks, cancellationToken).ConfigureAwait(false);
        }
    }

    public void Dispose() => _encoded.ForEach(audio => audio.Dispose());

    private async Task EncodeAsync(IReadOnlyList<Track> tracks, CancellationToken cancellationToken)
    {
        _totalSectors += tracks[0].Number == 0 ? tracks[0].SectorCount : 0;
        var player = new ProvenSource(source, proofs)
        {
            Mode = options.SingleFile ? CddaMode.Continuous : CddaMode.Normal,
            IncludeHiddenTrack = tracks[0].Number == 0,
            Track = tracks[0].Number,
            SectorsPerBuffer = SectorsPerBuffer,
        };
        await using (player.ConfigureAwait(false))
        {
            await player.OpenAsync(cancellationToken).ConfigureAwait(false);
            var audio = new EncodedAudio([.. tracks.Select(track => player.Toc.FindTrack(track.Number)!)]);
            _encoded.Add(audio);
            await PlayAsync(player, audio, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task PlayAsync(ProvenSource player, EncodedAudio audio, CancellationToken cancellationToken)
    {
        var encoding = new EncodingOptions
        {
            ExpectedSamples = audio.Tracks.Sum(track => track.SampleCount),
            ExpectedTagBytes = titles.IsCompletedSuccessfully ? titles.Result.Cover?.Length ?? 0 : 0,
            BitRate = options.BitRate,
        };
        var filtered = new ChecksumSink();
        List<Element> branch = options.DeEmphasis ? [new DeEmphasisFilter(), filtered] : [];
        foreach (FileFormat format in options.Formats.Distinct())
        {
            branch.Add(new StagingSink(audio.Files[format] = new StagedAudioFile(folder, format, encoding)));
        }

        // The checksum is of the audio as pressed, and the loudness of the audio as written.
        LoudnessSink? loudness = options.ReplayGain ? new LoudnessSink() : null;
        var checksums = new ChecksumSink(Advance);
        var pipeline = new AudioPipeline(player, checksums, new Bin(loudness is null ? branch : [.. branch, loudness]));
        await pipeline.RunAsync(cancellationToken).ConfigureAwait(false);
        audio.Loudness = loudness?.Meter.Result;
        foreach (Track track in audio.Tracks)
        {
            if (checksums.CrcOf(track.Number) != (await proofs.OfTrack(track.Number).ConfigureAwait(false))?.Check.Crc32)
            {
                throw new CddaException(
                    ErrorCodes.FileFailed,
                    $"The audio of track {track.Number} changed after it was checked, so nothing was saved. "
                    + "Check the computer's memory and disks, and that no other program is changing the source.");
            }

            if (options.DeEmphasis && track.HasPreEmphasis)
            {
                audio.FilteredCrcs[track.Number] = filtered.CrcOf(track.Number)!.Value;
            }
        }
    }

    private void Advance(int sampleCount)
    {
        long before = _samplesDone / CdAudio.SamplesPerSector, done = (_samplesDone += sampleCount) / CdAudio.SamplesPerSector;
        if (done / SectorsPerReport != before / SectorsPerReport || done == _totalSectors)
        {
            source.Post(new ProgressMessage(Stage, done, _totalSectors));
        }
    }
}
