using System.CommandLine;
using System.Net;
using CddaSuite.Disc;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

/// <summary>The options of <c>serve</c>.</summary>
internal sealed class ServeArguments
{
    private const int DefaultMulticastPort = 5004;

    private static readonly RtspServerOptions Defaults = new();

    private readonly Option<string> _listen =
        Text("listen", "address", "The address to listen on: 0.0.0.0 for all, :: for IPv6 too (default 127.0.0.1)");
    private readonly Option<int?> _port =
        Number("port", 0, IPEndPoint.MaxPort, $"The TCP port, or 0 for any (default {Defaults.Port})");
    private readonly Option<string> _user = Text("user", "name", "Ask for this user name, and the password in CDDA_PASSWORD");
    private readonly Option<string> _auth =
        Text("auth", "schemes", "How to ask: md5, sha256 or basic, with commas (default md5; with TLS basic too)");
    private readonly Option<string> _certificate =
        Text("certificate", "file", "Speak rtsps with this certificate (PEM or PKCS #12)");
    private readonly Option<string> _key =
        Text("key", "file", "The certificate's private key, if it is in a PEM file of its own");
    private readonly Option<int?> _clockPort =
        Number("clock-port", 0, IPEndPoint.MaxPort, "Tell the time on this UDP port, so that rooms play /live in step");
    private readonly Option<string> _multicast =
        Text("multicast", "group[:port]", "Offer /live by multicast too, such as to 239.255.12.34:5004");
    private readonly Option<int?> _ttl =
        Number("multicast-ttl", 1, byte.MaxValue, "The hop limit of multicast packets (default 1)");
    private readonly Option<int?> _dscp =
        Number("dscp", 0, RtspServerOptions.MaxDscp, "Mark packets with this DiffServ code point, such as 34 for AF41");

    private readonly Option<int?> _maxClients =
        Number("max-clients", 1, RtspServerOptions.MaxClientsLimit, $"The most clients at once (default {Defaults.MaxClients})");

    private readonly Option<int?> _timeout = Number(
        "session-timeout", 1, RtspServerOptions.MaxSessionTimeoutSeconds, "Seconds to keep a silent client (default 60)");

    public IEnumerable<Option> Options =>
        [_listen, _port, _user, _auth, _certificate, _key, _clockPort, _multicast, _ttl, _dscp, _maxClients, _timeout];

    public RtspServerOptions Read(CommandContext context)
    {
        RequireTogether(context, _auth, _user);
        RequireTogether(context, _key, _certificate);
        RequireTogether(context, _ttl, _multicast);
        return new RtspServerOptions
        {
            Address = context.Get(_listen) is { } address ? ParseAddress(address) : Defaults.Address,
            Port = context.Get(_port) ?? Defaults.Port,
            Credential = context.Get(_user) is { } user ? new NetworkCredential(user, ReadPassword()) : null,
            Authentication = context.Get(_auth)?.Split(',').Select(ParseScheme).Aggregate((all, one) => all | one) ?? default,
            Certificate = context.Get(_certificate) is { } certificate
                ? CertificateFiles.Load(certificate, context.Get(_key))
                : null,
            ClockPort = context.Get(_clockPort),
            MulticastGroup = context.Get(_multicast) is { } group ? ParseGroup(group) : null,
            MulticastTtl = context.Get(_ttl) ?? Defaults.MulticastTtl,
            Dscp = context.Get(_dscp) ?? Defaults.Dscp,
            MaxClients = context.Get(_maxClients) ?? Defaults.MaxClients,
            SessionTimeout = context.Get(_timeout) is { } seconds ? TimeSpan.FromSeconds(seconds) : Defaults.SessionTimeout,
        };
    }

    private static SettingOption<string> Text(string name, string value, string description) =>
        new($"serve.{name}", $"--{name}") { Description = description, HelpName = value };

    private static Option<int?> Number(string name, int least, int most, string description) =>
        new SettingOption<int?>($"serve.{name}", $"--{name}") { Description = description, HelpName = "n" }.Within(least, most);

    /// <summary>A user who believes the stream to be protected must not be left with an open one.</summary>
    private static void RequireTogether<T>(CommandContext context, Option<T> option, Option<string> needed)
    {
        if (context.Get(option) is not null && context.Get(needed) is null)
        {
            throw Wrong($"{option.Name} has no effect without {needed.Name}. Add that too.");
        }
    }

    private static string ReadPassword() => Environment.GetEnvironmentVariable("CDDA_PASSWORD") is { Length: > 0 } password
        ? password
        : throw Wrong("--user needs a password. Put it in the environment variable CDDA_PASSWORD.");

    /// <summary>The parser alone would read a port, such as "8554", as an address, and drop one that follows brackets.</summary>
    private static IPAddress ParseAddress(string text) => text.Is("localhost") ? IPAddress.Loopback
        : IPAddress.TryParse(text, out IPAddress? ip) && (text.Contains(':') ? !text.Contains("]:") : $"{ip}" == text) ? ip
        : throw Wrong($"--listen takes an IP address, such as 0.0.0.0 or ::, not '{text}'. The port goes in --port.");

    private static IPEndPoint ParseGroup(string text) => IPEndPoint.TryParse(text, out IPEndPoint? group)
        ? new IPEndPoint(group.Address, group.Port == 0 ? DefaultMulticastPort : group.Port)
        : throw Wrong(
            $"--multicast takes a group and maybe a port, such as 239.255.12.34:5004 or [ff15::cdda]:5004, not '{text}'.");

    private static RtspAuthentication ParseScheme(string name) => name.Trim().ToUpperInvariant() switch
    {
        "MD5" => RtspAuthentication.DigestMd5,
        "SHA256" or "SHA-256" => RtspAuthentication.DigestSha256,
        "BASIC" => RtspAuthentication.Basic,
        _ => throw Wrong($"--auth takes md5, sha256 or basic, with commas between them, not '{name}'."),
    };

    private static CddaException Wrong(string message) => new(ErrorCodes.Usage, message);
}
