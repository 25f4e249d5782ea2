using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Asks AccurateRip for a disc's checksums and a drive's offset. It never submits anything.</summary>
internal sealed class AccurateRipClient(ServiceClient services)
{
    internal const int MaxDiscBytes = 1 << 20;
    internal const int MaxDriveListBytes = 4 << 20;

    public Task<LookupResult<AccurateRipDisc>> LookUpAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        var ids = new DiscIds(toc);
        uint id1 = ids.AccurateRipId1;
        string path = $"{id1 & 15:x}/{(id1 >> 4) & 15:x}/{(id1 >> 8) & 15:x}/dBAR-{ids.AccurateRip}.bin";
        return services.GetAsync(
            new ServiceRequest(Service.AccurateRip, path, MaxDiscBytes),
            file => file.Length == 0 ? null : AccurateRipDisc.Parse(file, ids.AccurateRip),
            cancellationToken);
    }

    public async Task<LookupResult<ListedDrive>> FindDriveOffsetAsync(
        string vendor, string model, CancellationToken cancellationToken)
    {
        var request = new ServiceRequest(Service.AccurateRip, "DriveOffsets.bin", MaxDriveListBytes)
        {
            CacheFor = TimeSpan.FromDays(10),
        };
        LookupResult<DriveOffsetList> list =
            await services.GetAsync(request, DriveOffsetList.Parse, cancellationToken).ConfigureAwait(false);
        return list.Value is null ? new(list.Status, Reason: list.Reason)
            : list.Value.Find(vendor, model) is { } drive ? new(LookupStatus.Found, drive)
            : new(LookupStatus.NotFound);
    }
}
