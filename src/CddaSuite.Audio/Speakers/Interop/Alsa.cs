using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Audio;

/// <summary>The parts of alsa/pcm.h and alsa/error.h that playback needs. Failures are negated errno values.</summary>
[SupportedOSPlatform("linux")]
internal static unsafe partial class Alsa
{
    public const int StreamPlayback = 0;
    public const int OpenNonBlocking = 1;
    public const int FormatS16LE = 2;
    public const int AccessReadWriteInterleaved = 3;
    public const int Eagain = 11;
    public const int Eacces = 13;
    public const int Ebusy = 16;

    private const string Library = "libasound.so.2";

    public static string Explain(int error) => Marshal.PtrToStringUTF8(ErrorText(error)) ?? $"error {-error}";

    /// <summary>Keeps the library from printing its configuration search, on this thread, until the result is restored.</summary>
    public static nint Silence() =>
        SetThreadErrorHandler((nint)(delegate* unmanaged<nint, int, nint, int, nint, nint, void>)&Ignore);

    [LibraryImport(Library, EntryPoint = "snd_lib_error_set_local")]
    public static partial nint SetThreadErrorHandler(nint handler);

    [LibraryImport(Library, EntryPoint = "snd_pcm_open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(out PcmHandle pcm, string name, int stream, int mode);

    [LibraryImport(Library, EntryPoint = "snd_pcm_set_params")]
    public static partial int SetParameters(
        PcmHandle pcm, int format, int access, uint channels, uint rate, int softResample, uint latencyMicroseconds);

    [LibraryImport(Library, EntryPoint = "snd_pcm_writei")]
    public static partial nint WriteInterleaved(PcmHandle pcm, ReadOnlySpan<byte> audio, nuint frames);

    [LibraryImport(Library, EntryPoint = "snd_pcm_recover")]
    public static partial int Recover(PcmHandle pcm, int error, int silent);

    [LibraryImport(Library, EntryPoint = "snd_pcm_delay")]
    public static partial int GetDelay(PcmHandle pcm, out nint frames);

    [LibraryImport(Library, EntryPoint = "snd_pcm_pause")]
    public static partial int Pause(PcmHandle pcm, int enable);

    [LibraryImport(Library, EntryPoint = "snd_pcm_nonblock")]
    public static partial int SetNonBlocking(PcmHandle pcm, int nonBlocking);

    [LibraryImport(Library, EntryPoint = "snd_pcm_drain")]
    public static partial int Drain(PcmHandle pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_drop")]
    public static partial int Drop(PcmHandle pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_prepare")]
    public static partial int Prepare(PcmHandle pcm);

    [LibraryImport(Library, EntryPoint = "snd_pcm_close")]
    private static partial int Close(nint pcm);

    [LibraryImport(Library, EntryPoint = "snd_strerror")]
    private static partial nint ErrorText(int error);

    [UnmanagedCallersOnly]
    private static void Ignore(nint file, int line, nint function, int error, nint format, nint arguments)
    {
    }

    internal sealed class PcmHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
    {
        protected override bool ReleaseHandle() => Alsa.Close(handle) == 0;
    }
}
