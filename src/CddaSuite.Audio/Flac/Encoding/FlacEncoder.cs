using System.Buffers;
using System.IO.Hashing;
using System.Security.Cryptography;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Writes a FLAC file. Batches of frames are encoded and verified on all cores, and written in order.</summary>
internal sealed class FlacEncoder : IAudioEncoder
{
    private const int SamplesPerSeekPoint = 10 * CdAudio.SampleRate;
    private const int SeekPointsIfLengthUnknown = 100;
    private const int PaddingBytes = 8192;

    // Beyond this many batches in flight the MD5, which cannot be shared out, sets the pace.
    private static readonly int MaxBatches = Math.Min(4 * Environment.ProcessorCount, 16);

    private readonly FileStream _file;
    private readonly int _maxSeekPoints, _metadataBytes;
    private readonly IncrementalHash _audioHash = IncrementalHash.CreateHash(HashAlgorithmName.MD5);
    private readonly XxHash3 _frameHash = new();
    private readonly Queue<(FrameBatch Batch, Task<bool> Encoded)> _running = new();
    private readonly List<SeekPoint> _seekPoints = [];
    private FrameBatch? _filling;
    private StreamInfo? _info;
    private long _samples, _frameBytes;
    private int _smallestFrame, _largestFrame;

    public FlacEncoder(FileStream file, EncodingOptions options)
    {
        _file = file;
        _maxSeekPoints = (int)(options.ExpectedSamples / SamplesPerSeekPoint + 1 ?? SeekPointsIfLengthUnknown);
        _metadataBytes = FlacMetadata.SizeOf(
            _maxSeekPoints, Math.Min(PaddingBytes + options.ExpectedTagBytes, CoverImage.MaxBytes));
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken)
    {
        while (!audio.IsEmpty)
        {
            _filling ??= new FrameBatch(_samples / FrameEncoder.BlockSize);
            audio = audio[_filling.Add(audio.Span)..];
            if (_filling.IsFull)
            {
                StartBatch();
                await StoreBatchesAsync(leave: MaxBatches - 1).ConfigureAwait(false);
            }
        }
    }

    public async ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        StartBatch();
        await StoreBatchesAsync(leave: 0).ConfigureAwait(false);
        _info = new StreamInfo(
            FrameEncoder.BlockSize, FrameEncoder.BlockSize, _smallestFrame, _largestFrame,
            CdAudio.SampleRate, CdAudio.Channels, FrameHeader.BitsPerSample, _samples, _audioHash.GetHashAndReset());
        int step = (_seekPoints.Count + _maxSeekPoints - 1) / _maxSeekPoints;
        SeekPoint[] points = [.. _seekPoints.Where((_, index) => index % step == 0)];
        RandomAccess.Write(_file.SafeFileHandle, FlacMetadata.Render(_info, points, _metadataBytes), 0);
        Dispose();
    }

    /// <summary>
    /// Every frame was decoded and compared as it was made, so it remains to show that the file holds those frames.
    /// </summary>
    public bool Verify(string path, AudioDigest written)
    {
        using FileStream file = File.OpenRead(path);
        FlacMetadata metadata = FlacMetadata.Read(file.SafeFileHandle, 0, path);
        var hash = new XxHash3();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        file.Position = metadata.AudioOffset;
        for (int length; (length = file.Read(buffer)) > 0;)
        {
            hash.Append(buffer.AsSpan(0, length));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return metadata.Info.SampleCount == written.SampleCount && metadata.Info.Md5.AsSpan().SequenceEqual(_info!.Md5)
            && hash.GetCurrentHashAsUInt64() == _frameHash.GetCurrentHashAsUInt64();
    }

    // Batches that are still running touch nothing but their own buffers, which are left to the collector.
    public void Dispose()
    {
        _file.Dispose();
        _audioHash.Dispose();
    }

    private void StartBatch()
    {
        if (_filling is { } batch)
        {
            _running.Enqueue((batch, Task.Run(batch.TryEncode)));
            _audioHash.AppendData(batch.Audio);
            _samples += batch.Audio.Length / CdAudio.BytesPerSample;
            _filling = null;
        }
    }

    private async ValueTask StoreBatchesAsync(int leave)
    {
        while (_running.TryPeek(out var next) && (_running.Count > leave || next.Encoded.IsCompleted))
        {
            bool isVerified = await next.Encoded.ConfigureAwait(false);
            using FrameBatch batch = _running.Dequeue().Batch;
            Store(isVerified ? batch : throw AudioErrors.NotAsWritten(_file.Name));
        }
    }

    private void Store(FrameBatch batch)
    {
        RandomAccess.Write(_file.SafeFileHandle, batch.Frames, _metadataBytes + _frameBytes);
        _frameHash.Append(batch.Frames);
        long sample = batch.FirstFrame * FrameEncoder.BlockSize;
        foreach (int size in batch.FrameSizes)
        {
            int blockSize = (int)Math.Min(FrameEncoder.BlockSize, _samples - sample);
            if (sample + blockSize > (long)_seekPoints.Count * SamplesPerSeekPoint)
            {
                _seekPoints.Add(new SeekPoint(sample, _frameBytes, blockSize));
            }

            (_smallestFrame, _largestFrame) =
                (sample == 0 ? size : Math.Min(_smallestFrame, size), Math.Max(_largestFrame, size));
            sample += blockSize;
            _frameBytes += size;
        }
    }
}
