using CddaSuite.Disc;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Audio;

/// <summary>
/// Reads any part of a FLAC file. It finds frames by bisection, which a missing or stale seek table cannot mislead.
/// </summary>
internal sealed class FlacReader : AudioFileReader
{
    // One offset is remembered for each stretch of this many samples, so that listeners who take turns need no search.
    private const int SamplesPerLandmark = 4096;
    private const int BisectUntilBytes = 16 * 1024;

    private readonly FrameCursor _cursor;
    private readonly FlacMetadata _metadata;
    private readonly long _fileLength;
    private long[]? _landmarks;

    public FlacReader(string path, FileStream file, long start)
        : base(path, file)
    {
        SafeFileHandle handle = file.SafeFileHandle;
        _metadata = FlacMetadata.Read(handle, start, path);
        RequireCdAudio(Info.SampleRate, Info.Channels, Info.BitsPerSample);
        _fileLength = file.Length;
        _cursor = new FrameCursor(handle, Info);
        SampleCount = Info.SampleCount > 0 ? Info.SampleCount : CountSamples(handle);
    }

    public StreamInfo Info => _metadata.Info;

    public override long SampleCount { get; }

    public override FlacCueSheet? CueSheet => _metadata.CueSheet;

    protected override void ReadExactly(long firstSample, Span<byte> destination)
    {
        while (!destination.IsEmpty)
        {
            MoveTo(firstSample);
            ReadOnlySpan<byte> audio = _cursor.Audio[((int)(firstSample - _cursor.FirstSample) * CdAudio.BytesPerSample)..];
            int length = Math.Min(audio.Length, destination.Length);
            audio[..length].CopyTo(destination);
            destination = destination[length..];
            firstSample += length / CdAudio.BytesPerSample;
        }
    }

    private void MoveTo(long sample)
    {
        _landmarks ??= new long[(SampleCount / SamplesPerLandmark) + 1];
        bool isNear = _cursor.FirstSample < _cursor.EndSample
            && sample >= _cursor.FirstSample && sample < _cursor.EndSample + SamplesPerLandmark;
        if (!isNear)
        {
            long landmark = _landmarks[sample / SamplesPerLandmark];
            Decode(landmark > 0 ? landmark : Bisect(sample), sample);
        }

        while (sample >= _cursor.EndSample)
        {
            long expected = _cursor.EndSample;
            Decode(_cursor.EndOffset, expected);
            if (_cursor.FirstSample != expected)
            {
                throw Damaged("frames are missing or out of order", expected);
            }
        }
    }

    /// <summary>Decodes the frame at an offset, which must not start after <paramref name="sample"/>.</summary>
    private void Decode(long offset, long sample)
    {
        FrameStatus status = _cursor.MoveTo(offset);
        if (status != FrameStatus.Decoded || _cursor.FirstSample > sample)
        {
            throw Damaged(status == FrameStatus.Incomplete ? "it is cut short" : "a frame is corrupt or missing", sample);
        }

        long end = Math.Min(_cursor.EndSample, SampleCount);
        long firstMark = (_cursor.FirstSample + SamplesPerLandmark - 1) / SamplesPerLandmark;
        for (long mark = firstMark; mark * SamplesPerLandmark < end; mark++)
        {
            _landmarks![mark] = offset;
        }
    }

    /// <summary>The offset of a frame that starts at or shortly before a sample.</summary>
    private long Bisect(long sample)
    {
        long low = _metadata.AudioOffset, high = _fileLength;
        while (sample > 0 && high - low > BisectUntilBytes)
        {
            long middle = low + ((high - low) / 2);
            if (_cursor.TryFind(middle, high) && _cursor.FirstSample <= sample)
            {
                low = _cursor.Offset;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    // An encoder that wrote to a pipe could not go back to fill in the length.
    private long CountSamples(SafeFileHandle file)
    {
        long count = 0, offset = Bisect(long.MaxValue);
        for (; _cursor.MoveTo(offset) == FrameStatus.Decoded; offset = _cursor.EndOffset)
        {
            count = _cursor.EndSample;
        }

        // A tag may follow the last frame, but the start of another frame may not.
        byte[] next = [0];
        RandomAccess.Read(file, next, offset);
        return next[0] != 0xFF ? count : throw Damaged("it is cut short or corrupt", count);
    }

    private CddaException Damaged(string cause, long sample) =>
        AudioErrors.Damaged(Path, $"{cause} near {CdAudio.ToTime(sample):h\\:mm\\:ss} (sample {sample})");
}
