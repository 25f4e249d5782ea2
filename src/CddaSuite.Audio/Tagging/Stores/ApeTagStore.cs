using CddaSuite.Disc;
using TagLib.Ape;
using Tag = CddaSuite.Disc.Tag;

namespace CddaSuite.Audio;

/// <summary>APEv2, in WavPack and Monkey's Audio.</summary>
internal sealed class ApeTagStore(TagLib.Ape.Tag ape) : TagStore(ape)
{
    public override IEnumerable<Tag> Read() => ape.Select(ape.GetItem).Where(item => item.Type == ItemType.Text)
        .SelectMany(item => Split(NameOf(item.Key), item.ToStringArray()));

    public override void Write(PicardName name, TagList tags)
    {
        (name, string[] values) = Joined(name, tags);
        foreach (string key in ape.Where(key => NameOf(key) == name.Name).ToList())
        {
            ape.RemoveItem(key);
        }

        ape.SetValue(name.Ape, values);
    }

    // Readers take the picture's type from the file name that the item begins with.
    protected override TagLib.IPicture Describe(TagLib.Picture picture, CoverImage cover)
    {
        picture.Description = "cover" + cover.Extension;
        return picture;
    }

    private static string NameOf(string key) => PicardNames.NameOf(key, name => name.Ape);
}
