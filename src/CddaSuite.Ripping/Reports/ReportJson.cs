using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>How reports are spelt in JSON.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    Converters =
    [
        typeof(ChecksumConverter), typeof(SectorRangeConverter), typeof(NameConverter<Verdict>), typeof(NameConverter<RipMode>),
        typeof(NameConverter<ChecksumKind>), typeof(NameConverter<LookupStatus>), typeof(NameConverter<OffsetOrigin>),
    ])]
[JsonSerializable(typeof(RipReport))]
internal sealed partial class ReportJson : JsonSerializerContext
{
    internal sealed class NameConverter<T>()
        : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
        where T : struct, Enum;

    /// <summary>Eight upper-case hex digits, as other rippers' logs have them.</summary>
    internal sealed class ChecksumConverter : JsonConverter<uint>
    {
        public override uint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            uint.TryParse(reader.GetString(), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint value)
                ? value
                : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, uint value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString("X8", CultureInfo.InvariantCulture));
    }

    internal sealed class SectorRangeConverter : JsonConverter<SectorRange>
    {
        public override SectorRange Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            JsonElement range = JsonElement.ParseValue(ref reader);
            return new(new(Field("start")), Field("sectors"));

            int Field(string name) => range.ValueKind == JsonValueKind.Object && range.TryGetProperty(name, out JsonElement field)
                && field.ValueKind == JsonValueKind.Number
                && field.TryGetInt32(out int value)
                && value is >= 0 and <= TableOfContents.MaxSectors
                    ? value
                    : throw new JsonException();
        }

        public override void Write(Utf8JsonWriter writer, SectorRange value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            writer.WriteNumber("start", value.Start.Lba);
            writer.WriteNumber("sectors", value.Count);
            writer.WriteEndObject();
        }
    }
}
