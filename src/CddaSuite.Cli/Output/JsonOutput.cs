using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace CddaSuite.Cli;

/// <summary>Standard output under <c>--json</c>: one document, or for commands that run on, one event a line.</summary>
internal sealed class JsonOutput(TextWriter output)
{
    private readonly Lock _gate = new();
    private bool _wroteDocument;

    /// <summary>Writes the command's one document. It is printed whole or not at all.</summary>
    public void Write(Action<Utf8JsonWriter> write)
    {
        Print(write, indented: true);
        _wroteDocument = true;
    }

    public void Write<T>(T value, JsonTypeInfo<T> type) => Write(writer => JsonSerializer.Serialize(writer, value, type));

    /// <summary>Writes one event on a line of its own, from any thread.</summary>
    public void WriteLine(Action<Utf8JsonWriter> write) => Print(write, indented: false);

    public void WriteLine<T>(T value, JsonTypeInfo<T> type) => WriteLine(writer => JsonSerializer.Serialize(writer, value, type));

    /// <summary>One line, so that it also fits among events. A document that is already out stays the only one.</summary>
    public void WriteError(string code, string message)
    {
        if (!_wroteDocument)
        {
            WriteLine(writer =>
            {
                writer.WriteStartObject();
                writer.WriteStartObject("error");
                writer.WriteString("code", code);
                writer.WriteString("message", message);
                writer.WriteEndObject();
                writer.WriteEndObject();
            });
        }
    }

    private void Print(Action<Utf8JsonWriter> write, bool indented)
    {
        var bytes = new ArrayBufferWriter<byte>();

        // "Unsafe" only inside HTML: it leaves letters readable, and still escapes control characters.
        var options =
            new JsonWriterOptions { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            write(writer);
        }

        lock (_gate)
        {
            output.Write(Encoding.UTF8.GetString(bytes.WrittenSpan) + "\n");
        }
    }
}
