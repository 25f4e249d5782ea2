namespace CddaSuite.Pipeline;

/// <summary>A device that a source could open.</summary>
/// <param name="Device">A value for <see cref="CddaBaseSrc.Device"/>.</param>
/// <param name="Name">Maker and model, for people.</param>
/// <param name="Media">What is in it.</param>
public sealed record DeviceInfo(string Device, string Name, MediaState Media);

/// <summary>What a device holds.</summary>
public enum MediaState
{
    /// <summary>The device could not be asked.</summary>
    Unknown,

    /// <summary>The tray is out.</summary>
    TrayOpen,

    /// <summary>There is no disc.</summary>
    NoDisc,

    /// <summary>A disc is spinning up.</summary>
    Loading,

    /// <summary>A disc that is blank or holds only data.</summary>
    NoAudio,

    /// <summary>A disc with at least one audio track.</summary>
    Audio,
}
