using System.IO.Compression;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Gathers pregaps, indexes, codes and flags from the Q frames that come with audio, in any order. Each frame is placed by its
/// own address, so a drive that shifts the subchannel does no harm. Not thread-safe.
/// </summary>
internal sealed class SubchannelCollector(TableOfContents toc)
{
    private const byte SavedVersion = 1;

    private TrackSubchannel[] _tracks = [.. toc.Tracks.Select(track => new TrackSubchannel(track))];
    private CodeTally _mcns = new();

    public IReadOnlyList<TrackSubchannel> Tracks => _tracks;

    public string? Mcn => _mcns.Winner(toc.LeadOut);

    /// <summary>Takes the frames of a batch that was read from the start of <paramref name="sectors"/>.</summary>
    public void Add(SectorRange sectors, SectorBatch batch)
    {
        Span<byte> bytes = stackalloc byte[QFrame.Size];
        for (int i = 0; batch.HasQ && i < batch.Count; i++)
        {
            batch.Q(i).CopyTo(bytes);
            var frame = new QFrame(bytes);
            bool lacksCrc = frame.LacksCrc, sound = frame.HasValidCrc;

            // Heavy damage can pass for one wrong bit, so a mended frame is trusted no more than one without a CRC.
            if (sound || lacksCrc || QFrame.TryMend(bytes))
            {
                Add(frame, sectors.Start + i, sound);
            }
        }
    }

    /// <summary>Adds what has been seen to a table of the same disc, and leaves the rest as it is.</summary>
    public TableOfContents ApplyTo(TableOfContents table)
    {
        IndexMap[] maps = [.. _tracks.Select(seen => seen.MapIndexes())];
        return table with
        {
            Mcn = Mcn ?? table.Mcn,
            Tracks =
            [
                .. table.Tracks.Select((track, i) => !track.IsAudio ? track : track with
                {
                    Pregap = (i == 0 ? track.Start.Lba : _tracks[i - 1].Track.End == track.Start ? maps[i - 1].PregapAfter : null)
                        ?? track.Pregap,
                    Indexes = maps[i].Indexes is { Count: > 0 } indexes ? indexes : track.Indexes,

                    // The next track's code is sent during its pregap too.
                    Isrc = _tracks[i].Isrcs.Winner(track.End - (maps[i].PregapAfter ?? 0) - QFrame.MaxShift) ?? track.Isrc,
                    Control = track.Control | (_tracks[i].Control ?? TrackControl.None),
                }),
            ],
        };
    }

    /// <summary>Where the subchannel contradicts the TOC, in words for the log.</summary>
    public IEnumerable<string> Discrepancies()
    {
        foreach (TrackSubchannel seen in _tracks.Where(seen => seen.Track.IsAudio))
        {
            Track track = seen.Track;
            if (seen.Start != track.Start)
            {
                yield return $"Track {track.Number} starts at {track.Start} in the TOC but at {seen.Start} in the subchannel; "
                    + "IDs and splits follow the TOC.";
            }

            if (seen.Control?.HasFlag(TrackControl.PreEmphasis) is { } inQ && inQ != track.HasPreEmphasis)
            {
                yield return $"Track {track.Number} is flagged as pre-emphasised only in the {(inQ ? "subchannel" : "TOC")}.";
            }
        }
    }

    public byte[] Save()
    {
        using var saved = new MemoryStream();
        saved.WriteByte(SavedVersion);
        using (var writer = new BinaryWriter(new ZLibStream(saved, CompressionLevel.Fastest, leaveOpen: true)))
        {
            Array.ForEach(_tracks, track => track.Write(writer));
            _mcns.Write(writer);
        }

        return saved.ToArray();
    }

    /// <summary>
    /// Replaces what is known with what <see cref="Save"/> gave for this disc; false, with no change, if it cannot.
    /// </summary>
    public bool Load(ReadOnlySpan<byte> saved)
    {
        if (saved is not [SavedVersion, .. var body])
        {
            return false;
        }

        var loaded = new SubchannelCollector(toc);
        try
        {
            using var reader = new BinaryReader(new ZLibStream(new MemoryStream(body.ToArray()), CompressionMode.Decompress));
            Array.ForEach(loaded._tracks, track => track.Read(reader));
            loaded._mcns.Read(reader, DiscCodes.ToMcn);

            // Reaching the end is what makes the stream test its checksum.
            if (reader.BaseStream.ReadByte() >= 0)
            {
                return false;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ArgumentException)
        {
            return false;
        }

        (_tracks, _mcns) = (loaded._tracks, loaded._mcns);
        return true;
    }

    private void Add(QFrame frame, SectorAddress sector, bool hasCrc)
    {
        if (frame.PositionNear(sector) is { } position)
        {
            TrackAt(position.Address)?.Add(position, frame.Control, hasCrc);
        }
        else if (frame.Mcn is { } mcn)
        {
            _mcns.Add(mcn, sector, hasCrc);
        }
        else if (frame.Isrc is { } isrc && TrackAt(sector) is { } seen && sector - seen.Track.Start >= QFrame.MaxShift)
        {
            seen.Isrcs.Add(isrc, sector, hasCrc);
        }
    }

    private TrackSubchannel? TrackAt(SectorAddress sector)
    {
        foreach (TrackSubchannel seen in _tracks)
        {
            if (seen.Track.Sectors.Contains(sector))
            {
                return seen;
            }
        }

        return null;
    }
}
