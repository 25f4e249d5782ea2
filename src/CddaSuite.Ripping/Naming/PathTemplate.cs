using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>
/// Says where a track's file goes below the output folder. <c>{field}</c> is replaced by a cleaned value, a slash begins a
/// folder, and a part between <c>&lt;</c> and <c>&gt;</c> is left out if a field in it is empty.
/// </summary>
internal sealed class PathTemplate
{
    public const string DefaultText = "{albumartist}/{album}/<Disc {disc}/>{track} - <{guestartist} - >{title}";

    public const int MaxLength = 1000;

    private readonly List<Section> _sections = [];

    /// <exception cref="CddaException">The text is not a template.</exception>
    public PathTemplate(string text)
    {
        if (text.Length > MaxLength)
        {
            throw Invalid($"{text[..40]}…", $"it is longer than {MaxLength} characters");
        }

        _sections.Add(new Section(IsOptional: false));
        for (int at = 0; at < text.Length; at++)
        {
            at = ParsePiece(text, at);
        }

        string[] components = text.Replace("<", "").Replace(">", "").Split('/', '\\');
        string? fault = _sections[^1].IsOptional ? "a < is never closed"
            : components[^1].Trim().Length == 0 ? "it ends without a file name"
            : components[0].Length == 0 || components.Any(component => component.Trim() is "." or "..")
                ? "it leaves the output folder"
            : null;
        if (fault is not null)
        {
            throw Invalid(text, fault);
        }
    }

    public static PathTemplate Default { get; } = new(DefaultText);

    /// <summary>Whether the names of two tracks can differ.</summary>
    public bool NamesTracks =>
        _sections.Any(section => section.Pieces.Any(piece => piece.IsField && NameFields.IsOfTrack(piece.Text)));

    /// <summary>Whether each album gets a folder of its own.</summary>
    public bool HasAlbumFolder => HasFolderOf("album", "discid", "catalognumber", "barcode");

    /// <summary>Whether each disc of a set does.</summary>
    public bool HasDiscFolder => HasFolderOf("disc", "discid");

    /// <summary>
    /// The folders and, last, the file's name without its extension; each still to pass <see cref="FileNames.Component"/>.
    /// </summary>
    public string[] Render(Func<string, string?> valueOf)
    {
        var path = new StringBuilder();
        foreach (Section section in _sections)
        {
            string[] texts =
                [.. section.Pieces.Select(piece => piece.IsField ? FileNames.CleanValue(valueOf(piece.Text) ?? "") : piece.Text)];
            if (!section.IsOptional || !texts.Contains(""))
            {
                path.AppendJoin("", texts);
            }
        }

        string[] components = path.ToString().Split('/');
        return [.. components[..^1].Where(folder => !string.IsNullOrWhiteSpace(folder)), components[^1]];
    }

    private bool HasFolderOf(params string[] fields) => _sections.SelectMany(section => section.Pieces)
        .SkipWhile(piece => !piece.IsField || !fields.Contains(piece.Text)).Contains(("/", false));

    /// <summary>Takes the piece that begins at a place, and returns the place of its last character.</summary>
    private int ParsePiece(string text, int at)
    {
        Section section = _sections[^1];
        switch (text[at])
        {
            case '{':
                int end = text.IndexOf('}', at) is >= 0 and int found ? found : throw Invalid(text, "a { is never closed");
                string field = text[(at + 1)..end].Trim().ToLowerInvariant();
                section.Pieces.Add(NameFields.Names.Contains(field)
                    ? (field, true)
                    : throw Invalid(
                        text, $"there is no field {{{field}}}. The fields are {string.Join(", ", NameFields.Names)}"));
                return end;
            case '<' or '>' when section.IsOptional == (text[at] == '>'):
                _sections.Add(new Section(!section.IsOptional));
                return at;
            case '/' or '\\':
                section.Pieces.Add(("/", false));
                return at;
            case '<' or '>' or '}':
                throw Invalid(text, $"the {text[at]} at character {at + 1} has no partner");
            default:
                section.Pieces.Add(FileNames.IsForbidden(text[at])
                    ? throw Invalid(text, $"character {at + 1} cannot be in a file name")
                    : (text[at].ToString(), false));
                return at;
        }
    }

    private static CddaException Invalid(string text, string fault) => new(
        ErrorCodes.Usage,
        PlainText.OneLine($"The path template '{text}' is not valid: {fault}. The default is '{DefaultText}'."));

    private sealed record Section(bool IsOptional)
    {
        public List<(string Text, bool IsField)> Pieces { get; } = [];
    }
}
