namespace CddaSuite.Disc;

/// <summary>
/// Tag names that sources emit. The disc IDs keep GStreamer's names; every other tag, listed here or not, goes by
/// MusicBrainz Picard's Vorbis comment name in lower case.
/// </summary>
public static class TagNames
{
    /// <summary>The track's title.</summary>
    public const string Title = "title";

    /// <summary>The track's artist, as credited.</summary>
    public const string Artist = "artist";

    /// <summary>The disc's title.</summary>
    public const string Album = "album";

    /// <summary>The disc's artist, as credited.</summary>
    public const string AlbumArtist = "albumartist";

    /// <summary>The composer.</summary>
    public const string Composer = "composer";

    /// <summary>The genre.</summary>
    public const string Genre = "genre";

    /// <summary>The release date: a year, or more of an ISO 8601 date.</summary>
    public const string Date = "date";

    /// <summary>Free text.</summary>
    public const string Comment = "comment";

    /// <summary>The disc's own number for the track.</summary>
    public const string TrackNumber = "tracknumber";

    /// <summary>The number of audio tracks, without track 0.</summary>
    public const string TrackCount = "tracktotal";

    /// <summary>The disc's place in a set.</summary>
    public const string DiscNumber = "discnumber";

    /// <summary>The number of discs in the set.</summary>
    public const string DiscCount = "disctotal";

    /// <summary>The track's International Standard Recording Code.</summary>
    public const string Isrc = "isrc";

    /// <summary>The disc's UPC or EAN.</summary>
    public const string Barcode = "barcode";

    /// <summary>The track's playing time in seconds, with a decimal point.</summary>
    public const string Duration = "duration";

    /// <summary>See <see cref="DiscIds.Cddb"/>.</summary>
    public const string CddbId = "discid";

    /// <summary>See <see cref="DiscIds.CddbFull"/>.</summary>
    public const string CddbIdFull = "discid-full";

    /// <summary>See <see cref="DiscIds.MusicBrainz"/>.</summary>
    public const string MusicBrainzId = "musicbrainz-discid";

    /// <summary>See <see cref="DiscIds.MusicBrainzFull"/>.</summary>
    public const string MusicBrainzIdFull = "musicbrainz-discid-full";
}
