using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

internal sealed record FileTags(TagList Tags, CoverImage? Cover);

internal static class TagReader
{
    /// <summary>A file's text tags, under the names that <see cref="TagWriter"/> takes, and its front cover.</summary>
    public static FileTags Read(string path)
    {
        try
        {
            using var file = TaggedFile.Open(path, path, FileAccess.Read);
            return new FileTags(new TagList(file.Store.Read()), file.Store.Cover);
        }
        catch (Exception error) when (AudioErrors.IsParserFailure(error))
        {
            throw AudioErrors.Damaged(path, $"its tags are malformed ({error.Message.TrimEnd('.')})", error);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }
}
