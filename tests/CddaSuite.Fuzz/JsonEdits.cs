using System.Text;
using System.Text.Json;

namespace CddaSuite.Fuzz;

/// <summary>
/// Nearly every change of a byte makes JSON malformed, and so tests only the library that reads it. After a form feed
/// an input may therefore list edits that keep it well-formed: two bytes each, a token's number and what to put there.
/// </summary>
internal static class JsonEdits
{
    private const int MaxEdits = 8;

    private static readonly string[] Values =
    [
        "null", "true", "false", "0", "1", "2", "-1", "100", "540000", "2147483647", "-2147483648", "9223372036854775807", "0.5",
        "1e999", "[]", "[null]", "[-1]", "[[]]", "{}", "[{}]", "\"\"", "\"x\"", "\"..\"", "\"/\"", "\"\\u0000\"", "\"\\ud800\"",
        "\"\\u001b[2J\\n\"", "\"<script>\"", "\"0001-01-01T00:00:00+14:00\"",
    ];

    public static Func<byte[], bool> Before(Func<byte[], bool> accepts) => input =>
    {
        int end = input.AsSpan().IndexOf((byte)'\f');
        return accepts(end < 0 ? input : input[(end + 1)..].Chunk(2).Take(MaxEdits).Aggregate(input[..end], Apply));
    };

    private static byte[] Apply(byte[] json, byte[] edit)
    {
        var reader = new Utf8JsonReader(json);
        try
        {
            for (int number = 0; reader.Read();)
            {
                if (reader.TokenType is not (JsonTokenType.EndArray or JsonTokenType.EndObject) && number++ == edit[0])
                {
                    (int start, bool isName) = ((int)reader.TokenStartIndex, reader.TokenType == JsonTokenType.PropertyName);
                    if (!isName)
                    {
                        reader.Skip();
                    }

                    // A member under another name is as good as missing.
                    byte[] text = Encoding.UTF8.GetBytes(isName ? "\"x\":" : Values[edit[^1] % Values.Length]);
                    return [.. json[..start], .. text, .. json[(int)reader.BytesConsumed..]];
                }
            }
        }
        catch (JsonException)
        {
            // The parser under test gets it as it is.
        }

        return json;
    }
}
