using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Finds pregaps, indexes, codes and flags by searching, reading a few seconds of each track.</summary>
internal sealed class SubchannelScanner
{
    /// <summary>A code comes at least once in a hundred frames; a noisy drive gets three chances more.</summary>
    private const int CodeSectors = 110, MaxCodeRounds = 4;

    /// <summary>Most pregaps lie within this of a track's end, and one run there is cheaper than the seeks of a search.</summary>
    private const int TailSectors = 160;

    private const int MaxSearchesPerTrack = 1000, MaxFailuresPerTrack = 8, MaxTriesPerStretch = 3;

    private static readonly TimeSpan ReadTimeout = TimeSpan.FromSeconds(15);

    private readonly CdDrive _drive;
    private readonly SubchannelCollector _collector;
    private readonly CancellationToken _cancellation;
    private readonly SectorBatch _batch = new();
    private int _failures, _unsoundFrames;

    private SubchannelScanner(CdDrive drive, TableOfContents toc, CancellationToken cancellationToken) =>
        (_drive, _collector, _cancellation) = (drive, new SubchannelCollector(toc), cancellationToken);

    private bool CanRead => _drive.UseSubchannel && _failures < MaxFailuresPerTrack;

    /// <summary>The table with all that could be found. A drive that gives no Q is asked to find the codes itself.</summary>
    public static TableOfContents Scan(CdDrive drive, TableOfContents toc, CancellationToken cancellationToken)
    {
        var scanner = new SubchannelScanner(drive, toc, cancellationToken);
        drive.UseSubchannel = true;
        foreach (TrackSubchannel seen in scanner._collector.Tracks)
        {
            scanner.ScanTrack(seen, toc.FindTrack(seen.Track.Number + 1));
        }

        toc = scanner._collector.ApplyTo(toc);
        foreach (string discrepancy in scanner._collector.Discrepancies())
        {
            drive.Warn(discrepancy);
        }

        if (scanner._collector.Tracks.Any(seen => seen.HasPositions))
        {
            return toc;
        }

        drive.Warn($"{drive.Device} gives no usable subchannel, so pregaps and indexes are unknown.");
        return ReadCodes(drive, toc, cancellationToken);
    }

    /// <summary>Adds what a pass over the audio cannot show: pregaps that lie in data tracks, or with no Q, the codes.</summary>
    public static TableOfContents Complete(CdDrive drive, TableOfContents toc, CancellationToken cancellationToken)
    {
        if (!drive.UseSubchannel)
        {
            return ReadCodes(drive, toc, cancellationToken);
        }

        var scanner = new SubchannelScanner(drive, toc, cancellationToken);
        foreach (TrackSubchannel seen in scanner._collector.Tracks.Where(seen => !seen.Track.IsAudio))
        {
            scanner.ScanTrack(seen, toc.FindTrack(seen.Track.Number + 1));
        }

        return scanner._collector.ApplyTo(toc);
    }

    /// <summary>Has the drive search for the MCN and each ISRC, which takes it up to a few seconds a track.</summary>
    public static TableOfContents ReadCodes(CdDrive drive, TableOfContents toc, CancellationToken cancellationToken)
    {
        string? previous = null;
        Track WithIsrc(Track track)
        {
            cancellationToken.ThrowIfCancellationRequested();
            string? isrc = drive.ReadCode(track.Number);

            // A drive in a hurry answers with the code that it found last.
            previous = isrc is not null && isrc == previous ? drive.ReadCode(track.Number) : isrc;
            return track with { Isrc = previous ?? track.Isrc };
        }

        return toc with
        {
            Mcn = drive.ReadCode(null) ?? toc.Mcn,
            Tracks = [.. toc.Tracks.Select(track => track.IsAudio ? WithIsrc(track) : track)],
        };
    }

    private void ScanTrack(TrackSubchannel seen, Track? next)
    {
        Track track = seen.Track;
        _failures = 0;
        if (track.IsAudio)
        {
            SampleCodes(seen);

            // The end of a track that data follows may be that track's pregap, and data itself.
            SectorAddress end = next is { IsAudio: false } && next.Start == track.End ? track.End - TailSectors : track.End;
            int tail = next is { IsAudio: true } ? TailSectors : QFrame.MaxShift;
            Read(new SectorRange(end - tail, tail).Intersect(track.Sectors));
            Search(seen, SectorRange.Between(track.Start, end));
        }
        else if (next is { IsAudio: true } && next.Start == track.End)
        {
            FindEndOfData(seen);
        }
    }

    private void SampleCodes(TrackSubchannel seen)
    {
        for (int round = 0; round < MaxCodeRounds; round++)
        {
            _unsoundFrames = 0;
            SectorAddress start = seen.Track.Start + QFrame.MaxShift + (round * CodeSectors);
            Read(new SectorRange(start, CodeSectors).Intersect(seen.Track.Sectors));
            if (_unsoundFrames == 0 || (_collector.Mcn is not null && seen.Isrcs.Winner(seen.Track.End) is not null))
            {
                return;
            }
        }
    }

    // Halves each stretch that hides a boundary. A small one is read whole, and again if noise still hides it.
    private void Search(TrackSubchannel seen, SectorRange within)
    {
        Dictionary<SectorRange, int> tries = [];
        for (int searches = 0; searches < MaxSearchesPerTrack && CanRead; searches++)
        {
            SectorRange stretch = seen.MapIndexes().Unsettled().Select(within.Intersect)
                .FirstOrDefault(range => range.Count > 0 && tries.GetValueOrDefault(range) < MaxTriesPerStretch);
            if (stretch.Count == 0)
            {
                return;
            }

            int attempt = tries[stretch] = tries.GetValueOrDefault(stretch) + 1, size = _drive.MaxSectorsPerRead;
            Read(stretch.Count <= 2 * size
                ? stretch.Widen(QFrame.MaxShift).Intersect(within)
                : new SectorRange(stretch.Start + (stretch.Count / (attempt + 1)), size).Intersect(stretch));
        }
    }

    // An audio pregap after a data track begins where the drive stops refusing the sectors.
    private void FindEndOfData(TrackSubchannel seen)
    {
        SectorAddress data = seen.Track.Start, audio = seen.Track.End;
        for (int step = TailSectors; audio - data > 1 && CanRead; step *= 2)
        {
            SectorAddress probe = audio - Math.Min(step, (audio - data) / 2);
            _cancellation.ThrowIfCancellationRequested();
            switch (_drive.ReadAudio(new SectorRange(probe, 1), _batch, ReadTimeout))
            {
                case ReadStatus.Ok when _batch.HasQ && !new QFrame(_batch.Q(0)).Control.HasFlag(TrackControl.Data):
                    audio = probe;
                    break;
                case ReadStatus.Ok or ReadStatus.NotAudio:
                    data = probe;
                    break;
                default:
                    return;
            }
        }

        seen.AddData(data);
        Read(new SectorRange(audio, 2 * QFrame.MaxShift).Intersect(seen.Track.Sectors));
    }

    private void Read(SectorRange sectors)
    {
        while (sectors.Count > 0 && CanRead)
        {
            _cancellation.ThrowIfCancellationRequested();
            bool read = _drive.ReadAudio(sectors, _batch, ReadTimeout) == ReadStatus.Ok;
            _collector.Add(sectors, _batch);
            _failures += read ? 0 : 1;
            _unsoundFrames += read && _batch.HasQ
                ? Enumerable.Range(0, _batch.Count).Count(i => !new QFrame(_batch.Q(i)).HasValidCrc)
                : 1;
            sectors = SectorRange.Between(sectors.Start + (read ? _batch.Count : _drive.MaxSectorsPerRead), sectors.End);
        }
    }
}
