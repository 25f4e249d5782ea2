namespace CddaSuite.Audio;

/// <summary>Writes one file's audio, without tags. It owns the file until it is finished or disposed of.</summary>
internal interface IAudioEncoder : IDisposable
{
    /// <summary>Tags without which the file would not play rightly.</summary>
    Disc.TagList OwnTags(long sampleCount) => Disc.TagList.Empty;

    ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken);

    /// <summary>Completes the file and closes it.</summary>
    ValueTask FinishAsync(CancellationToken cancellationToken);

    /// <summary>Whether the file, which may have been tagged since, decodes to what was written.</summary>
    bool Verify(string path, AudioDigest written);
}
