using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

internal sealed class ServeCommand : CddaCommand
{
    private readonly ServeArguments _arguments = new();
    private readonly SourceFactory _sources = new(SourceUse.Play);

    public ServeCommand()
        : base("serve", "Stream the disc over RTSP, to any number of players")
    {
        foreach (Option option in _arguments.Options.Concat(_sources.Options))
        {
            Add(option);
        }

        Examples =
        [
            new("cdda serve -d demo:", "Serve the demo disc; then run mpv rtsp://127.0.0.1:8554/disc"),
            new("cdda serve --listen 0.0.0.0 --user ann", "Serve the network, with the password in CDDA_PASSWORD"),
            new("cdda serve --listen 0.0.0.0 --clock-port 8555", "Keep every room that plays /live in step"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        RtspServerOptions options = _arguments.Read(context) with { DescriptorCeiling = OpenFileLimit.Raise() };
        var feed = new DiscFeed(
            () => _sources.Create(context, context.Device),
            context.Terminal.Info,
            (source, token) => FindTitlesAsync(context, source, token));
        await using var server = new RtspServer(options);

        // The disc comes first, so that a client who finds the port open finds the disc too.
        await using CddaBaseSrc? first = await feed.OpenFirstAsync(cancellationToken);
        await server.SetSourceAsync(first);
        server.Start();
        Announce(context, server, options, first);
        _ = Task.Run(() => ShowAsync(server.Bus, context.Terminal, cancellationToken), cancellationToken);
        await feed.RunAsync(server, first, cancellationToken);
        return ExitStatus.Done;
    }

    private static async Task FindTitlesAsync(CommandContext context, CddaBaseSrc source, CancellationToken cancellationToken)
    {
        try
        {
            using var services = new ServiceClient(ServiceSettings.Read(context, source));
            MetadataOptions options = MetadataArguments.FromSettings(context) with { FetchCover = false };

            // What the search has to say is about ripping and retagging.
            AlbumMetadata found = await new MetadataSearch(services, options, _ => { }).FindAsync(source.Toc, cancellationToken);
            source.UpdateToc(found.ApplyTo(source.Toc));
            if (source.Toc.Tags[TagNames.Album] is { } album)
            {
                context.Terminal.Info($"The disc is {album}.");
            }
        }
        catch (CddaException error)
        {
            context.Terminal.Warn($"The disc's titles were not looked up. {error.Message}");
        }
    }

    /// <summary>Reads the bus on its own, so that a terminal that has stopped cannot hold up the server.</summary>
    private static async Task ShowAsync(Bus bus, Terminal terminal, CancellationToken cancellationToken)
    {
        await foreach (Message message in bus.ReadAllAsync(cancellationToken))
        {
            if (message is not InfoMessage || terminal.IsVerbose)
            {
                terminal.Show(message);
            }
        }
    }

    private static void Announce(CommandContext context, RtspServer server, RtspServerOptions options, CddaBaseSrc? source)
    {
        var root = new RtspUrl(options.Certificate is not null, Reachable(options.Address).ToString(), server.EndPoint.Port, "/");
        IEnumerable<string> tracks = source?.Toc.AudioTracks.Select(track => $"track/{track.Number}") ?? ["track/N"];
        string[] urls = [.. tracks.Prepend("disc").Append("live").Select(path => root.Resolve(path).ToString())];
        if (context.IsJson)
        {
            context.Json.Write(writer =>
            {
                writer.WriteStartObject();
                writer.WriteNumber("port", server.EndPoint.Port);
                writer.WritePropertyName("clockPort");
                writer.WriteRawValue(server.ClockEndPoint is { } clock ? $"{clock.Port}" : "null");
                writer.WriteStartArray("urls");
                Array.ForEach(urls, writer.WriteStringValue);
                writer.WriteEndArray();
                writer.WriteEndObject();
            });
        }
        else
        {
            Array.ForEach(urls, context.Terminal.Print);
        }

        if (IPAddress.IsLoopback(options.Address))
        {
            context.Terminal.Info(
                "Only this machine can connect. To let others in, add --listen 0.0.0.0, and --user for a password.");
        }
        else if (options.Credential is null)
        {
            context.Terminal.Warn(
                "Anyone who can reach this machine can listen and move /live. To ask for a password, add --user.");
        }

        if (options is { Credential: not null, Certificate: null } && options.Authentication.HasFlag(RtspAuthentication.Basic))
        {
            context.Terminal.Warn("Basic authentication sends the password unencrypted. Add --certificate to protect it.");
        }
    }

    /// <summary>In place of "every address", one that another machine could use: by preference, one with a router.</summary>
    private static IPAddress Reachable(IPAddress listening) => listening.GetAddressBytes().Any(part => part != 0)
        ? listening
        : NetworkInterface.GetAllNetworkInterfaces()
            .Where(adapter => adapter.OperationalStatus != OperationalStatus.Down)
            .Select(adapter => adapter.GetIPProperties())
            .OrderBy(adapter => adapter.GatewayAddresses.Count == 0)
            .SelectMany(adapter => adapter.UnicastAddresses, (_, unicast) => unicast.Address)
            .Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
            .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork || listening.Equals(IPAddress.IPv6Any))
            ?? IPAddress.Loopback;
}
