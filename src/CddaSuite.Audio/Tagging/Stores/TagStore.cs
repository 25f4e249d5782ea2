using CddaSuite.Disc;
using Tag = CddaSuite.Disc.Tag;

namespace CddaSuite.Audio;

/// <summary>The text tags of one tag format, under the names of a <see cref="TagList"/>.</summary>
internal abstract class TagStore(TagLib.Tag pictures)
{
    /// <summary>The front cover; failing that, a picture whose format records no purpose.</summary>
    public CoverImage? Cover => pictures.Pictures.Where(IsCover).OrderBy(picture => picture.Type != TagLib.PictureType.FrontCover)
        .Select(picture => CoverImage.TryCreate(picture.Data.Data)).FirstOrDefault(cover => cover is not null);

    public abstract IEnumerable<Tag> Read();

    /// <summary>Gives one name the values that it has in <paramref name="tags"/>, which may be none.</summary>
    public abstract void Write(PicardName name, TagList tags);

    /// <summary>Replaces the front cover and keeps the other pictures.</summary>
    public void SetCover(CoverImage cover)
    {
        var front = new TagLib.Picture
        {
            Data = new TagLib.ByteVector(cover.Data.ToArray()),
            Type = TagLib.PictureType.FrontCover,
            MimeType = cover.MimeType,
            Description = "",
        };
        pictures.Pictures = [Describe(front, cover), .. pictures.Pictures.Where(picture => !IsCover(picture))];
    }

    /// <summary>The number and total that <paramref name="name"/> is one of: most formats keep each pair in one field.</summary>
    protected static (string Number, string Total)? PairOf(string name) => name switch
    {
        TagNames.TrackNumber or TagNames.TrackCount => (TagNames.TrackNumber, TagNames.TrackCount),
        TagNames.DiscNumber or TagNames.DiscCount => (TagNames.DiscNumber, TagNames.DiscCount),
        _ => null,
    };

    /// <summary>The field and values that store a name in a format that writes pairs as "3/12".</summary>
    protected static (PicardName Field, string[] Values) Joined(PicardName name, TagList tags) =>
        PairOf(name.Name) is var (number, total)
            ? (PicardNames.Of(number), tags[number] is { } value ? [tags[total] is { } count ? $"{value}/{count}" : value] : [])
            : (name, [.. tags.GetAll(name.Name)]);

    /// <summary>Undoes <see cref="Joined"/>.</summary>
    protected static IEnumerable<Tag> Split(string name, IEnumerable<string> values) => values.SelectMany(value =>
        name is TagNames.TrackNumber or TagNames.DiscNumber && value.Split('/') is [var number, var total]
            ? [new Tag(name, number), new Tag(PairOf(name)!.Value.Total, total)]
            : new[] { new Tag(name, value) });

    protected virtual TagLib.IPicture Describe(TagLib.Picture picture, CoverImage cover) => picture;

    private static bool IsCover(TagLib.IPicture picture) =>
        picture.Type is TagLib.PictureType.FrontCover or TagLib.PictureType.Other;
}
