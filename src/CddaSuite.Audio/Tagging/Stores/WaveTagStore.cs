using CddaSuite.Disc;
using TagLib.Riff;

namespace CddaSuite.Audio;

/// <summary>
/// The ID3 chunk of a WAV file that came with an INFO list, kept in step with that list. New files get no list, since ffmpeg
/// and the players built on it would then show its few fields and drop the ID3 chunk's.
/// </summary>
internal sealed class WaveTagStore(TagLib.Id3v2.Tag id3, InfoTag info) : TagStore(id3)
{
    // TagLibSharp's own properties would put the artist under ISTR, where nothing else looks.
    private static readonly (string Name, string Id)[] InfoIds =
    [
        (TagNames.Title, "INAM"), (TagNames.Artist, "IART"), (TagNames.Album, "IPRD"), (TagNames.TrackNumber, "ITRK"),
        (TagNames.Date, "ICRD"), (TagNames.Genre, "IGNR"), (TagNames.Comment, "ICMT"),
    ];

    private readonly Id3TagStore _id3 = new(id3);

    public override IEnumerable<Tag> Read() =>
        new TagList(InfoIds.SelectMany(field => Split(field.Name, info.GetValuesAsStrings(field.Id))))
            .With(new TagList(_id3.Read()));

    public override void Write(PicardName name, TagList tags)
    {
        _id3.Write(name, tags);
        foreach ((_, string id) in InfoIds.Where(field => field.Name == name.Name))
        {
            info.SetValue(id, tags[name.Name] is null ? [] : new[] { string.Join("; ", tags.GetAll(name.Name)) });
        }
    }
}
