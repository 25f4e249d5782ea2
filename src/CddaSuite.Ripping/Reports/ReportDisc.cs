using System.Text.Json.Serialization;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>The whole table of contents: without it, files alone cannot name their disc to a database again.</summary>
internal sealed record ReportDisc(
    string? Title, string? Artist, string? Date, string? Mcn, int LeadOut, ReportIds Ids, IReadOnlyList<ReportTocTrack> Tracks)
{
    public static ReportDisc From(TableOfContents toc)
    {
        var ids = new DiscIds(toc);
        return new(
            toc.Tags[TagNames.Album],
            toc.Tags[TagNames.AlbumArtist],
            toc.Tags[TagNames.Date],
            toc.Mcn,
            toc.LeadOut.Lba,
            new(ids.Cddb, ids.MusicBrainz, ids.AccurateRip, ids.Ctdb),
            [.. toc.Tracks.Select(ReportTocTrack.From)]);
    }

    /// <exception cref="CddaException">The tracks are not those of a possible disc.</exception>
    public TableOfContents ToToc() => new(Tracks.Select(track => track.ToTrack()))
    {
        Mcn = Mcn,
        Tags = TagList.Empty.With(TagNames.Album, Title).With(TagNames.AlbumArtist, Artist).With(TagNames.Date, Date),
    };
}

internal sealed record ReportIds(string Cddb, string Musicbrainz, string Accuraterip, string Ctdb);

internal sealed record ReportTocTrack
{
    public required int Number { get; init; }

    public required int Start { get; init; }

    public required int Sectors { get; init; }

    public required bool Audio { get; init; }

    public required int Session { get; init; }

    public bool PreEmphasis { get; init; }

    public bool CopyPermitted { get; init; }

    public bool FourChannels { get; init; }

    [JsonPropertyName("scms")]
    public bool SerialCopyManagement { get; init; }

    public int? Pregap { get; init; }

    /// <summary>The addresses of INDEX 02 and later.</summary>
    public IReadOnlyList<int> Indexes { get => field ?? []; init; }

    public string? Isrc { get; init; }

    public string? Title { get; init; }

    public string? Artist { get; init; }

    public static ReportTocTrack From(Track track) => new()
    {
        Number = track.Number,
        Start = track.Start.Lba,
        Sectors = track.SectorCount,
        Audio = track.IsAudio,
        Session = track.Session,
        PreEmphasis = track.HasPreEmphasis,
        CopyPermitted = track.Control.HasFlag(TrackControl.CopyPermitted),
        FourChannels = track.Control.HasFlag(TrackControl.FourChannels),
        SerialCopyManagement = track.Control.HasFlag(TrackControl.SerialCopyManagement),
        Pregap = track.Pregap,
        Indexes = [.. track.Indexes.Select(index => index.Lba)],
        Isrc = track.Isrc,
        Title = track.Tags[TagNames.Title],
        Artist = track.Tags[TagNames.Artist],
    };

    public Track ToTrack() => new(Number, new(Start), Sectors)
    {
        Control = (Audio ? 0 : TrackControl.Data) | (PreEmphasis ? TrackControl.PreEmphasis : 0)
            | (CopyPermitted ? TrackControl.CopyPermitted : 0) | (FourChannels ? TrackControl.FourChannels : 0)
            | (SerialCopyManagement ? TrackControl.SerialCopyManagement : 0),
        Session = Session,

        // Marks that cannot be are left out: they are no reason to refuse a report whose checksums can still be used.
        Pregap = Pregap >= 0 && Pregap <= Start ? Pregap : null,
        Indexes = [.. Indexes.Where(lba => lba >= Start && lba - Start < Sectors).Order().Select(lba => new SectorAddress(lba))],
        Isrc = Isrc,
        Tags = TagList.Empty.With(TagNames.Title, Title).With(TagNames.Artist, Artist),
    };
}
