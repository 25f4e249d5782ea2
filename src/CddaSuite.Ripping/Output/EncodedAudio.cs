using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>A track, or a whole disc, encoded in every format and waiting for its tags and names.</summary>
/// <param name="Tracks">What it holds, as the table of contents described it then.</param>
internal sealed record EncodedAudio(IReadOnlyList<Track> Tracks) : IDisposable
{
    public Dictionary<FileFormat, StagedAudioFile> Files { get; } = [];

    /// <summary>The CRC-32 of what was written, for each track that was de-emphasised.</summary>
    public Dictionary<int, uint> FilteredCrcs { get; } = [];

    /// <summary>Null if ReplayGain is off.</summary>
    public Loudness? Loudness { get; set; }

    public bool Holds(Track track) => Tracks.Any(held => held.Number == track.Number);

    public void Dispose()
    {
        foreach (StagedAudioFile file in Files.Values)
        {
            file.Dispose();
        }
    }
}
