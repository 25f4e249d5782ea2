using System.IO.Hashing;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Takes each track's CRC-32 beside the encoders, to show that they were given the audio that was proven.</summary>
/// <param name="onAudio">Told of each buffer's length in samples.</param>
internal sealed class ChecksumSink(Action<int>? onAudio = null) : Sink
{
    private readonly Dictionary<int, Crc32> _crcs = [];

    public uint? CrcOf(int track) => _crcs.GetValueOrDefault(track)?.GetCurrentHashAsUInt32();

    protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        int track = buffer.Track ?? -1;
        if (!_crcs.TryGetValue(track, out Crc32? crc))
        {
            _crcs[track] = crc = new Crc32();
        }

        crc.Append(buffer.Data.Span);
        onAudio?.Invoke(buffer.SampleCount);
        return default;
    }
}
