using CddaSuite.Disc;
using TagLib.Ogg;

namespace CddaSuite.Audio;

/// <summary>Vorbis comments, in FLAC and Ogg.</summary>
internal sealed class VorbisTagStore(XiphComment comment, TagLib.Tag pictures) : TagStore(pictures)
{
    // Players disagree on the names of the totals, so Picard writes both.
    private static readonly (string Name, string Alias)[] Aliases =
        [(TagNames.TrackCount, "TOTALTRACKS"), (TagNames.DiscCount, "TOTALDISCS")];

    public override IEnumerable<Tag> Read()
    {
        TagList tags = new(comment.Where(key => key is not ("METADATA_BLOCK_PICTURE" or "COVERART"))
            .SelectMany(key => Split(PicardNames.NameOf(key, name => name.Vorbis), comment.GetField(key))));
        foreach ((string name, string alias) in Aliases)
        {
            tags = tags.With(name, tags[name] ?? tags[alias]).With(alias);
        }

        return tags;
    }

    public override void Write(PicardName name, TagList tags)
    {
        // Both halves, as the file may have had them in one field.
        foreach (PicardName field in
            PairOf(name.Name) is var (number, total) ? [PicardNames.Of(number), PicardNames.Of(total)] : new[] { name })
        {
            string[] values = [.. tags.GetAll(field.Name)];
            foreach (string key in
                Aliases.Where(pair => pair.Name == field.Name).Select(pair => pair.Alias).Prepend(field.Vorbis))
            {
                comment.SetField(key, values);
            }
        }
    }

    protected override TagLib.IPicture Describe(TagLib.Picture picture, CoverImage cover) =>
        new TagLib.Flac.Picture(picture) { Width = cover.Width, Height = cover.Height, ColorDepth = cover.BitsPerPixel };
}
