using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Simulator;

/// <summary>
/// The disc and drive behind <c>demo:</c>: a short synthesised album with CD-Text, codes and a scratch that yields to re-reading.
/// </summary>
internal static class DemoDisc
{
    private const string Artist = "The Simulators";
    private const int PauseSectors = CdAudio.SectorsPerSecond;

    private static readonly (string Title, int Sectors, Tune Tune)[] Pieces =
    [
        ("Lead-In", 1500, new Tune(Key: 60, StepsPerSecond: 4, Chords: [0, 4, 5, 3], Figure: [0, 2, 4, 7, 9, 7, 4, 2])),
        ("Pits and Lands", 1650, new Tune(Key: 57, StepsPerSecond: 5, Chords: [5, 3, 0, 4], Figure: [7, 4, 2, 4, 9, 4, 7, 4])),
        ("Sérénade à 780 nm", 1575, new Tune(Key: 62, StepsPerSecond: 3, Chords: [0, 5, 1, 4], Figure: [0, 4, 7, 9, 7, 4])),
        ("Lead-Out", 1275, new Tune(Key: 55, StepsPerSecond: 4, Chords: [3, 4, 2, 5], Figure: [9, 7, 4, 7, 2, 4, 0, 4])),
    ];

    public static DriveProfile Profile { get; } = new() { Identity = new DriveIdentity("CDDA", "DEMO DRIVE", "1.0") };

    public static SimulatedDisc Create()
    {
        var layout = new TableOfContents(Pieces.Select((piece, i) =>
            new Track(i + 1, new SectorAddress(Pieces.Take(i).Sum(earlier => earlier.Sectors)), piece.Sectors)
            {
                Pregap = i == 0 ? 0 : PauseSectors,
                Isrc = $"ZZCDA000000{i + 1}",
                Tags = TagList.Empty.With(TagNames.Title, piece.Title).With(TagNames.Artist, Artist),
            }))
        {
            Mcn = "2000000000015", // From the range that GS1 keeps for use inside a company.
            Tags = TagList.Empty.With(TagNames.Album, "Red Book Sketches").With(TagNames.AlbumArtist, Artist),
        };
        return new SimulatedDisc(layout)
        {
            Audio = (firstSample, audio) => Play(layout, firstSample, audio),
            CdTextPacks = CdTextWriter.ToPacks(layout),
            Damage = [new Damage(DamageKind.Random, 2300, 60) { Every = 4, Chance = 0.4, HarmlessSpeed = 8 }],
        };
    }

    public static SimulatedDrive CreateDrive() => new(Create(), Profile);

    private static void Play(TableOfContents layout, long firstSample, Span<byte> audio)
    {
        foreach (Track track in layout.Tracks)
        {
            int length = (track.SectorCount - PauseSectors) * CdAudio.SamplesPerSector;
            Pieces[track.Number - 1].Tune.Play(firstSample - track.Start.FirstSample, length, audio);
        }
    }
}
