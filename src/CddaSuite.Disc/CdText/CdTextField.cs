namespace CddaSuite.Disc;

/// <summary>A kind of CD-Text: its pack type, its keyword in sheets, and the tags it becomes for album and track.</summary>
internal sealed record CdTextField(byte PackType, string Keyword, string DiscTag, string? TrackTag)
{
    public static CdTextField Genre { get; } = new(0x87, "GENRE", TagNames.Genre, null);

    public static CdTextField Code { get; } = new(0x8E, "UPC_EAN", TagNames.Barcode, TagNames.Isrc);

    public static IReadOnlyList<CdTextField> All { get; } =
    [
        new(0x80, "TITLE", TagNames.Album, TagNames.Title),
        new(0x81, "PERFORMER", TagNames.AlbumArtist, TagNames.Artist),
        new(0x82, "SONGWRITER", "lyricist", "lyricist"),
        new(0x83, "COMPOSER", TagNames.Composer, TagNames.Composer),
        new(0x84, "ARRANGER", "arranger", "arranger"),
        new(0x85, "MESSAGE", TagNames.Comment, TagNames.Comment),
        new(0x86, "DISC_ID", "catalognumber", null),
        Genre,
        Code,
    ];

    /// <summary>Whether the block's character set applies; the other kinds are always single-byte.</summary>
    public bool IsLocalised => PackType <= 0x85;

    public static CdTextField? Find(string keyword) =>
        keyword == "ISRC" ? Code : All.FirstOrDefault(field => field.Keyword == keyword);

    public string? TagName(int owner) => owner == 0 ? DiscTag : TrackTag;

    /// <summary>The tag for a text; its value is empty if the text says nothing.</summary>
    public Tag ToTag(int owner, string text)
    {
        text = PlainText.OneLine(text).Trim();
        string? value = TagName(owner) is null ? null
            : this != Code ? text
            : owner > 0 ? DiscCodes.ToIsrc(text)
            : DiscCodes.ToMcn(text) is null ? null
            : text;
        return new Tag(TagName(owner) ?? DiscTag, value ?? "");
    }
}
