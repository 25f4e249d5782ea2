using CddaSuite.Disc;
using CddaSuite.Storage;
using NAudio.Wave;

namespace CddaSuite.Audio;

internal sealed class WaveEncoder(FileStream file) : PcmEncoder(file)
{
    private readonly WaveFileWriter _writer = new(file, new WaveFormat(CdAudio.SampleRate, 16, CdAudio.Channels));

    public override void Dispose()
    {
        try
        {
            _writer.Dispose();
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // The writer tried to complete the header of a file that is being thrown away.
        }

        base.Dispose();
    }

    protected override void Write(ReadOnlySpan<byte> audio) => _writer.Write(audio);

    protected override void CompleteHeader() => _writer.Dispose();
}
