using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Simulator;

/// <summary>Writes the audio that starts at a sample counted from LBA 0.</summary>
internal delegate void AudioGenerator(long firstSample, Span<byte> audio);

/// <summary>A pressed disc. The layout's pregaps, indexes, codes and flags go into its subchannel.</summary>
internal sealed record SimulatedDisc(TableOfContents Layout, int Seed = 1)
{
    /// <summary>The audio; noise that follows from the seed if null.</summary>
    public AudioGenerator? Audio { get; init; }

    /// <summary>Samples of silence at each end of each run of audio, as most discs have.</summary>
    public int SilentEdgeSamples { get; init; }

    public IReadOnlyList<Damage> Damage { get; init; } = [];

    public byte[] CdTextPacks { get; init; } = [];

    /// <summary>Changes what the lead-in lists, for discs whose TOC is false or disagrees with their subchannel.</summary>
    public Func<Drives.TocEntry, Drives.TocEntry>? Misprint { get; init; }

    /// <summary>A recordable disc with nothing on it; the layout is ignored.</summary>
    public bool IsBlank { get; init; }

    /// <summary>A disc of audio tracks with these lengths in sectors, from LBA 0.</summary>
    public static SimulatedDisc WithTracks(params int[] lengths) => new(new TableOfContents(
        lengths.Select((length, i) => new Track(i + 1, new SectorAddress(lengths[..i].Sum()), length))));

    /// <summary>The true audio of some sectors.</summary>
    public byte[] Read(SectorRange sectors)
    {
        var audio = new byte[sectors.Count * CdAudio.BytesPerSector];
        Read(sectors.Start.FirstSample, audio);
        return audio;
    }

    /// <summary>The true audio from any sample; silence outside the audio tracks.</summary>
    public void Read(long firstSample, Span<byte> audio)
    {
        audio.Clear();
        foreach (SectorRange extent in Extents.GetValue(Layout, layout => layout.AudioExtents()))
        {
            long from = Math.Max(firstSample, extent.Start.FirstSample + SilentEdgeSamples);
            long to = Math.Min(firstSample + (audio.Length / CdAudio.BytesPerSample), extent.End.FirstSample - SilentEdgeSamples);
            if (from < to)
            {
                Span<byte> part = audio.Slice(
                    (int)(from - firstSample) * CdAudio.BytesPerSample, (int)(to - from) * CdAudio.BytesPerSample);
                (Audio ?? Noise)(from, part);
            }
        }
    }

    /// <summary>The track that a sector belongs to, its pregap included.</summary>
    public Track TrackAt(SectorAddress sector)
    {
        int i = Layout.Tracks.Count - 1;
        while (i > 0 && sector < Layout.Tracks[i].Start - (Layout.Tracks[i].Pregap ?? 0))
        {
            i--;
        }

        return Layout.Tracks[i];
    }

    public bool HoldsData(SectorAddress sector) =>
        !TrackAt(sector).IsAudio || (Layout.HasDataBeforeFirstTrack && sector < Layout.Tracks[0].Start);

    // Kept by layout, not in a field, so that a copy made by `with` cannot inherit another layout's.
    private static ConditionalWeakTable<TableOfContents, List<SectorRange>> Extents { get; } = [];

    private void Noise(long firstSample, Span<byte> audio)
    {
        Span<uint> samples = MemoryMarshal.Cast<byte, uint>(audio);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = (uint)Scramble.Of(Seed, firstSample + i);
        }
    }
}
