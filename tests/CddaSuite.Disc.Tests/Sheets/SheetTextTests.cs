using System.Text;

namespace CddaSuite.Disc.Tests;

public class SheetTextTests
{
    [Theory]
    [InlineData(1252, "Björk", "Jóga")]
    [InlineData(1252, "José González", "L'humidité de l'eau")]
    [InlineData(1252, "Motörhead", "Don’t Believe a Word")]
    [InlineData(1252, "João Gilberto", "Coração à Toa")]
    [InlineData(1252, "Sigur Rós", "Ágætis byrjun")]
    [InlineData(1252, "Die Ärzte", "Größe – Süße")]
    [InlineData(1250, "Antonín Dvořák", "Příliš žluťoučký kůň")]
    [InlineData(1250, "Czesław Niemen", "Płonąca stodoła")]
    [InlineData(1251, "Кино", "Группа крови")]
    [InlineData(1251, "ДДТ", "Осень")]
    [InlineData(866, "Кино", "Звезда по имени Солнце")]
    [InlineData(1253, "Μίκης Θεοδωράκης", "Το τραγούδι του νεκρού αδελφού")]
    [InlineData(1255, "אריק איינשטיין", "אני ואתה נשנה את העולם")]
    [InlineData(932, "宇多田ヒカル", "はじめての恋")]
    [InlineData(932, "東京事変", "教育")]
    [InlineData(936, "王菲", "我愿意为你")]
    [InlineData(950, "鄧麗君", "月亮代表我的心")]
    [InlineData(949, "김광석", "서른 즈음에")]
    public void A_code_page_is_guessed_from_a_few_words(int codePage, string artist, string title)
    {
        string text =
            $"PERFORMER \"{artist}\"\nTITLE \"{title}\"\nFILE \"a.wav\" WAVE\n  TRACK 01 AUDIO\n    INDEX 01 00:00:00\n";

        (string read, Encoding? guess) = SheetText.Decode(
            CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text));

        Assert.Equal(text, read);
        Assert.NotNull(guess);
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16LE", "\r")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32LE", "\r\r\n")]
    [InlineData("utf-32BE", "\r\n")]
    public void Unicode_is_known_with_or_without_a_mark(string name, string lineEnd)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] bytes = encoding.GetBytes($"TITLE \"水 é\"{lineEnd}REM\x1A");

        Assert.Equal(("TITLE \"水 é\"\nREM", null), SheetText.Decode(bytes));
        Assert.Equal(("TITLE \"水 é\"\nREM", null), SheetText.Decode([.. encoding.Preamble, .. bytes]));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_rest_of_a_utf8_sheet() =>
        Assert.Equal(("Café – Señal José", Encoding.UTF8), SheetText.Decode([.. "Café – Señal Jos"u8, 0xE9]));

    [Fact]
    public void A_named_encoding_or_an_existing_file_settles_the_doubt()
    {
        byte[] bytes = [.. "FILE \""u8, 0xDF, .. ".wav\""u8];

        Assert.Equal(("FILE \"Я.wav\"", null), SheetText.Decode(bytes, SheetText.FindEncoding("cp1251")));
        Assert.Equal(("FILE \"ί.wav\"", null), SheetText.Decode(bytes, namesFiles: text => text.Contains('ί')));
    }
}
