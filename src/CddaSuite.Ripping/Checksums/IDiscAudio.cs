namespace CddaSuite.Ripping;

/// <summary>A disc's offset-corrected audio, from anywhere: checksums at other pressings' offsets reach across tracks.</summary>
internal interface IDiscAudio
{
    /// <summary>Fills a buffer with whole samples counted from LBA 0. What lies outside the audio is silence.</summary>
    void Read(long firstSample, Span<byte> destination);
}
