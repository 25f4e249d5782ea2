namespace CddaSuite.Audio;

/// <summary>A file's tags, read into memory.</summary>
internal abstract class TaggedFile : IDisposable
{
    public abstract TagStore Store { get; }

    public virtual bool IsOpus => false;

    /// <summary>Opens <paramref name="path"/> by its content; errors call it <paramref name="shownPath"/>.</summary>
    public static TaggedFile Open(string path, string shownPath, FileAccess access)
    {
        FileStream stream = Containers.OpenFile(path, access, bufferSize: 4096);
        try
        {
            (Container kind, long start) = Containers.Identify(stream, shownPath);
            if (kind == Container.Flac)
            {
                TagLimits.CheckFlac(stream, start, shownPath);
            }
            else if (kind == Container.Ogg)
            {
                TagLimits.CheckOgg(stream, shownPath);
            }

            return kind is Container.Wav or Container.Aiff
                ? new ChunkedFile(stream, shownPath)
                : new TagLibFile(stream, shownPath, kind);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Changes the file in place.</summary>
    public abstract void Save();

    public abstract void Dispose();
}
