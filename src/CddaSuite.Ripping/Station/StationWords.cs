using System.Text.Json;

namespace CddaSuite.Ripping;

internal static class StationWords
{
    /// <summary>A state or status as scripts see it: <c>no-audio</c>.</summary>
    public static string Word<T>(this T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
