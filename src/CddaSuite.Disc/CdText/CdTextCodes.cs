using System.Text;

namespace CddaSuite.Disc;

/// <summary>The numbers by which CD-Text names languages, character sets and genres.</summary>
internal static class CdTextCodes
{
    public const byte Latin1 = 0x00;
    public const byte MsJis = 0x80;
    public const byte Korean = 0x81;
    public const byte Mandarin = 0x82;

    // EBU Tech 3258: European languages count up from 0x01, and the others down from 0x7F.
    private static readonly string[] Ascending =
        ("sq br ca hr cy cs da de en es eo et eu fo fr fy ga gd gl is it se la lv lb lt hu mt nl no oc pl pt ro rm sr sk sl fi "
        + "sv tr vls wa").Split(' ');

    private static readonly string[] Descending =
        ("am ar hy as az bm be bn bg my zh cv prs ff ka el gu gn ha he hi id ja kn kk km ko lo mk mg ms mo mr nd ne or pap fa "
        + "pa ps qu ru rue sh sn si so srn sw tg ta tt te th uk ur uz vi zu").Split(' ');

    // From code 2; 0 is "not used" and 1 "not defined".
    private static readonly string[] Genres =
    [
        "Adult Contemporary", "Alternative Rock", "Children's Music", "Classical", "Contemporary Christian", "Country", "Dance",
        "Easy Listening", "Erotic", "Folk", "Gospel", "Hip Hop", "Jazz", "Latin", "Musical", "New Age", "Opera", "Operetta",
        "Pop", "Rap", "Reggae", "Rock", "Rhythm & Blues", "Sound Effects", "Soundtrack", "Spoken Word", "World Music",
    ];

    public static string? Language(int code) =>
        Ascending.ElementAtOrDefault(code - 1) ?? Descending.ElementAtOrDefault(0x7F - code);

    public static byte LanguageCode(string? language) =>
        (byte)Enumerable.Range(0, 0x80).FirstOrDefault(code => Language(code) == language);

    /// <summary>A genre field is a big-endian code and then, optionally, the genre in the publisher's own words.</summary>
    public static string Genre(ReadOnlySpan<byte> field, Func<byte[], string> decode)
    {
        if (field.Length < 2)
        {
            return "";
        }

        string words = decode([.. field[2..].ToArray().TakeWhile(character => character != 0)]);
        return string.IsNullOrWhiteSpace(words) ? Genres.ElementAtOrDefault((field[0] << 8) + field[1] - 2) ?? "" : words;
    }

    public static byte UsualCharacterSet(string? language) =>
        language switch { "ja" => MsJis, "ko" => Korean, "zh" => Mandarin, _ => Latin1 };

    public static bool IsDoubleByte(int characterSet) => characterSet is MsJis or Korean or Mandarin;

    /// <summary>
    /// Burners write their system's code page and call it ISO 8859-1, so the language decides where that cannot be.
    /// </summary>
    public static Encoding EncodingOf(int characterSet, string? language) => CodePagesEncodingProvider.Instance.GetEncoding(
        (characterSet, language) switch
        {
            (MsJis, _) => 932,
            (Korean, _) => 949,
            (Mandarin, _) => 936,
            (_, "ru" or "uk" or "be" or "bg" or "mk") => 1251,
            (_, "el") => 1253,
            (_, "he") => 1255,
            (_, "ar") => 1256,
            (_, "th") => 874,
            _ => 1252,
        })!;
}
