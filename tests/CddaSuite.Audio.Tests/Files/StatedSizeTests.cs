using System.Buffers.Binary;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

/// <summary>Files that state more than any reader should take in. The large ones are sparse.</summary>
public sealed class StatedSizeTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Only_the_start_of_a_huge_format_chunk_is_read()
    {
        const int FormatSize = 80 << 20;
        using (FileStream file = File.Create(_folder["a.wav"]))
        {
            file.Write([.. "RIFF\0\0\0\0WAVEfmt "u8, .. BitConverter.GetBytes(FormatSize)]);
            file.Write(Convert.FromHexString("0100020044AC000010B1020004001000"));
            file.Position = 20 + FormatSize;
            file.Write([.. "data"u8, 4, 0, 0, 0, 1, 2, 3, 4]);
        }

        using var reader = AudioFileReader.Open(_folder["a.wav"]);
        byte[] audio = new byte[4];
        reader.Read(0, audio);

        Assert.Equal([1, 2, 3, 4], audio);
    }

    [Fact]
    public void Pictures_past_the_limit_are_not_loaded()
    {
        using (FileStream file = File.Create(_folder["a.flac"]))
        {
            file.Write([.. "fLaC"u8, 0, 0, 0, 34, .. new byte[34]]);
            for (int picture = 0; picture < 5; picture++)
            {
                file.Write([6, 0xFF, 0xFF, 0xFF]);
                file.Position += 0xFFFFFF;
            }

            file.Write([0x81, 0, 0, 0]);
        }

        Assert.Contains("more than 64 MiB", Assert.Throws<CddaException>(() => TagReader.Read(_folder["a.flac"])).Message);
    }

    [Theory]
    [InlineData("a.flac", "fLaC", 46)]
    [InlineData("a.opus", "OpusTags", 8)]
    [InlineData("a.ogg", "\u0003vorbis", 7)]
    public async Task A_false_count_of_comments_is_refused(string name, string mark, int vendorOffset)
    {
        (await Tool.RunAsync("ffmpeg", "-f", "lavfi", "-i", "anullsrc=d=0.1", _folder[name])).Succeeded();
        byte[] file = File.ReadAllBytes(_folder[name]);
        int vendor = file.AsSpan().IndexOf(Encoding.ASCII.GetBytes(mark)) + vendorOffset;
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(vendor + 4 + BitConverter.ToInt32(file, vendor)), int.MaxValue);
        File.WriteAllBytes(_folder[name], file);

        Assert.Contains("more than 10000 tags", Assert.Throws<CddaException>(() => TagReader.Read(_folder[name])).Message);
    }
}
