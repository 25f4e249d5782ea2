namespace CddaSuite.Pipeline;

/// <summary>What a <see cref="CddaBaseSrc"/> takes for its stream.</summary>
public enum CddaMode
{
    /// <summary>One track; time starts with it.</summary>
    Normal,

    /// <summary>Every audio track, gapless.</summary>
    Continuous,
}
