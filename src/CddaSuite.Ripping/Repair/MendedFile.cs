using System.Buffers.Binary;
using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Writes one of a rip's files anew, with its tags and cover and the corrected audio.</summary>
internal sealed class MendedFile(MendedCopy copy, StoredFile original)
{
    private const int PieceBytes = 1 << 18;

    private readonly ImageExtent[] _extents =
        [.. copy.Copy.Image.Extents.Where(extent => extent.File == original).OrderBy(extent => extent.Offset)];

    public bool IsChanged => _extents.Any(extent => copy.Mended.Any(range => extent.Within(range) is not null));

    /// <summary>Formats that cannot be written become FLAC; a sheet still finds the file under its new extension.</summary>
    public string Extension =>
        IsChanged && original.Kind == SheetFileKind.Audio && Format is null ? ".flac" : Path.GetExtension(original.Path);

    private FileFormat? Format => Path.GetExtension(original.Path).ToLowerInvariant() switch
    {
        ".flac" => FileFormat.Flac,
        ".wav" => FileFormat.Wav,
        ".aiff" or ".aif" => FileFormat.Aiff,
        ".m4a" => FileFormat.Alac,
        ".wv" => FileFormat.WavPack,
        _ => null,
    };

    public async Task WriteAsync(string path, CancellationToken cancellationToken)
    {
        if (IsChanged && original.Kind == SheetFileKind.Audio)
        {
            await EncodeAsync(path, cancellationToken).ConfigureAwait(false);
            return;
        }

        using var source = new FileStream(original.Path, FileMode.Open, FileAccess.Read);
        using var target = new FileStream(path, FileMode.CreateNew);
        await source.CopyToAsync(target, PieceBytes, cancellationToken).ConfigureAwait(false);
        PatchRaw(target);
        target.Flush(flushToDisk: true);
    }

    private void PatchRaw(FileStream target)
    {
        Span<byte> bytes = stackalloc byte[CdAudio.BytesPerSample];
        foreach (ImageExtent extent in _extents)
        {
            var range = new SampleRange(extent.Start, extent.End);
            foreach ((long sample, uint value) in copy.Corrections.Where(correction => range.Contains(correction.Sample)))
            {
                uint swapped = ((value & 0x00FF00FF) << 8) | ((value >> 8) & 0x00FF00FF);
                BinaryPrimitives.WriteUInt32LittleEndian(bytes, original.Kind == SheetFileKind.BigEndian ? swapped : value);
                target.Position = extent.OffsetOf(sample);
                target.Write(bytes);
            }
        }
    }

    private async Task EncodeAsync(string path, CancellationToken cancellationToken)
    {
        using AudioFileReader reader = AudioFileReader.Open(original.Path);
        using var files = new RipAudio(copy.Copy.Image, cancellationToken);
        var mended = new MendedAudio(files, copy.Corrections);
        long length = Math.Max(reader.SampleCount, _extents.Max(extent => FirstInFile(extent) + extent.Count));
        var options = new EncodingOptions { ExpectedSamples = length, ExpectedTagBytes = reader.Cover?.Data.Length ?? 0 };
        using var staged = new StagedAudioFile(Path.GetDirectoryName(path)!, Format ?? FileFormat.Flac, options);
        byte[] buffer = new byte[PieceBytes];
        for (long position = 0; position < length;)
        {
            // A file may hold more than the disc's audio, such as a data track's stand-in; that is kept as it is.
            ImageExtent? next = _extents.FirstOrDefault(extent => FirstInFile(extent) + extent.Count > position);
            bool isOnDisc = next is not null && FirstInFile(next) <= position;
            long end = next is null ? length : FirstInFile(next) + (isOnDisc ? next.Count : 0);
            Memory<byte> piece = buffer.AsMemory(0, (int)Math.Min(PieceBytes, (end - position) * CdAudio.BytesPerSample));
            if (isOnDisc)
            {
                mended.Read(next!.Start + position - FirstInFile(next), piece.Span);
            }
            else
            {
                reader.Read(position, piece.Span);
            }

            await staged.WriteAsync(piece, cancellationToken).ConfigureAwait(false);
            position += piece.Length / CdAudio.BytesPerSample;
        }

        await staged.FinishAsync(cancellationToken).ConfigureAwait(false);
        staged.Commit(path, WithSheet(reader, Path.GetFileName(path)), reader.Cover, overwrite: false);
    }

    private static long FirstInFile(ImageExtent extent) => extent.Offset / CdAudio.BytesPerSample;

    /// <summary>The encoder writes no CUESHEET block, so a sheet that was only there moves to the tag.</summary>
    private TagList WithSheet(AudioFileReader reader, string name)
    {
        TableOfContents toc = copy.Copy.Image.Toc;
        IEnumerable<Track> tracks = toc.AudioTracks.Prepend(toc.HiddenTrack).OfType<Track>()
            .Where(track => _extents.Any(extent => extent.Within(track.Sectors) is not null));
        return reader.CueSheet is null || reader.Tags["cuesheet"] is not null
            ? reader.Tags
            : reader.Tags.With("cuesheet", CueSheetWriter.Write(toc, name, tracks));
    }
}
