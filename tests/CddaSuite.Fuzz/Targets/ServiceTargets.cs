using System.Text.Json;
using System.Xml;
using CddaSuite.Lookup;
using CddaSuite.Ripping;

namespace CddaSuite.Fuzz;

/// <summary>Replies about <see cref="Discs.Sample"/>.</summary>
internal static class ServiceTargets
{
    private static TableOfContents Toc => Discs.Sample;

    public static bool AccurateRip(byte[] input) =>
        Parse(() => DriveOffsetList.Parse(input))?.Find("MAKER", "DRIVE 1") is not null
        | (Parse(() => AccurateRipDisc.Parse(input, new DiscIds(Toc).AccurateRip)) is { } disc
            && Toc.Tracks.Sum(track => disc.EntriesOf(Toc, track).Count) > 0);

    public static bool Ctdb(byte[] input)
    {
        IReadOnlyList<CtdbEntry> entries = Parse(() => CtdbReply.Parse(input, Toc)) ?? [];
        Assert.All(entries, entry =>
        {
            Assert.InRange(entry.SyndromeCount, 0, CtdbEntry.MaxSyndromes);
            Assert.True(entry.TrackCrcs.Count == 0 || entry.TrackCrcs.Count == Toc.AudioTracks.Count);
            Assert.True(Discs.Use(entry.OtherToc ?? Toc));
        });
        return entries.Count > 0;
    }

    public static bool Cddb(byte[] input) =>
        Parse(() => CddbParser.ParseQuery(input)) is { Count: > 0 }
        | (Parse(() => CddbParser.ParseRead(input)) is { } record && Use(Listing.Of(record, Toc)));

    public static bool MusicBrainz(byte[] input)
    {
        DiscReply? reply = Parse(() => MusicBrainzParser.ParseDisc(input));
        Release[] releases = Parse(() => MusicBrainzParser.ParseRelease(input)) is { } release ? [release] : [];
        List<Candidate> candidates = [.. Candidate.FindAll(reply?.Releases ?? [], Toc), .. Candidate.Pair(releases, Toc)];
        Assert.All(candidates, candidate => Assert.NotNull(candidate.Name + candidate.Particulars + candidate.Deviation(Toc)));
        return candidates.FindAll(candidate => Use(Listing.Of(candidate, Toc))).Count > 0
            | (reply?.Stub is { } stub && Use(Listing.Of(stub, Toc)))
            | Parse(() => CoverArtListing.FindFront(input)) is { Count: > 0 };
    }

    private static bool Use(Listing listing) => Discs.Use(new AlbumMetadata(listing, []).ApplyTo(Toc));

    /// <summary>Null at the exceptions that <see cref="ServiceClient"/> takes for a malformed reply.</summary>
    private static T? Parse<T>(Func<T?> parse)
        where T : class
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is CddaException or FormatException or JsonException or XmlException)
        {
            return null;
        }
    }
}
