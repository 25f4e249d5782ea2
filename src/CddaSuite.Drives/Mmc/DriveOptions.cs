namespace CddaSuite.Drives;

internal sealed record DriveOptions
{
    /// <summary>The highest speed to read at, as a multiple of playing speed; null leaves it to the drive.</summary>
    public int? Speed { get; init; }

    /// <summary>A file to which every command is appended.</summary>
    public string? TraceFile { get; init; }

    /// <summary>The user's quirks, which win over the built-in ones.</summary>
    public IReadOnlyList<DriveQuirks> Quirks { get; init; } = [];

    /// <summary>Whether an empty drive is waited on, without limit, or is an error.</summary>
    public bool WaitForDisc { get; init; }

    /// <summary>How long a disc may take to spin up.</summary>
    public TimeSpan SpinUpTimeout { get; init; } = TimeSpan.FromSeconds(45);

    /// <summary>Measures how long the drive has been left unwatched.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;
}
