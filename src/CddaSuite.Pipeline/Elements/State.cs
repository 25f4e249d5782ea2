namespace CddaSuite.Pipeline;

/// <summary>An element passes through these in order, up or down.</summary>
public enum State
{
    /// <summary>Holds nothing.</summary>
    Null,

    /// <summary>Set up, with no device or file open.</summary>
    Ready,

    /// <summary>Open; audio waits in front of the sinks.</summary>
    Paused,

    /// <summary>Sinks take audio.</summary>
    Playing,
}
