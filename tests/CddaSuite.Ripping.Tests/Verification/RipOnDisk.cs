using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

/// <summary>A disc, databases that can learn it, and a folder to write it to as a ripper would.</summary>
internal sealed class RipOnDisk : IDisposable
{
    private readonly LoopbackHttpServer _server;

    public RipOnDisk(TableOfContents? toc = null)
    {
        Disc = MemoryDisc.Noise(toc ?? MemoryDisc.Layout(0, 80, 170, 253));
        Databases = Disc.Copy().Databases();
        _server = new(call => Answer is null ? Databases.Answer(call) : Answer(call));
        Services = new(_server.Options);
        Folder = Directory.CreateDirectory(Root["album"]).FullName;
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>What is written; the databases keep the audio as it was at first.</summary>
    public MemoryDisc Disc { get; }

    public ReferenceDatabases Databases { get; }

    public Func<HttpCall, HttpAnswer?>? Answer { get; set; }

    public ServiceClient Services { get; }

    public TemporaryFolder Root { get; } = new();

    public string Folder { get; }

    public string this[string name] => Path.Combine(Folder, name);

    public static byte[] Decode(string path)
    {
        using AudioFileReader reader = AudioFileReader.Open(path);
        byte[] audio = new byte[reader.SampleCount * CdAudio.BytesPerSample];
        reader.Read(0, audio);
        return audio;
    }

    public static string Verdicts(RipReport report) =>
        string.Join(' ', report.Tracks.Select(track => VerdictText.Name(track.Verdict)));

    public async Task<string> WriteAsync(string name, SectorRange sectors, params Tag[] tags)
    {
        using var file = new StagedAudioFile(Folder, FileFormats.Parse(Path.GetExtension(name)));
        await file.WriteAsync(
            Disc.Bytes.AsMemory(sectors.Start.Lba * CdAudio.BytesPerSector, sectors.Count * CdAudio.BytesPerSector), Token);
        await file.FinishAsync(Token);
        file.Commit(this[name], new TagList(tags), cover: null, overwrite: true);
        return this[name];
    }

    /// <summary>Writes a file for each audio track; # in the name stands for its number.</summary>
    public async Task WriteTracksAsync(string pattern = "0#.flac")
    {
        foreach (Track track in Disc.Toc.AudioTracks)
        {
            await WriteAsync(
                pattern.Replace("#", $"{track.Number}"), track.Sectors, new Tag(TagNames.Title, $"Song {track.Number}"));
        }
    }

    /// <summary>Writes the tracks in some formats and a report of ours, in which they are consistent unless changed.</summary>
    public async Task WriteOursAsync(Func<ReportTrack, ReportTrack>? change = null, string formats = "flac")
    {
        foreach (string format in formats.Split(','))
        {
            await WriteTracksAsync($"0#.{format}");
        }

        WriteReport(
            Disc.Toc.AudioTracks, track => formats.Split(',').Select(format => this[$"0{track.Number}.{format}"]), change);
    }

    public void WriteReport(
        IEnumerable<Track> tracks, Func<Track, IEnumerable<string>> files, Func<ReportTrack, ReportTrack>? change = null)
    {
        var verifier = new DiscVerifier(Disc.Toc, null, []);
        IEnumerable<ReportTrack> ripped =
            tracks.Select(track => ReportTrack.From(new(track, Verdict.Consistent, verifier.Check(track, Disc)), files(track)));
        var report = RipReport.Create(Disc.Toc, new(), ripped.Select(change ?? (track => track)));
        File.WriteAllBytes(this["album.json"], ReportFiles.Render(report, Folder, ReportFiles.JsonSuffix));
    }

    public Task<RipReport> VerifyAsync(string? path = null) =>
        RipCheck.RunAsync(RipFinder.FindOne(path ?? Folder), Services, Token);

    public Task<RepairOutcome> RepairAsync() =>
        new RipRepair(RipFinder.FindOne(Folder), Services).RunAsync(Root["mended"], Token);

    public void Dispose()
    {
        Services.Dispose();
        _server.Dispose();
        Root.Dispose();
    }
}
