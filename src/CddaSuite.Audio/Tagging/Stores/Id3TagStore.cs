using CddaSuite.Disc;
using TagLib.Id3v2;
using StringType = TagLib.StringType;
using Tag = CddaSuite.Disc.Tag;

namespace CddaSuite.Audio;

/// <summary>ID3v2.4, in MP3, WAV and AIFF.</summary>
internal sealed class Id3TagStore(TagLib.Id3v2.Tag id3) : TagStore(id3)
{
    private const string MusicBrainzOwner = "http://musicbrainz.org";

    public override IEnumerable<Tag> Read() => id3.GetFrames().SelectMany(Read);

    public override void Write(PicardName name, TagList tags)
    {
        id3.Version = 4;
        (name, string[] values) = Joined(name, tags);
        foreach (Frame old in id3.GetFrames().Where(frame => NameOf(frame) == name.Name).ToList())
        {
            id3.RemoveFrame(old);
        }

        if (values.Length > 0)
        {
            id3.AddFrame(name switch
            {
                { Name: TagNames.Comment } => new CommentsFrame("", "eng", StringType.UTF8) { Text = string.Join('\n', values) },
                { Name: PicardNames.RecordingId } => new UniqueFileIdentifierFrame(MusicBrainzOwner, values[0]),
                { Id3Frame: { } id } => new TextInformationFrame(id, StringType.UTF8) { Text = values },
                _ => new UserTextInformationFrame(name.FreeForm, StringType.UTF8) { Text = values },
            });
        }
    }

    private static string? NameOf(Frame frame) => frame switch
    {
        UserTextInformationFrame user => PicardNames.NameOf(user.Description ?? "", name => name.FreeForm),
        TextInformationFrame => PicardNames.All.FirstOrDefault(name => name.Id3Frame == frame.FrameId.ToString())?.Name,
        CommentsFrame { Description: null or "" } => TagNames.Comment,
        UniqueFileIdentifierFrame { Owner: MusicBrainzOwner } => PicardNames.RecordingId,
        _ => null,
    };

    private static IEnumerable<Tag> Read(Frame frame) => NameOf(frame) is not { } name ? [] : Split(name, frame switch
    {
        UserTextInformationFrame user => user.Text,
        TextInformationFrame text when name == TagNames.Genre =>
            text.Text.Select(genre => TagLib.Genres.IndexToAudio(genre) ?? genre),
        TextInformationFrame text => text.Text,
        UniqueFileIdentifierFrame identifier => [identifier.Identifier?.ToString() ?? ""],
        _ => [((CommentsFrame)frame).Text],
    });
}
