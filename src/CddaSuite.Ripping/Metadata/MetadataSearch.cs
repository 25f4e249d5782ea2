using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// Finds one disc's tags: MusicBrainz, then what the source says, then CDDB, then a CD stub. It goes in two steps, so that
/// a rip can check its paths early and still choose between editions by a barcode that is read late.
/// </summary>
/// <param name="services">Asks the databases.</param>
/// <param name="options">What the user wants.</param>
/// <param name="tell">Takes warnings and information for the user.</param>
internal sealed class MetadataSearch(ServiceClient services, MetadataOptions options, Action<Message> tell)
{
    /// <summary>How many other releases are named after a choice by rule.</summary>
    internal const int MaxAlternativesShown = 10;

    private readonly MusicBrainzClient _musicBrainz = new(services);
    private List<Candidate> _candidates = [];
    private Listing? _fallback;
    private CdStub? _stub;

    /// <summary>Whether <see cref="SettleAsync"/> will put a question to the user.</summary>
    public bool WillAsk => IsAmbiguous && options.Ask is not null;

    /// <summary>Whether MusicBrainz has this very disc ID.</summary>
    public bool KnowsDiscId => _candidates.Exists(candidate => candidate.HasDiscId);

    /// <summary>Whether MusicBrainz could not be asked, which says nothing against the disc.</summary>
    public bool IsUnreachable { get; private set; }

    private bool IsAmbiguous => _candidates.Count > 1;

    /// <summary>Both steps at once.</summary>
    public async Task<AlbumMetadata> FindAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        await SearchAsync(toc, cancellationToken).ConfigureAwait(false);
        return await SettleAsync(toc, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Finds what the disc may be, and returns the best guess so far.</summary>
    public async Task<AlbumMetadata> SearchAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        _candidates = options.Release is { } id
            ? await FindForcedAsync(id, toc, cancellationToken).ConfigureAwait(false)
            : await FindReleasesAsync(toc, cancellationToken).ConfigureAwait(false);
        if (_candidates.Count == 0)
        {
            _fallback = await FallBackAsync(toc, cancellationToken).ConfigureAwait(false);
        }

        return new AlbumMetadata(_fallback ?? Listing.Of(Ranking(toc).Sort(_candidates)[0], toc), options.Overrides);
    }

    /// <summary>Whether the choice could change once the disc's catalogue number is known.</summary>
    public bool WouldUseMcn(TableOfContents toc) =>
        options.Ask is null && toc.Mcn is null && _candidates.DistinctBy(candidate => candidate.Release.Barcode).Count() > 1;

    /// <summary>Chooses, and fetches the details and the cover.</summary>
    public async Task<AlbumMetadata> SettleAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        if (await ChooseAsync(toc, cancellationToken).ConfigureAwait(false) is not { } chosen)
        {
            _fallback ??= await FallBackAsync(toc, cancellationToken).ConfigureAwait(false);
            return new AlbumMetadata(_fallback, options.Overrides) { Cover = options.Cover };
        }

        Task<byte[]?> cover = FindCoverAsync(chosen.Release, cancellationToken);
        chosen = options.Release is null ? await AddDetailsAsync(chosen, cancellationToken).ConfigureAwait(false) : chosen;
        return new AlbumMetadata(Listing.Of(chosen, toc), options.Overrides) { Cover = await cover.ConfigureAwait(false) };
    }

    /// <summary>Where the titles came from, for a report.</summary>
    /// <param name="metadata">What <see cref="SettleAsync"/> gave.</param>
    /// <param name="toc">The disc.</param>
    /// <param name="ownText">What the source's own titles are called.</param>
    public ReportMetadata Describe(AlbumMetadata metadata, TableOfContents toc, string ownText) => new(
        metadata.Listing.Origin switch
        {
            MetadataOrigin.MusicBrainz => "MusicBrainz",
            MetadataOrigin.Source => ownText,
            MetadataOrigin.Cddb => "CDDB",
            MetadataOrigin.CdStub => "a MusicBrainz CD stub",
            _ => null,
        },
        metadata.Listing.Album[PicardTags.ReleaseId],
        KnowsDiscId || options.IsTocInferred ? null : new DiscIds(toc).MusicBrainzSubmissionUrl.AbsoluteUri);

    private static string Describe(Candidate candidate) =>
        $"{candidate.Name}{(candidate.Particulars.Length == 0 ? "" : $" ({candidate.Particulars})")}";

    private ReleaseRanking Ranking(TableOfContents toc) => new(toc, options.Countries);

    private async Task<List<Candidate>> FindReleasesAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        var ids = new DiscIds(toc);
        LookupResult<DiscReply> reply = await _musicBrainz.LookUpAsync(ids, cancellationToken).ConfigureAwait(false);
        List<Candidate> candidates = NarrowToDiscNumber(Candidate.FindAll(reply.Value?.Releases ?? [], toc));
        _stub = reply.Value?.Stub;
        LookupStatus status = reply.Status == LookupStatus.Found && candidates.Count == 0 ? LookupStatus.NotFound : reply.Status;
        IsUnreachable = status == LookupStatus.Unreachable;
        string invitation = options.IsTocInferred ? "" : $" You can add it at {ids.MusicBrainzSubmissionUrl}";
        if (IsUnreachable)
        {
            Warn($"MusicBrainz is unreachable: {reply.Reason}. 'cdda tag' can look the disc up later.");
        }
        else if (status == LookupStatus.NotFound)
        {
            Inform($"MusicBrainz does not know this disc.{invitation}");
        }
        else if (candidates is [{ HasDiscId: false }, ..])
        {
            Warn($"MusicBrainz does not know this disc's ID, so it was matched by its track lengths: "
                + $"check the titles.{invitation}");
        }

        return candidates;
    }

    private async Task<List<Candidate>> FindForcedAsync(Guid id, TableOfContents toc, CancellationToken cancellationToken)
    {
        LookupResult<Release> reply = await _musicBrainz.GetReleaseAsync(id, cancellationToken).ConfigureAwait(false);
        IsUnreachable = reply.Status == LookupStatus.Unreachable;
        if (reply.Value is not { Media.Count: > 0 } release)
        {
            Warn(reply.Status switch
            {
                LookupStatus.Unreachable =>
                    $"MusicBrainz is unreachable: {reply.Reason}. 'cdda tag --release {id}' can fetch it later.",
                LookupStatus.Disabled => $"MusicBrainz is turned off, so release {id} is not used.",
                _ => $"MusicBrainz has no release {id} with discs. Take the ID from a release's address, not a release group's.",
            });
            return [];
        }

        List<Candidate> media = NarrowToDiscNumber(Candidate.Pair([release], toc));
        if (media.FindAll(medium => medium.HasDiscId) is { Count: > 0 } exact)
        {
            return exact;
        }

        Candidate closest = Ranking(toc).Sort(media)[0];
        if (!closest.HasTrackCountOf(toc))
        {
            Warn($"The disc has {toc.AudioTracks.Count} audio tracks, "
                + $"but {Describe(closest)} has {closest.Medium.TrackCount}. Check the titles.");
        }
        else if (closest.Deviation(toc) > Candidate.Tolerance)
        {
            Warn($"The track lengths of {Describe(closest)} are not the disc's. Check the titles.");
        }

        return [closest];
    }

    private List<Candidate> NarrowToDiscNumber(List<Candidate> candidates) =>
        options.Overrides.LastOrDefault(change => change is { Track: null, Name: TagNames.DiscNumber })?.Values is [var text]
        && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && candidates.FindAll(candidate => candidate.Medium.Position == number) is { Count: > 0 } narrowed
            ? narrowed
            : candidates;

    private async Task<Listing> FallBackAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        Listing own = Listing.Of(toc);
        if (own.Origin == MetadataOrigin.None)
        {
            LookupResult<CddbRecord> reply =
                await new CddbClient(services, options.CddbEmail).LookUpAsync(toc, cancellationToken).ConfigureAwait(false);
            if (reply.Value is { } record)
            {
                Inform($"CDDB: {record.Artist} - {record.Album}");
                return Listing.Of(record, toc);
            }

            if (reply.Status == LookupStatus.Unreachable)
            {
                Warn($"CDDB is unreachable: {reply.Reason}.");
            }
        }

        if (own.Origin == MetadataOrigin.None && _stub is { } stub)
        {
            Warn("The titles are from a MusicBrainz CD stub, which no editor has checked.");
            return Listing.Of(stub, toc);
        }

        return own;
    }

    private async Task<Candidate?> ChooseAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        List<Candidate> ranked = Ranking(toc).Sort(_candidates);
        Candidate? chosen = IsAmbiguous && options.Ask is { } ask
            ? await ask(ranked, toc.Mcn, cancellationToken).ConfigureAwait(false)
            : ranked.FirstOrDefault();
        if (chosen is not null)
        {
            Inform($"MusicBrainz: {Describe(chosen)}");
        }

        if (IsAmbiguous && options.Ask is null)
        {
            Inform($"That is release {ranked[0].Release.Id}, chosen from {ranked.Count} "
                + $"because {Ranking(toc).Explain(ranked[0], ranked[1])}. The others:");
            foreach (Candidate other in ranked.Skip(1).Take(MaxAlternativesShown))
            {
                string disc = other.Place is null ? "" : $" --disc {other.Medium.Position}";
                Inform($"  --release {other.Release.Id}{disc}  {Describe(other)}");
            }
        }

        return chosen;
    }

    private async Task<Candidate> AddDetailsAsync(Candidate chosen, CancellationToken cancellationToken)
    {
        LookupResult<Release> reply =
            await _musicBrainz.GetReleaseAsync(chosen.Release.Id, cancellationToken).ConfigureAwait(false);
        if (reply.Value is { } release
            && release.Media.FirstOrDefault(medium => medium.Position == chosen.Medium.Position) is { } detailed
            && detailed.Tracks.Count >= chosen.Medium.Tracks.Count)
        {
            return chosen with { Release = release, Medium = detailed };
        }

        if (reply.Status == LookupStatus.Unreachable || chosen.Medium.Tracks.Count == 0)
        {
            string lacking = chosen.Medium.Tracks.Count == 0 ? "track titles" : "genres and composers";
            Warn($"MusicBrainz did not give the {lacking}: {reply.Reason ?? "it has none"}. 'cdda tag' can look them up later.");
        }

        return chosen;
    }

    private async Task<byte[]?> FindCoverAsync(Release release, CancellationToken cancellationToken)
    {
        if (options.Cover is not null || !options.FetchCover)
        {
            return options.Cover;
        }

        LookupResult<byte[]> reply =
            await new CoverArtClient(services).GetFrontAsync(release, cancellationToken).ConfigureAwait(false);
        if (reply.Status == LookupStatus.Unreachable)
        {
            Warn($"The Cover Art Archive is unreachable: {reply.Reason}. 'cdda tag' can add the cover later.");
        }
        else if (reply.Status == LookupStatus.NotFound)
        {
            Inform("The Cover Art Archive has no front cover for this release.");
        }

        return reply.Value;
    }

    private void Warn(string text) => tell(new WarningMessage(PlainText.OneLine(text)));

    private void Inform(string text) => tell(new InfoMessage(PlainText.OneLine(text)));
}
