namespace CddaSuite.Cli.Tests;

/// <summary>A short image of noise with all that a sheet can carry: hidden audio, a pregap, an index, flags and codes.</summary>
internal static class SampleImage
{
    public const string Sheet = """
        CATALOG 0123456789012
        PERFORMER "Artist"
        TITLE "Album"
        FILE "disc.bin" BINARY
          TRACK 01 AUDIO
            TITLE "One"
            ISRC ZZA012600001
            INDEX 00 00:00:00
            INDEX 01 00:01:05
          TRACK 02 AUDIO
            TITLE "Two"
            FLAGS DCP PRE
            INDEX 00 00:03:00
            INDEX 01 00:03:30
            INDEX 02 00:04:10
        """;

    /// <summary>The sectors at which tracks 0, 1 and 2 begin, and the lead-out.</summary>
    private static readonly int[] Starts = [0, 80, 255, 400];

    public static byte[] Audio { get; } = NoiseSource.Audio(0, Starts[^1] * 588L);

    public static byte[] AudioOf(int track) => Audio[(Starts[track] * 2352)..(Starts[track + 1] * 2352)];

    /// <summary>Writes it outside the working folder, and returns the sheet's path.</summary>
    public static string Write(Cdda cdda)
    {
        File.WriteAllBytes(cdda.Home["disc.bin"], Audio);
        File.WriteAllText(cdda.Home["disc.cue"], Sheet);
        return cdda.Home["disc.cue"];
    }

    public static async Task<byte[]> DecodeAsync(string flac) =>
        (await Tool.RunAsync("flac", "-dcs", "--force-raw-format", "--endian=little", "--sign=signed", flac)).Succeeded().Bytes;
}
