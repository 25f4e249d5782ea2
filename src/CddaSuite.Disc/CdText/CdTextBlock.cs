namespace CddaSuite.Disc;

/// <summary>A disc's CD-Text in one language, under the names of <see cref="TagNames"/>.</summary>
/// <param name="Language">An ISO 639 code such as "en", or null if the disc names none.</param>
/// <param name="Disc">What is said about the album.</param>
/// <param name="Tracks">What is said about tracks, by the disc's own numbers.</param>
public sealed record CdTextBlock(string? Language, TagList Disc, IReadOnlyDictionary<int, TagList> Tracks)
{
    /// <summary>Gathers texts by their owners, of whom 0 is the album.</summary>
    internal static CdTextBlock FromTexts(int languageCode, IEnumerable<(int Owner, CdTextField Field, string Text)> texts)
    {
        Dictionary<int, TagList> tags = texts
            .Where(text => text.Owner <= TableOfContents.MaxTrackNumber)
            .DistinctBy(text => (text.Owner, text.Field))
            .GroupBy(text => text.Owner, text => text.Field.ToTag(text.Owner, text.Text))
            .Select(owner => (owner.Key, Tags: new TagList(owner)))
            .Where(owner => owner.Tags.Count > 0)
            .ToDictionary();
        return new CdTextBlock(
            CdTextCodes.Language(languageCode), tags.Remove(0, out TagList? disc) ? disc : TagList.Empty, tags);
    }
}
