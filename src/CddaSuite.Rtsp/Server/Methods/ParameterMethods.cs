using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>GET_PARAMETER and SET_PARAMETER (RFC 7826 sections 13.8 and 13.9). With no body, both are keep-alives.</summary>
internal static class ParameterMethods
{
    public static async Task GetAsync(Exchange exchange)
    {
        string[] names = [.. Read(exchange.Request, out string requestType).Select(parameter => parameter.Name).Distinct()];
        if (names.Length == 0)
        {
            exchange.Respond(new RtspResponse(RtspStatus.Ok) { Headers = [.. AskedHeaders(exchange)] });
            return;
        }

        string type = ContentNegotiation.ResponseType(exchange.Request, requestType, MediaTypes.Parameters, MediaTypes.Json);
        if (Refuse(exchange, RtspStatus.ParameterNotUnderstood, names.Except(Parameters.Names), type))
        {
            return;
        }

        (Presentation presentation, Playout? playout) = FindTarget(exchange);
        bool isPlaying = exchange.Session?.IsSending ?? playout?.Stream.LinkCount > 0;
        var parameters = new Parameters(presentation, playout?.Stream.Point.Position ?? 0, isPlaying);
        List<(string Name, ParameterValue Value)> values = [];
        foreach (string name in names)
        {
            values.Add((name, await parameters.GetAsync(name).ConfigureAwait(false)));
        }

        exchange.Respond(Replies.WithBody(RtspStatus.Ok, type, type == MediaTypes.Json
            ? ToBytes(new JsonObject(values.Select(each => KeyValuePair.Create(each.Name, each.Value.Json))))
            : TextParameters.Format(values.SelectMany(each => each.Value.Lines.Select(line => (each.Name, (string?)line))))));
    }

    public static void Set(Exchange exchange)
    {
        List<(string Name, string? Value)> settings = Read(exchange.Request, out string type);
        if (settings.Count == 0)
        {
            exchange.Respond(new RtspResponse(RtspStatus.Ok));
            return;
        }

        string[] names = [.. settings.Select(setting => setting.Name)];
        if (Refuse(exchange, RtspStatus.ParameterNotUnderstood, names.Except(Parameters.Names), type)
            || Refuse(exchange, RtspStatus.ParameterIsReadOnly, names.Except([Parameters.Track, Parameters.Position]), type))
        {
            return;
        }

        (Presentation presentation, Playout? playout) = FindTarget(exchange);
        long position = settings is [var only]
            ? Locate(presentation, only.Name, only.Value ?? "")
            : throw new RtspException(RtspStatus.BadRequest, "Set either 'track' or 'position', once.");
        Move(exchange, playout ?? exchange.RequireSession().Playout, position);
    }

    /// <summary>RTSP 2.0 can also ask about a session by naming headers (RFC 7826 section 13.8).</summary>
    private static IEnumerable<(string Name, string Value)> AskedHeaders(Exchange exchange) =>
        exchange is not { IsRtsp2: true, Session: { } session } ? []
        : PlayMethods.Started(exchange.Request, session, session.Playout.Stream.Point, RangeUnit.Npt).Headers
            .UnionBy(session.Presentation.MediaHeaders, header => header.Name)
            .Where(header => exchange.Request.Headers[header.Name] is not null);

    private static void Move(Exchange exchange, Playout playout, long position)
    {
        if (exchange.Session is not { } session || playout.Presentation.Path.IsLive)
        {
            playout.Seek(position);
            exchange.Respond(new RtspResponse(RtspStatus.Ok));
            return;
        }

        RtspRequest? play = session.Play;
        session.Pause();
        playout.Seek(position);
        if (play is null)
        {
            // A paused client too must learn which of the audio that it holds is stale.
            Announce(playout.Stream.Point);
        }
        else
        {
            session.Start(play, Announce);
        }

        void Announce(StreamPoint point) =>
            exchange.Respond(PlayMethods.Started(exchange.Request, session, point, RangeUnit.Npt));
    }

    private static long Locate(Presentation presentation, string name, string value)
    {
        StreamMap map = presentation.Map;
        long? position = name == Parameters.Position ? MediaRange.ParseNpt(value)
            : WireText.ToInt(value) is { } number ? map.ToSamples(Position.Track(number))
            : null;
        return position < map.Length ? position.Value : throw new RtspException(
            RtspStatus.InvalidRange,
            $"{presentation.Path} has no {name} '{WireText.Excerpt(value)}'. It holds the audio of tracks "
            + $"{map.Tracks[0].Number} to {map.Tracks[^1].Number}, and lasts {MediaRange.FormatNpt(map.Length)} s.");
    }

    /// <summary>Anyone may ask about a presentation; only a session and <c>/live</c> have a position.</summary>
    private static (Presentation, Playout?) FindTarget(Exchange exchange)
    {
        if (exchange.Session is not null)
        {
            Session session = exchange.RequireSessionWithDisc();
            return (session.Presentation, session.Playout);
        }

        Presentation presentation = exchange.FindPresentation();
        return (presentation, presentation.Path.IsLive ? presentation.Disc.Live : null);
    }

    private static List<(string Name, string? Value)> Read(RtspRequest request, out string type)
    {
        if (string.IsNullOrWhiteSpace(request.BodyText))
        {
            type = MediaTypes.Parameters;
            return [];
        }

        type = ContentNegotiation.BodyType(request, MediaTypes.Parameters, MediaTypes.Json);
        return [.. (type == MediaTypes.Json ? ReadJson(request.BodyText) : TextParameters.Parse(request.BodyText))
            .Select(parameter => (parameter.Name.ToLowerInvariant(), parameter.Value))];
    }

    private static List<(string Name, string? Value)> ReadJson(string body)
    {
        try
        {
            using var document = JsonDocument.Parse(body.TrimStart('\uFEFF'));
            return document.RootElement.ValueKind == JsonValueKind.Array
                ? [.. document.RootElement.EnumerateArray().Select(name => (name.ToString(), (string?)null))]
                : [.. document.RootElement.EnumerateObject()
                    .Select(property => (property.Name, (string?)property.Value.ToString()))];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new RtspException(RtspStatus.BadRequest, "The body must be a JSON object, or an array of names.");
        }
    }

    /// <summary>If there are offending names, refuses the whole request with a list of them.</summary>
    private static bool Refuse(Exchange exchange, RtspStatus status, IEnumerable<string> offending, string type)
    {
        string[] names = [.. offending];
        if (names.Length > 0)
        {
            exchange.Respond(Replies.WithBody(status, type, type == MediaTypes.Json
                ? ToBytes(new JsonArray([.. names.Select(name => (JsonNode)name)]))
                : TextParameters.Format(names.Select(name => (name, (string?)null)))));
        }

        return names.Length > 0;
    }

    private static byte[] ToBytes(JsonNode json) => Encoding.UTF8.GetBytes(json.ToJsonString());
}
