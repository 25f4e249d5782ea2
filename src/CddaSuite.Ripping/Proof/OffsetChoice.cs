using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// Settles a drive's read offset while the disc is being read: the one given, else the one saved, else AccurateRip's
/// for the model, else the one at which this disc matches a database. Until then the source's offset is 0.
/// </summary>
internal sealed class OffsetChoice
{
    private readonly DriveSource _source;
    private readonly DriveFacts _facts;

    public OffsetChoice(DriveSource source, ServiceClient? services, CancellationToken cancellationToken)
    {
        (_source, _facts) = (source, source.KnownDrives.Find(source.Identity));
        source.ReadOffset = new ReadOffset(source.Offset ?? _facts.Offset ?? 0);
        Origin = source.Offset is not null ? OffsetOrigin.Given : _facts.Offset is not null ? OffsetOrigin.Saved : null;
        ListLookup = IsSettled || services is null
            ? null
            : new AccurateRipClient(services)
                .FindDriveOffsetAsync(source.Identity.Vendor, source.Identity.Model, cancellationToken);
    }

    public OffsetOrigin? Origin { get; private set; }

    public bool IsSettled => Origin is not null;

    /// <summary>The question to the drive list, until its answer has been taken in.</summary>
    public Task<LookupResult<ListedDrive>>? ListLookup { get; private set; }

    /// <summary>Whether it is now up to the disc.</summary>
    public bool AwaitsDetection => !IsSettled && ListLookup is null;

    /// <summary>The shifts that votes are for, highest confidence first.</summary>
    public static int[] Rank(IEnumerable<ShiftVote> votes) =>
        [.. votes.GroupBy(vote => vote.Shift).OrderByDescending(
            same => same.Sum(vote => vote.Confidence)).Select(same => same.Key)];

    /// <summary>Takes in the drive list's answer; with <paramref name="giveUp"/>, stops waiting for one.</summary>
    public void TakeAnswer(bool giveUp)
    {
        if (ListLookup is { IsCompleted: true } lookup && lookup.GetAwaiter().GetResult().Value is { } listed)
        {
            Settle(listed.Offset, OffsetOrigin.DriveList);
            ListLookup = null;
        }
        else if (giveUp || ListLookup is { IsCompleted: true, Result.Value: null })
        {
            ListLookup = null;
        }
    }

    /// <summary>
    /// Settles on one of the shifts at which the disc matches, highest confidence first, and remembers them all.
    /// </summary>
    public void Detected(IReadOnlyList<int> shifts)
    {
        var sighting = new OffsetSighting(_source.Ids.AccurateRip, shifts);
        DriveFacts facts = _facts.With(sighting);
        try
        {
            _source.KnownDrives.Update(_source.Identity, saved => saved.With(sighting));
        }
        catch (CddaException error)
        {
            _source.Post(new WarningMessage($"The drive's offset could not be saved. {error.Message}"));
        }

        Settle(facts.BestOffset ?? 0, facts.Offset is null ? OffsetOrigin.Detected : OffsetOrigin.Saved);
    }

    /// <summary>Settles without the disc's help, on what earlier discs have shown or on 0.</summary>
    public void Undetected()
    {
        Settle(_facts.BestOffset ?? 0, _facts.BestOffset is null ? OffsetOrigin.Unknown : OffsetOrigin.Detected);
        if (Origin == OffsetOrigin.Unknown)
        {
            _source.Post(new WarningMessage(
                "This drive's read offset is not known, so 0 is used. The audio is complete, but each track may begin and "
                + "end a few milliseconds off, and will not equal other rips byte for byte. "
                + "Run 'cdda drive probe' with a well-known disc, or give --offset."));
        }
    }

    private void Settle(int offset, OffsetOrigin origin) => (_source.ReadOffset, Origin) = (new ReadOffset(offset), origin);
}
