using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CddaSuite.Disc;
using CddaSuite.Rtsp;
using CddaSuite.Storage;

namespace CddaSuite.Cli;

/// <summary>The options of <c>play</c> that say how to reach an RTSP server.</summary>
internal sealed class RtspArguments
{
    private const string PasswordVariable = "CDDA_PASSWORD";

    private const int MaxCertificateBytes = 1 << 20;

    private readonly SettingOption<RtspTransport> _transport = new("play.transport", "--transport")
    {
        Description = "How the audio travels; auto is TCP, or UDP if the server refuses that",
        HelpName = "auto|tcp|udp|tunnel|multicast",
    };

    private readonly Option<string> _version = new SettingOption<string>("play.rtsp-version", "--rtsp-version")
    {
        Description = "The version of RTSP to try first (default 1.0)",
        HelpName = "1.0|2.0",
    }.AcceptOnlyFromAmong("1.0", "2.0", "1", "2");

    private readonly SettingOption<string> _user = new("play.user", "--user")
    {
        Description = $"Log in with this name, and the password in {PasswordVariable}",
        HelpName = "name",
    };

    private readonly SettingOption<bool> _allowBasic = new("play.allow-basic", "--allow-basic")
    {
        Description = "Send the password readably, without TLS, if the server takes nothing better",
    };

    private readonly SettingOption<string> _trust = new("play.trust", "--trust")
    {
        Description = "For rtsps://, trust this certificate (PEM or DER): the server's own, or its authority's",
        HelpName = "file",
    };

    private readonly Option<int?> _latency = new SettingOption<int?>("play.latency", "--latency")
    {
        Description = "How much of a stream to gather before playing it (default 500); the same in every room",
        HelpName = "ms",
    }.Within(20, 10_000);

    private readonly Option<int?> _timeout = new SettingOption<int?>("play.timeout", "--timeout")
    {
        Description = "Give up on a server that is silent for this long (default 10)",
        HelpName = "seconds",
    }.Within(1, 3600);

    public IEnumerable<Option> Options => [_transport, _version, _user, _allowBasic, _trust, _latency, _timeout];

    /// <summary>Any URL but a CD's, so that a wrong scheme is refused as one and not looked for as a drive.</summary>
    public static bool IsUrl([NotNullWhen(true)] string? source) =>
        source is not null && source.Contains("://", StringComparison.Ordinal) && !Pipeline.CddaUri.HasScheme(source);

    public RtspSource CreateSource(CommandContext context, string url)
    {
        var options = new RtspClientOptions
        {
            Transport = context.Get(_transport),
            PreferVersion2 = context.Get(_version) is "2.0" or "2",
            Credential = ReadCredential(context, RtspUrl.Parse(url)),
            AllowBasic = context.Get(_allowBasic),
            TrustedCertificate = context.Get(_trust) is { } path ? LoadCertificate(path) : null,
            Latency = context.Get(_latency) is { } latency ? TimeSpan.FromMilliseconds(latency) : null,
        };
        return new RtspSource(
            url, context.Get(_timeout) is { } seconds ? options with { Timeout = TimeSpan.FromSeconds(seconds) } : options);
    }

    private static X509Certificate2 LoadCertificate(string path)
    {
        try
        {
            return X509CertificateLoader.LoadCertificate(InputFile.ReadNamed(path, MaxCertificateBytes) ?? []);
        }
        catch (CryptographicException error)
        {
            throw new CddaException(ErrorCodes.InvalidData, $"{path} holds no certificate. Name a PEM or DER file.", error);
        }
    }

    private NetworkCredential? ReadCredential(CommandContext context, RtspUrl url) =>
        (url.Credential?.UserName ?? context.Get(_user), Environment.GetEnvironmentVariable(PasswordVariable)) switch
        {
            ({ } user, { Length: > 0 } password) => new NetworkCredential(user, password),
            _ when context.HasFlag(_user) && url.Credential is null =>
                throw new CddaException(ErrorCodes.Usage, $"--user needs a password. Put it in {PasswordVariable}."),
            _ => null,
        };
}
