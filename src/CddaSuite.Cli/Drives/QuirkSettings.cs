using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Cli;

/// <summary>Reads the <c>[quirks."MODEL"]</c> tables of the settings file.</summary>
internal static class QuirkSettings
{
    private static readonly string[] Keys = ["c2", "subchannel", "max-transfer", "full-toc", "cd-text"];

    public static IReadOnlyList<DriveQuirks> Read(Settings settings) => [.. settings.Table("quirks").Select(Parse)];

    private static DriveQuirks Parse(SettingValue value)
    {
        // A model's name that holds a dot and was left unquoted arrives in parts; with no name, every drive is meant.
        var quirks = new DriveQuirks(string.Join('.', value.Path[1..^1]));
        string key = value.Key[(value.Key.LastIndexOf('.') + 1)..];
        return (key, value.Text.Trim().ToLowerInvariant()) switch
        {
            ("c2", "none" or "off" or "false" or "no" or "0") => quirks with { C2 = C2Form.None },
            ("c2", "294" or "on" or "true" or "yes") => quirks with { C2 = C2Form.Pointers },
            ("c2", "296") => quirks with { C2 = C2Form.BlockAndPointers },
            ("c2", _) => throw value.Wrong($"'{value.Text}' is not a form of C2. Write \"none\", 294 or 296."),
            ("subchannel", "none" or "off" or "false" or "no") => quirks with { Subchannel = SubchannelForm.None },
            ("subchannel", "raw") => quirks with { Subchannel = SubchannelForm.Raw },
            ("subchannel", "formatted") => quirks with { Subchannel = SubchannelForm.Formatted },
            ("subchannel", _) => throw value.Wrong($"'{value.Text}' is not \"none\", \"raw\" or \"formatted\"."),
            ("max-transfer", _) => value.AsNumber() is >= CdAudio.BytesPerSector and <= AudioReader.MaxTransferBytes and var bytes
                ? quirks with { MaxTransferBytes = bytes }
                : throw value.Wrong($"write a number of bytes from {CdAudio.BytesPerSector} to {AudioReader.MaxTransferBytes}."),
            ("full-toc", _) => quirks with { FullToc = value.AsFlag() },
            ("cd-text", _) => quirks with { CdText = value.AsFlag() },
            _ => throw value.Wrong($"there is no such quirk. The quirks are {string.Join(", ", Keys)}."),
        };
    }
}
