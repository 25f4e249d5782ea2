using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// Turns a disc or an image into a finished album: proven and tagged audio, cover, cue sheet, playlist and reports.
/// Progress and warnings go to the source's bus. Any number may run at once, into one output folder too.
/// </summary>
/// <param name="source">The disc. It is opened if need be, and left open. A drive's source serves one rip.</param>
/// <param name="options">What to make; by default, FLAC files below the current folder.</param>
public sealed class Ripper(CddaBaseSrc source, RipOptions? options = null)
{
    private readonly RipOptions _options = options ?? new RipOptions();

    /// <summary>Stands in for the prover that suits the source.</summary>
    internal IDiscProver? Prover { get; init; }

    /// <summary>
    /// Rips. If that is cancelled or fails, no partial file is left, and the same rip goes on from what was read.
    /// </summary>
    /// <exception cref="CddaException">The disc cannot be read, a file is in the way, or the files cannot be written.</exception>
    public async Task<RipResult> RipAsync(CancellationToken cancellationToken = default)
    {
        _options.Check();
        await source.OpenAsync(cancellationToken).ConfigureAwait(false);
        using ServiceClient? own = _options.Services is not null ? null
            : new ServiceClient(_options.Offline ? new ServiceOptions() : ServiceOptions.FromEnvironment());
        ServiceClient services = _options.Services ?? own!;
        IDiscProver prover = Prover ?? (source is DriveSource drive
            ? new DriveProver(drive, _options.Proof with { Mode = _options.Mode, Services = services })
            : new ImageProver(source, _options.Mode, services));
        return await new RipRun(source, prover, services, _options).RunAsync(cancellationToken).ConfigureAwait(false);
    }
}
