using System.Collections.Immutable;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Lookup;

/// <summary>Which services are asked, where, and how patiently. A new instance asks none.</summary>
internal sealed record ServiceOptions
{
    /// <summary>In place of a URL, turns a service off.</summary>
    public const string Off = "off";

    /// <summary>The services that are on.</summary>
    public ImmutableDictionary<Service, Uri> BaseUrls { get; init; } = ImmutableDictionary<Service, Uri>.Empty;

    /// <summary>Where replies are kept; null keeps none.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>A service whose kept replies are used only in an outage, however new they are.</summary>
    public Service? AskedAfresh { get; init; }

    /// <summary>How long a server may say nothing.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long one attempt may take in all, however steadily its reply trickles in.</summary>
    public TimeSpan Deadline { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The wait before the first retry; it doubles for each further one.</summary>
    public TimeSpan RetryDelay { get; init; } = TimeSpan.FromSeconds(1);

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>
    /// Every service, at the URL in its variable or else its public one, with the user's cache. CDDB needs its variable.
    /// </summary>
    public static ServiceOptions FromEnvironment() => From(service =>
        Environment.GetEnvironmentVariable(service.Variable) is { Length: > 0 } url ? url : service == Service.Cddb ? Off : null);

    /// <summary>Every service as <paramref name="setting"/> has it (see <see cref="With"/>), with the user's cache.</summary>
    public static ServiceOptions From(Func<Service, string?> setting) => Service.All.Aggregate(
        new ServiceOptions { CacheFolder = Path.Combine(UserFolders.Cache, "replies") },
        (options, service) => options.With(service, setting(service)));

    /// <summary>Sets a service to a base URL, to <see cref="Off"/>, or with nothing to its public URL.</summary>
    public ServiceOptions With(Service service, string? setting)
    {
        setting = setting?.Trim();
        if (string.Equals(setting, Off, StringComparison.OrdinalIgnoreCase))
        {
            return this with { BaseUrls = BaseUrls.Remove(service) };
        }

        Uri? url = service.DefaultUrl;
        if (!string.IsNullOrEmpty(setting)
            && !(Uri.TryCreate(setting.TrimEnd('/') + "/", UriKind.Absolute, out url) && url.Scheme is "http" or "https"))
        {
            throw new CddaException(
                ErrorCodes.Usage,
                $"'{PlainText.OneLine(setting)}' is no address for {service.Name}. "
                + $"Set {service.Variable} to a URL such as {service.DefaultUrl}, or to '{Off}'.");
        }

        return this with { BaseUrls = BaseUrls.SetItem(service, url) };
    }
}
