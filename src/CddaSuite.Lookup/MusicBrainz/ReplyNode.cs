using System.Globalization;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>
/// An object in a MusicBrainz reply. The service's JSON and XML differ in little but how they name lists, so one parser
/// reads both through this. A member of an unexpected type counts as absent.
/// </summary>
internal abstract class ReplyNode
{
    /// <summary>The deepest real reply, a composer inside a work inside a recording, has about 20 levels.</summary>
    internal const int MaxDepth = 64;

    /// <summary>Values take many times their bytes in memory, so their number has a limit of its own.</summary>
    internal const int MaxValues = 500_000;

    /// <summary>Reads either syntax, by the first character and not by what was asked for: mirrors may ignore that.</summary>
    /// <exception cref="CddaException">The reply is neither.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> reply, Func<ReplyNode, T> read)
    {
        reply = reply.Span.StartsWith("\uFEFF"u8) ? reply[3..] : reply;
        try
        {
            if (reply.Span.TrimStart(" \t\r\n"u8).StartsWith((byte)'<'))
            {
                return read(new XmlElementNode(LoadXml(reply.ToArray())));
            }

            CountJsonValues(reply.Span);
            using JsonDocument json = JsonDocument.Parse(reply, new JsonDocumentOptions { MaxDepth = MaxDepth });
            return read(new JsonObjectNode(json.RootElement));
        }
        catch (Exception error) when (error is JsonException or XmlException or InvalidOperationException)
        {
            // InvalidOperationException is how System.Text.Json reports a string that is not valid Unicode.
            throw new CddaException(ErrorCodes.InvalidData, "it is not whole JSON or XML", error);
        }
    }

    /// <summary>A value as text; null if it is absent or empty.</summary>
    public string? Text(string name) => RawText(name) is { Length: > 0 } text ? text : null;

    public int? Number(string name) =>
        int.TryParse(Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    public Guid? Id() => Guid.TryParse(Text("id"), out Guid id) ? id : null;

    public abstract ReplyNode? Child(string name);

    /// <summary>The objects of a list; null if there is no such list.</summary>
    public abstract IEnumerable<ReplyNode>? List(string jsonName, string xmlName);

    /// <summary>The items of a list of plain values.</summary>
    public abstract IEnumerable<string> Texts(string jsonName, string xmlName);

    protected abstract string? RawText(string name);

    private static void CountJsonValues(ReadOnlySpan<byte> reply)
    {
        var scout = new Utf8JsonReader(reply, new JsonReaderOptions { MaxDepth = MaxDepth });
        for (int values = 0; scout.Read();)
        {
            bool isValue =
                scout.TokenType is not (JsonTokenType.PropertyName or JsonTokenType.EndObject or JsonTokenType.EndArray);
            values = Counted(values + (isValue ? 1 : 0));
        }
    }

    private static int Counted(int values) =>
        values <= MaxValues ? values : throw new CddaException(ErrorCodes.InvalidData, $"it has over {MaxValues} values");

    private static XElement LoadXml(byte[] reply)
    {
        // XElement takes time in the square of the depth, so the depth is checked first.
        using (XmlReader scout = XmlReader.Create(new MemoryStream(reply)))
        {
            for (int values = 0; scout.Read();)
            {
                values = Counted(values + (scout.NodeType == XmlNodeType.EndElement ? 0 : 1 + scout.AttributeCount));
                if (scout.Depth > MaxDepth)
                {
                    throw new XmlException();
                }
            }
        }

        using XmlReader reader = XmlReader.Create(new MemoryStream(reply));
        return XElement.Load(reader);
    }

    private sealed class JsonObjectNode(JsonElement element) : ReplyNode
    {
        public override ReplyNode? Child(string name) =>
            Member(name) is { ValueKind: JsonValueKind.Object } child ? new JsonObjectNode(child) : null;

        public override IEnumerable<ReplyNode>? List(string jsonName, string xmlName) =>
            Items(jsonName)?.Select(item => new JsonObjectNode(item));

        public override IEnumerable<string> Texts(string jsonName, string xmlName) =>
            Items(jsonName)?.Select(AsText).OfType<string>() ?? [];

        protected override string? RawText(string name) => AsText(Member(name));

        private static string? AsText(JsonElement value) => value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
            _ => null,
        };

        private JsonElement.ArrayEnumerator? Items(string name) =>
            Member(name) is { ValueKind: JsonValueKind.Array } list ? list.EnumerateArray() : null;

        private JsonElement Member(string name) =>
            element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement member) ? member : default;
    }

    private sealed class XmlElementNode(XElement element) : ReplyNode
    {
        public override ReplyNode? Child(string name) =>
            Named(name).FirstOrDefault() is { } child ? new XmlElementNode(child) : null;

        // Relations come as several lists, one for each kind of target.
        public override IEnumerable<ReplyNode>? List(string jsonName, string xmlName) =>
            Named(xmlName).Any() ? Named(xmlName).Elements().Select(item => new XmlElementNode(item)) : null;

        public override IEnumerable<string> Texts(string jsonName, string xmlName) =>
            Named(xmlName).Elements().Select(item => item.Value.Length > 0 ? item.Value : item.Attribute("id")?.Value)
                .OfType<string>();

        protected override string? RawText(string name) => element.Attribute(name)?.Value ?? Named(name).FirstOrDefault()?.Value;

        private IEnumerable<XElement> Named(string name) => element.Elements().Where(child => child.Name.LocalName == name);
    }
}
