namespace CddaSuite.Lookup;

/// <summary>How a question to a service came out. Only <see cref="NotFound"/> says anything against the disc.</summary>
internal enum LookupStatus
{
    Found,
    NotFound,
    Unreachable,
    Disabled,
}

/// <summary>A service's answer.</summary>
/// <param name="Status">How it came out.</param>
/// <param name="Value">What was found; null for every other status.</param>
/// <param name="Reason">Why the service counts as unreachable, in words for the user.</param>
internal sealed record LookupResult<T>(LookupStatus Status, T? Value = null, string? Reason = null)
    where T : class;
