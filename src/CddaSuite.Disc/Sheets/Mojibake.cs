using System.Globalization;
using System.Text;

namespace CddaSuite.Disc;

/// <summary>Tells text read in the wrong code page by what no language does.</summary>
internal static class Mojibake
{
    private enum Script
    {
        None,
        Ascii,
        Accented,
        Greek,
        Cyrillic,
        RightToLeft,
        Thai,
        EastAsian,
    }

    /// <summary>Zero for plausible text, and more for each oddity.</summary>
    public static int Measure(string text) => Enumerable.Range(0, text.Length).Sum(index =>
        Oddity(
            index > 1 ? text[index - 2] : ' ',
            index > 0 ? text[index - 1] : ' ',
            text[index],
            index + 1 < text.Length ? text[index + 1] : ' '));

    private static int Oddity(char earlier, char before, char character, char after)
    {
        (Script previous, Script script, Script next) = (ScriptOf(before), ScriptOf(character), ScriptOf(after));
        if (char.IsAscii(character))
        {
            return 0;
        }

        if (character == '\uFFFD'
            || char.GetUnicodeCategory(character) is UnicodeCategory.Control
                or UnicodeCategory.PrivateUse or UnicodeCategory.OtherNotAssigned)
        {
            return 4;
        }

        return script switch
        {
            Script.None when character is '’' or '´' or '–' or '—' or '…'
                or '\u00A0' or (>= '\u3000' and <= '\u303F') or >= '\uFF00' => 0,
            Script.None => previous != Script.None && next != Script.None ? 2
                : character is '“' or '”' or '„' or '‘' or '«' or '»' or '¡' or '¿' or '°' or '№' or '©' or '€' ? 0
                : 1,
            Script.EastAsian =>
                (IsEveryday(character) ? 0 : 1) + (char.IsAsciiLetterLower(before) || char.IsAsciiLetterLower(after) ? 1 : 0),
            _ when char.IsUpper(character) && char.IsLower(before) => 2,
            Script.Accented => previous == Script.Accented && ScriptOf(earlier) == Script.Accented ? 2 : 0,
            _ => (previous != Script.None && previous != script) || (next != Script.None && next != script) ? 2 : 0,
        };
    }

    private static Script ScriptOf(char character) => character switch
    {
        _ when !char.IsLetter(character) && char.GetUnicodeCategory(character) != UnicodeCategory.NonSpacingMark => Script.None,
        < '\u0080' => Script.Ascii,
        'ª' or 'µ' or 'º' or 'ƒ' or (>= '\u02B0' and < '\u0370') => Script.None,
        < '\u0370' => Script.Accented,
        < '\u0400' => Script.Greek,
        < '\u0590' => Script.Cyrillic,
        < '\u0E00' => Script.RightToLeft,
        < '\u0E80' => Script.Thai,
        _ => Script.EastAsian,
    };

    /// <summary>
    /// The national standards put their everyday characters first: kana and level 1 of JIS, GB 2312, Big5 and KS X 1001.
    /// </summary>
    private static bool IsEveryday(char character) => character is >= '\uAC00' and <= '\uD7A3'
        ? Code(949, character) is >= 0xB0A1 and <= 0xC8FE and int code && (code & 0xFF) >= 0xA1
        : Code(932, character) is >= 0x8140 and <= 0x9872
            || Code(950, character) is >= 0xA440 and <= 0xC67E
            || (Code(936, character) is >= 0xB0A1 and <= 0xD7F9 and int simplified && (simplified & 0xFF) >= 0xA1);

    private static int Code(int codePage, char character) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes([character]) is [var high, var low]
            ? (high << 8) | low
            : 0;
}
