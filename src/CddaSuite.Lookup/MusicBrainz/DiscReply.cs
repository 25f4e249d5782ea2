namespace CddaSuite.Lookup;

/// <summary>What MusicBrainz knows of a disc: releases that have its ID or its track lengths, or else a CD stub.</summary>
internal sealed record DiscReply(IReadOnlyList<Release> Releases, CdStub? Stub = null);

/// <summary>A track list that someone submitted anonymously and that no editor has looked at.</summary>
internal sealed record CdStub(
    string? Title, string? Artist, string? Barcode, IReadOnlyList<(string? Title, string? Artist)> Tracks);
