namespace CddaSuite.Pipeline;

/// <summary>How much a <see cref="CddaBaseSrc"/> asks of its device.</summary>
public enum TagReading
{
    /// <summary>Tags and audio.</summary>
    Default,

    /// <summary>Every track's tags, and no audio.</summary>
    TagsOnly,

    /// <summary>No CD-Text or subchannel. Tags that follow from the table of contents still go out.</summary>
    SkipTags,
}
