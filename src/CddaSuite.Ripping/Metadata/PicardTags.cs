namespace CddaSuite.Ripping;

/// <summary>Picard's names for the tags that only a lookup gives, and so <see cref="Disc.TagNames"/> leaves out.</summary>
internal static class PicardTags
{
    public const string AlbumArtistSort = "albumartistsort";
    public const string ArtistSort = "artistsort";
    public const string Artists = "artists";
    public const string Asin = "asin";
    public const string CatalogueNumber = "catalognumber";
    public const string Compilation = "compilation";
    public const string ComposerSort = "composersort";
    public const string Conductor = "conductor";
    public const string DiscSubtitle = "discsubtitle";
    public const string Label = "label";
    public const string Lyricist = "lyricist";
    public const string Media = "media";
    public const string OriginalDate = "originaldate";
    public const string ReleaseCountry = "releasecountry";
    public const string ReleaseStatus = "releasestatus";
    public const string ReleaseType = "releasetype";
    public const string Script = "script";
    public const string Work = "work";
    public const string AlbumArtistId = "musicbrainz_albumartistid";
    public const string ArtistId = "musicbrainz_artistid";
    public const string RecordingId = "musicbrainz_trackid";
    public const string ReleaseGroupId = "musicbrainz_releasegroupid";
    public const string ReleaseId = "musicbrainz_albumid";
    public const string ReleaseTrackId = "musicbrainz_releasetrackid";
}
