using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.TestSupport;

/// <summary>
/// What AccurateRip and CTDB would answer for a disc, by the plainest formulas and with none of the product's code.
/// Serve it with <c>new LoopbackHttpServer(databases.Answer)</c>.
/// </summary>
/// <param name="toc">The disc.</param>
/// <param name="audio">
/// Gives a number of its true samples from one counted from LBA 0; asked only for those in audio tracks.
/// </param>
internal sealed class ReferenceDatabases(TableOfContents toc, Func<long, long, byte[]> audio)
{
    private const int Stride = 5880;

    private static readonly uint[] CrcTable =
        [.. Enumerable.Range(0, 256).Select(
            n => Enumerable.Range(0, 8).Aggregate((uint)n, (c, _) => (c >> 1) ^ ((c & 1) * 0xEDB88320)))];

    private readonly List<byte> _blocks = [];
    private readonly List<string> _entries = [];
    private readonly List<byte[]> _parityFiles = [];

    public byte[] AccurateRipReply => [.. _blocks];

    public string CtdbReply => $"<ctdb xmlns=\"http://db.cuetools.net/ns/mmd-1.0#\">{string.Concat(_entries)}</ctdb>";

    private string CtdbToc =>
        string.Concat(toc.Tracks.Select(track => $"{(track.IsAudio ? "" : "-")}{track.Start}:")) + toc.LeadOut;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc = CrcTable[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return ~crc;
    }

    /// <summary>
    /// Adds a block for a pressing whose tracks lie <paramref name="shift"/> samples later in this disc's audio.
    /// </summary>
    public ReferenceDatabases AddAccurateRip(int shift = 0, int version = 2, int confidence = 12, bool frame450 = true)
    {
        IReadOnlyList<Track> tracks = toc.AudioTracks;
        _blocks.Add((byte)tracks.Count);
        _blocks.AddRange(new DiscIds(toc).AccurateRip.Split('-').Skip(1)
            .SelectMany(id => BitConverter.GetBytes(uint.Parse(id, NumberStyles.HexNumber, CultureInfo.InvariantCulture))));
        foreach (Track track in toc.Tracks.Take(tracks.Count))
        {
            byte[] pcm = track.IsAudio ? Samples(track.Start.FirstSample + shift, track.SampleCount) : [];
            int count = pcm.Length / 4;
            uint checksum = AccurateRip(pcm, track == tracks[0] ? 2940 : 1, track == tracks[^1] ? count - 2940 : count, version);
            uint frame = frame450 && count >= 451 * 588 ? AccurateRip(pcm.AsSpan(450 * 2352), 1, 588, version: 1) : 0;
            _blocks.AddRange(
                [(byte)(track.IsAudio ? confidence : 0), .. BitConverter.GetBytes(checksum), .. BitConverter.GetBytes(frame)]);
        }

        return this;
    }

    /// <summary>Adds an entry for such a pressing. With no syndromes it has no parity, and is much quicker to make.</summary>
    public ReferenceDatabases AddCtdb(int shift = 0, int confidence = 9, int syndromes = 8, bool trackCrcs = true)
    {
        long origin = toc.AudioTracks[0].Start.FirstSample + Stride;
        long rows = Math.Max(0, ((toc.AudioTracks[^1].End.FirstSample - origin) / Stride) - 1);
        byte[] window = Samples(origin + shift, rows * Stride);
        byte[] parity = [.. Enumerable.Range(0, syndromes).SelectMany(index => Syndromes(window, index))];
        string firstColumn = Convert.ToBase64String([.. parity.Chunk(Stride * 4).SelectMany(block => block[..2])]);
        IEnumerable<string> crcs =
            toc.AudioTracks.Select(track => $"{Crc32(window.AsSpan(Place(track.Start)..Place(track.End))):x8}");
        _parityFiles.Add(parity);
        _entries.Add(
            $"<entry id=\"{_parityFiles.Count}\" confidence=\"{confidence}\" crc32=\"{Crc32(window):x8}\" "
            + $"stride=\"{Stride}\" toc=\"{CtdbToc}\" "
            + (syndromes > 0
                ? $"npar=\"{syndromes}\" syndrome=\"{firstColumn}\" hasparity=\"/parity/{_parityFiles.Count}\" "
                : "")
            + (trackCrcs ? $"trackcrcs=\"{string.Join(' ', crcs)}\" />" : "/>"));
        return this;

        int Place(SectorAddress sector) => (int)Math.Clamp((sector.FirstSample - origin) * 4, 0, window.Length);
    }

    /// <summary>Answers a request to either service; null, a 404, for what they do not have.</summary>
    public HttpAnswer? Answer(HttpCall call)
    {
        string id = new DiscIds(toc).AccurateRip;
        if (call.Path.Split('/') is ["", "parity", string number])
        {
            byte[] file = _parityFiles[int.Parse(number, CultureInfo.InvariantCulture) - 1];
            return call.Headers.TryGetValue("Range", out string? range)
                ? new HttpAnswer(206) { Body = [.. file.Take(int.Parse(range.Split('-')[1], CultureInfo.InvariantCulture) + 1)] }
                : HttpAnswer.Ok(file);
        }

        return _blocks.Count > 0 && call.Path == $"/{id[11]}/{id[10]}/{id[9]}/dBAR-{id}.bin" ? HttpAnswer.Ok(AccurateRipReply)
            : _entries.Count > 0 && call.Path == "/lookup2.php" && call.Target.Split('&').Contains(
                $"toc={CtdbToc}") ? HttpAnswer.Ok(CtdbReply)
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint AccurateRip(ReadOnlySpan<byte> pcm, int firstPosition, int lastPosition, int version)
    {
        ReadOnlySpan<uint> samples = MemoryMarshal.Cast<byte, uint>(pcm);
        uint sum = 0;
        for (int position = firstPosition; position <= lastPosition; position++)
        {
            ulong product = (ulong)samples[position - 1] * (ulong)position;
            sum += (uint)product + (version == 2 ? (uint)(product >> 32) : 0);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] Syndromes(byte[] window, int index)
    {
        ushort[] times = new ushort[65_536];
        for (int word = 0; word < times.Length; word++)
        {
            int product = word;
            for (int doubling = 0; doubling < index; doubling++)
            {
                product = (product << 1) ^ ((product >> 15) * 0x1100B);
            }

            times[word] = (ushort)product;
        }

        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(window);
        ushort[] sums = new ushort[2 * Stride];
        for (; !words.IsEmpty; words = words[sums.Length..])
        {
            for (int column = 0; column < sums.Length; column++)
            {
                sums[column] = (ushort)(times[sums[column]] ^ words[column]);
            }
        }

        return MemoryMarshal.AsBytes(sums.AsSpan()).ToArray();
    }

    private byte[] Samples(long first, long count)
    {
        byte[] pcm = new byte[count * 4];
        foreach (SectorRange extent in toc.AudioExtents())
        {
            (long start, long end) = (Math.Max(first, extent.Start.FirstSample), Math.Min(first + count, extent.End.FirstSample));
            if (start < end)
            {
                audio(start, end - start).CopyTo(pcm, (start - first) * 4);
            }
        }

        return pcm;
    }
}
