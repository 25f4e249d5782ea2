using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>Tags files of every format under Picard's names.</summary>
internal static class TagWriter
{
    /// <summary>In all the values together. At three bytes each they still fit in a FLAC metadata block.</summary>
    public const int MaxCharacters = 4_000_000;
    public const int MaxNameLength = 255;

    // These describe a stream, and a file's own length and sheet say the same.
    private static readonly string[] NotStored = [TagNames.Duration, TagNames.CddbIdFull, TagNames.MusicBrainzIdFull];

    /// <summary>Whether every format can store a tag under this name: 2 to 255 printable ASCII characters, with no '='.</summary>
    public static bool IsValidName(string name) =>
        name.Length is >= 2 and <= MaxNameLength && name.All(character => character is >= ' ' and <= '}' and not '=');

    /// <summary>
    /// Makes <paramref name="tags"/> a file's text tags. Whatever <see cref="TagReader"/> does not show is kept, and so is the
    /// cover if none is given. The work is done on a copy, so that an interruption cannot harm the original.
    /// </summary>
    public static void Retag(string path, TagList tags, CoverImage? cover)
    {
        try
        {
            string target = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName
                ?? Path.GetFullPath(path);
            using var copy = new PendingFile(Path.GetDirectoryName(target)!);
            using (FileStream original = Containers.OpenFile(target, FileAccess.Read))
            {
                File.Copy(target, copy.TemporaryPath);
                Write(copy.TemporaryPath, path, tags, cover);
                using FileStream tagged = Containers.OpenFile(copy.TemporaryPath, FileAccess.Read);
                if (Containers.Identify(original, path).Kind == Container.Flac && !HaveSameFrames(original, tagged, path))
                {
                    throw AudioErrors.Damaged(path, "it cannot be tagged without changing its audio");
                }
            }

            copy.Commit(target, overwrite: true);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw File.Exists(path) ? FileErrors.Writing(path, error) : FileErrors.Reading(path, error);
        }
    }

    /// <summary>As <see cref="Retag"/>, in place, for a file that errors call <paramref name="shownPath"/>.</summary>
    public static void Write(string path, string shownPath, TagList tags, CoverImage? cover)
    {
        if (tags.Sum(tag => (long)tag.Name.Length + tag.Value.Length) > MaxCharacters)
        {
            throw Refused(shownPath, $"its tags have more than {MaxCharacters} characters. Shorten them");
        }

        // Half of what can be read back, as some tags are stored under two names and a file may have others already.
        if (tags.Count > TagLimits.MaxComments / 2)
        {
            throw Refused(shownPath, $"it would have more than {TagLimits.MaxComments / 2} tags. Leave some out");
        }

        try
        {
            using var file = TaggedFile.Open(path, shownPath, FileAccess.ReadWrite);
            TagList old = new(file.Store.Read()), wanted = ToStore(file.IsOpus ? ReplayGain.ForOpus(tags) : tags, old);
            foreach (string name in wanted.Concat(old).Select(tag => tag.Name).Distinct())
            {
                if (!wanted.GetAll(name).SequenceEqual(old.GetAll(name)))
                {
                    file.Store.Write(
                        IsValidName(name) || wanted[name] is null ? PicardNames.Of(name) : throw BadName(name), wanted);
                }
            }

            if (cover is not null)
            {
                file.Store.SetCover(cover);
            }

            file.Save();
        }
        catch (Exception error) when (AudioErrors.IsParserFailure(error))
        {
            throw AudioErrors.Damaged(shownPath, $"it cannot be tagged ({error.Message.TrimEnd('.')})", error);
        }

        CddaException BadName(string name) =>
            Refused(shownPath, $"'{name}' is not a tag name. Use ASCII letters, digits and '_'");
    }

    // FLAC is what archives are kept in, and new tags may have moved all its audio.
    private static bool HaveSameFrames(FileStream original, FileStream tagged, string path)
    {
        const int Id3v1Bytes = 128;
        foreach (FileStream file in (FileStream[])[original, tagged])
        {
            file.Position = FlacMetadata.Read(file.SafeFileHandle, Containers.Identify(file, path).Start, path).AudioOffset;
        }

        byte[] before = new byte[1 << 16], after = new byte[1 << 16];
        for (int length; (length = tagged.Read(after)) > 0;)
        {
            if (!after.AsSpan(0, length).SequenceEqual(before.AsSpan(0, original.Read(before, 0, length))))
            {
                return false;
            }
        }

        return original.Length - original.Position is 0 or Id3v1Bytes;
    }

    private static TagList ToStore(TagList tags, TagList old)
    {
        // The gapless length belongs to the audio, so new tags that lack it do not remove it.
        IEnumerable<Tag> all = tags.With(
            AppleTagStore.GaplessName, tags[AppleTagStore.GaplessName] ?? old[AppleTagStore.GaplessName]);
        return new TagList(all.Where(tag => !NotStored.Contains(tag.Name))
            .Select(tag => new Tag(PicardNames.NameOf(tag.Name, name => name.Vorbis), WithoutControls(tag.Value))).Distinct());
    }

    // A NUL would split a value in ID3 and APE, and players print tags to terminals as they are.
    private static string WithoutControls(string value) =>
        string.Concat(
            value.Select(character => char.IsControl(character) && character is not ('\t' or '\r' or '\n') ? ' ' : character));

    private static CddaException Refused(string path, string cause) =>
        new(ErrorCodes.Usage, PlainText.OneLine($"Cannot tag {path}: {cause}."));
}
