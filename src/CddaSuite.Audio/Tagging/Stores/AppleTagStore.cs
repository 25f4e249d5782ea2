using System.Globalization;
using CddaSuite.Disc;
using TagLib.Mpeg4;

namespace CddaSuite.Audio;

/// <summary>iTunes metadata, in MP4.</summary>
internal sealed class AppleTagStore(AppleTag apple) : TagStore(apple)
{
    /// <summary>The tag that says how many samples of AAC to drop at each end.</summary>
    public const string GaplessName = "itunsmpb";

    private const string Owner = "com.apple.iTunes";

    public override IEnumerable<Tag> Read() =>
    [
        .. PicardNames.All.Where(name => name.Mp4Atom is not null)
            .SelectMany(name => Split(name.Name, apple.DataBoxes(AtomType(name.Mp4Atom!)).Select(data => data.Text))),
        .. apple.SelectMany(box => FreeFormKey(box) is { } key
            ? Split(NameOf(key), box.Children.OfType<AppleDataBox>().Select(data => data.Text))
            : []),
        Number(TagNames.TrackNumber, apple.Track),
        Number(TagNames.TrackCount, apple.TrackCount),
        Number(TagNames.DiscNumber, apple.Disc),
        Number(TagNames.DiscCount, apple.DiscCount),
        Number(PicardNames.Compilation, apple.IsCompilation ? 1u : 0),
    ];

    public override void Write(PicardName name, TagList tags)
    {
        string[] values = [.. tags.GetAll(name.Name)];
        uint number = ushort.TryParse(tags[name.Name], CultureInfo.InvariantCulture, out ushort parsed) ? parsed : 0u;
        switch (name)
        {
            case { Name: TagNames.TrackNumber }:
                apple.Track = number;
                break;
            case { Name: TagNames.TrackCount }:
                apple.TrackCount = number;
                break;
            case { Name: TagNames.DiscNumber }:
                apple.Disc = number;
                break;
            case { Name: TagNames.DiscCount }:
                apple.DiscCount = number;
                break;
            case { Name: PicardNames.Compilation }:
                apple.IsCompilation = number != 0;
                break;
            case { Mp4Atom: { } atom }:
                WriteText(AtomType(atom), values);
                break;
            default:
                WriteFreeForm(name, values);
                break;
        }
    }

    private static TagLib.ByteVector AtomType(string atom) => TagLib.ByteVector.FromString(atom, TagLib.StringType.Latin1);

    private static AppleDataBox TextBox(string value) => new(value, (uint)AppleDataBox.FlagType.ContainsText);

    private static Tag Number(string name, uint value) =>
        new(name, value == 0 ? "" : value.ToString(CultureInfo.InvariantCulture));

    private static string NameOf(string key) => PicardNames.NameOf(key, name => name.FreeForm);

    private static string? FreeFormKey(Box box) =>
        box.BoxType == "----" && (box.GetChild("mean") as AppleAdditionalInfoBox)?.Text == Owner
            ? (box.GetChild("name") as AppleAdditionalInfoBox)?.Text
            : null;

    // TagLibSharp's own text methods join values with semicolons, and split a name that has one.
    private void WriteText(TagLib.ByteVector type, string[] values)
    {
        apple.ClearData(type);
        if (values.Length > 0)
        {
            apple.SetData(type, [.. values.Select(TextBox)]);
        }
    }

    private void WriteFreeForm(PicardName name, string[] values)
    {
        foreach (string key in apple.Select(FreeFormKey).OfType<string>().Where(key => NameOf(key) == name.Name).ToList())
        {
            apple.SetDashBox(Owner, key, null);
        }

        if (values.Length > 0)
        {
            // TagLibSharp would make an atom for each value; Picard and iTunes put all the values in one.
            apple.SetDashBox(Owner, name.FreeForm, values[0]);
            Box atom = apple.Last(box => FreeFormKey(box) == name.FreeForm);
            foreach (string value in values[1..])
            {
                atom.AddChild(TextBox(value));
            }
        }
    }
}
