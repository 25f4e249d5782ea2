namespace CddaSuite.Disc;

/// <summary>What Q has shown over the sectors that the TOC gives to one track.</summary>
internal sealed class TrackSubchannel(Track track)
{
    /// <summary>Frames needed before a copy bit that is set half the time counts as alternating.</summary>
    private const int AlternationSample = 32;

    private readonly byte[] _indexes = new byte[track.SectorCount];
    private readonly int[] _framesByControl = new int[16];
    private readonly int[] _framesByStart = new int[(2 * QFrame.MaxShift) + 1];

    public Track Track => track;

    public CodeTally Isrcs { get; } = new();

    public bool HasPositions => _framesByControl.Any(frames => frames > 0);

    /// <summary>The flags that most frames carry; null before any was seen.</summary>
    public TrackControl? Control
    {
        get
        {
            int total = _framesByControl.Sum();
            double Share(TrackControl flag) => _framesByControl.Where((_, bits) => (bits & (int)flag) != 0).Sum() / (double)total;
            TrackControl Most(TrackControl flag) => Share(flag) > 0.5 ? flag : TrackControl.None;
            bool alternates = total >= AlternationSample && Share(TrackControl.CopyPermitted) is > 0.3 and < 0.7;
            return total == 0 ? null : Most(TrackControl.PreEmphasis) | Most(TrackControl.FourChannels)
                | (alternates ? TrackControl.SerialCopyManagement : Most(TrackControl.CopyPermitted));
        }
    }

    /// <summary>Where most frames put INDEX 01, which can be a few sectors from where the TOC does.</summary>
    public SectorAddress Start =>
        HasPositions ? track.Start + (Array.IndexOf(_framesByStart, _framesByStart.Max()) - QFrame.MaxShift) : track.Start;

    public IndexMap MapIndexes() => new(track, _indexes);

    public void Add(QPosition position, TrackControl control, bool hasCrc)
    {
        ref byte seen = ref _indexes[position.Address - track.Start];
        int drift = position.TrackStart - track.Start;
        if (position.Track == track.Number + 1 && position.Index == 0)
        {
            seen = hasCrc || Math.Abs(position.TrackStart - track.End) <= QFrame.MaxShift ? (byte)IndexMap.NextPregap : seen;
        }
        else if (position.Track == track.Number && position.Index > 0 && (hasCrc || Math.Abs(drift) <= QFrame.MaxShift))
        {
            if (seen == 0)
            {
                _framesByControl[(int)control]++;
                _framesByStart[QFrame.MaxShift + (Math.Abs(drift) <= QFrame.MaxShift ? drift : 0)]++;
            }

            seen = (byte)position.Index;
        }
    }

    /// <summary>Notes that a sector of a data track holds data, and so is not yet the next track's pregap.</summary>
    public void AddData(SectorAddress sector) => _indexes[sector - track.Start] = 1;

    public void Write(BinaryWriter writer)
    {
        writer.Write(_indexes);
        Array.ForEach([.. _framesByControl, .. _framesByStart], (int frames) => writer.Write(frames));
        Isrcs.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        reader.ReadExactly(_indexes);
        if (_indexes.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)IndexMap.NextPregap))
        {
            throw new InvalidDataException("An index is out of range.");
        }

        foreach (int[] counts in new[] { _framesByControl, _framesByStart })
        {
            for (int i = 0; i < counts.Length; i++)
            {
                counts[i] = Math.Clamp(reader.ReadInt32(), 0, track.SectorCount);
            }
        }

        Isrcs.Read(reader, DiscCodes.ToIsrc);
    }
}
