using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>What one tag is called in each kind of file.</summary>
/// <param name="Name">The name in a <see cref="TagList"/>.</param>
internal sealed record PicardName(string Name)
{
    public string Vorbis { get => field ?? Name.ToUpperInvariant(); init; }

    /// <summary>A text frame's ID, or null for a TXXX frame described by <see cref="FreeForm"/>.</summary>
    public string? Id3Frame { get; init; }

    /// <summary>A text atom's type, or null for an iTunes free-form atom named by <see cref="FreeForm"/>.</summary>
    public string? Mp4Atom { get; init; }

    public string FreeForm { get => field ?? Vorbis; init; }

    public string Ape { get => field ?? Vorbis; init; }
}

/// <summary>MusicBrainz Picard's mapping of tags. One that is not listed goes by its own name, in upper case.</summary>
internal static class PicardNames
{
    public const string RecordingId = "musicbrainz_trackid";
    public const string Compilation = "compilation";

    private static readonly PicardName[] Known =
    [
        new(TagNames.Title) { Id3Frame = "TIT2", Mp4Atom = "©nam", Ape = "Title" },
        new(TagNames.Artist) { Id3Frame = "TPE1", Mp4Atom = "©ART", Ape = "Artist" },
        new(TagNames.Album) { Id3Frame = "TALB", Mp4Atom = "©alb", Ape = "Album" },
        new(TagNames.AlbumArtist) { Id3Frame = "TPE2", Mp4Atom = "aART", Ape = "Album Artist" },
        new(TagNames.TrackNumber) { Id3Frame = "TRCK", Ape = "Track" },
        new(TagNames.DiscNumber) { Id3Frame = "TPOS", Ape = "Disc" },
        new(TagNames.Date) { Id3Frame = "TDRC", Mp4Atom = "©day", Ape = "Year" },
        new(TagNames.Genre) { Id3Frame = "TCON", Mp4Atom = "©gen", Ape = "Genre" },
        new(TagNames.Composer) { Id3Frame = "TCOM", Mp4Atom = "©wrt", Ape = "Composer" },
        new(TagNames.Comment) { Mp4Atom = "©cmt", Ape = "Comment" },
        new(TagNames.Isrc) { Id3Frame = "TSRC" },
        new(Compilation) { Id3Frame = "TCMP", Ape = "Compilation" },
        new("artistsort") { Id3Frame = "TSOP", Mp4Atom = "soar" },
        new("albumartistsort") { Id3Frame = "TSO2", Mp4Atom = "soaa" },
        new("albumsort") { Id3Frame = "TSOA", Mp4Atom = "soal" },
        new("titlesort") { Id3Frame = "TSOT", Mp4Atom = "sonm" },
        new("composersort") { Id3Frame = "TSOC", Mp4Atom = "soco" },
        new("conductor") { Id3Frame = "TPE3" },
        new("lyricist") { Id3Frame = "TEXT" },
        new("remixer") { Id3Frame = "TPE4", Ape = "MixArtist" },
        new("grouping") { Id3Frame = "TIT1", Mp4Atom = "©grp" },
        new("subtitle") { Id3Frame = "TIT3" },
        new("discsubtitle") { Id3Frame = "TSST" },
        new("originaldate") { Id3Frame = "TDOR" },
        new("label") { Id3Frame = "TPUB" },
        new("media") { Id3Frame = "TMED" },
        new("language") { Id3Frame = "TLAN" },
        new("copyright") { Id3Frame = "TCOP", Mp4Atom = "cprt" },
        new("encodedby") { Id3Frame = "TENC", Mp4Atom = "©too" },
        new("encodersettings") { Id3Frame = "TSSE" },
        new("releasestatus") { FreeForm = "MusicBrainz Album Status", Ape = "MUSICBRAINZ_ALBUMSTATUS" },
        new("releasetype") { FreeForm = "MusicBrainz Album Type", Ape = "MUSICBRAINZ_ALBUMTYPE" },
        new("releasecountry") { FreeForm = "MusicBrainz Album Release Country" },
        new(RecordingId) { FreeForm = "MusicBrainz Track Id" },
        new("musicbrainz_releasetrackid") { FreeForm = "MusicBrainz Release Track Id" },
        new("musicbrainz_albumid") { FreeForm = "MusicBrainz Album Id" },
        new("musicbrainz_artistid") { FreeForm = "MusicBrainz Artist Id" },
        new("musicbrainz_albumartistid") { FreeForm = "MusicBrainz Album Artist Id" },
        new("musicbrainz_releasegroupid") { FreeForm = "MusicBrainz Release Group Id" },
        new("musicbrainz_workid") { FreeForm = "MusicBrainz Work Id" },
        new(TagNames.MusicBrainzId) { Vorbis = "MUSICBRAINZ_DISCID", FreeForm = "MusicBrainz Disc Id" },
        new("acoustid_id") { FreeForm = "Acoustid Id" },
        new(AppleTagStore.GaplessName) { FreeForm = "iTunSMPB" },
    ];

    public static IReadOnlyList<PicardName> All => Known;

    public static PicardName Of(string name) => Array.Find(Known, known => known.Name == name) ?? new PicardName(name);

    /// <summary>The name in a <see cref="TagList"/> of what a file calls <paramref name="key"/>.</summary>
    public static string NameOf(string key, Func<PicardName, string?> keyOf) =>
        Array.Find(Known, known => key.Equals(keyOf(known), StringComparison.OrdinalIgnoreCase))?.Name ?? key.ToLowerInvariant();
}
