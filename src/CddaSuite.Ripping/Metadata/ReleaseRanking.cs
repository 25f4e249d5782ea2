using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Orders the releases that a disc may be by fixed rules, so that one disc always gets one answer.</summary>
/// <param name="toc">The disc.</param>
/// <param name="countries">The user's preferred countries, best first, as ISO 3166 codes.</param>
internal sealed class ReleaseRanking(TableOfContents toc, IReadOnlyList<string> countries)
{
    // Each rule breaks the ties of those before it. Lower is better.
    private readonly (string Reason, Func<Candidate, IComparable> Rank)[] _rules =
    [
        ("the files' tags name it", candidate => candidate.Release.Id.ToString() != toc.Tags[PicardTags.ReleaseId]),
        ("its barcode is the disc's", candidate => !candidate.HasBarcode(toc.Mcn)),
        ("it has as many tracks as the disc", candidate => !candidate.HasTrackCountOf(toc)),
        ("its track lengths are closest", candidate => candidate.HasDiscId ? 0 : (long)candidate.Deviation(toc).TotalSeconds),
        ("it is from a preferred country", candidate => countries
            .TakeWhile(country => !country.Equals(candidate.Release.Country, StringComparison.OrdinalIgnoreCase)).Count()),
        ("it is an official release", candidate => candidate.Release.Status != "Official"),
        ("it is a CD", candidate => candidate.Medium.Format?.Contains("CD", StringComparison.Ordinal) != true),
        ("it has the fewest discs", candidate => candidate.Release.Media.Count),
        ("it is the earliest", candidate => SortableDate(candidate.Release.Date)),
        ("it has a cover", candidate => candidate.Release.HasFrontCover != true),
        ("its ID sorts first", candidate => candidate.Release.Id),
        ("the files' tags give its number", candidate => $"{candidate.Medium.Position}" != toc.Tags[TagNames.DiscNumber]),
        ("it comes first in its set", candidate => candidate.Medium.Position),
    ];

    /// <summary>Best first.</summary>
    public List<Candidate> Sort(IEnumerable<Candidate> candidates) =>
        [.. candidates.Order(Comparer<Candidate>.Create((left, right) => Compare(left, right).Order))];

    /// <summary>The rule that puts one candidate ahead of another, in words.</summary>
    public string Explain(Candidate best, Candidate next) => Compare(best, next).Reason;

    // A date that is only a year comes after the full dates of that year, and no date after all.
    private static long SortableDate(string? date) =>
        (date ?? "").Where(char.IsAsciiDigit).Concat("99999999").Take(8)
            .Aggregate(0L, (value, digit) => (value * 10) + digit - '0');

    private (int Order, string Reason) Compare(Candidate left, Candidate right) => _rules
        .Select(rule => (Order: rule.Rank(left).CompareTo(rule.Rank(right)), rule.Reason))
        .FirstOrDefault(outcome => outcome.Order != 0, (Order: 0, Reason: "it is listed first"));
}
