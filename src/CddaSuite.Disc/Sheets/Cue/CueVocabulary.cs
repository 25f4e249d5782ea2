namespace CddaSuite.Disc;

/// <summary>The words of a cue sheet that reader and writer share.</summary>
internal static class CueVocabulary
{
    public static IReadOnlyList<(string Word, TrackControl Flag)> Flags { get; } =
    [
        ("DCP", TrackControl.CopyPermitted),
        ("4CH", TrackControl.FourChannels),
        ("PRE", TrackControl.PreEmphasis),
        ("SCMS", TrackControl.SerialCopyManagement),
    ];

    /// <summary>Tags that have no command of their own, under the remarks that EAC and foobar2000 use.</summary>
    public static IReadOnlyList<(string Word, string Tag)> Remarks { get; } =
    [
        ("GENRE", TagNames.Genre),
        ("DATE", TagNames.Date),
        ("DISCNUMBER", TagNames.DiscNumber),
        ("TOTALDISCS", TagNames.DiscCount),
        ("COMPOSER", TagNames.Composer),
        ("COMMENT", TagNames.Comment),
    ];
}
