using System.Collections;

namespace CddaSuite.Disc;

/// <summary>One value under one name. A name may occur more than once in a <see cref="TagList"/>.</summary>
/// <param name="Name">Lower case; see <see cref="TagNames"/>.</param>
/// <param name="Value">Text from a disc, a file or a service: treat it as untrusted.</param>
public readonly record struct Tag(string Name, string Value);

/// <summary>An immutable, ordered list of tags. Names are matched without regard to case; empty values are left out.</summary>
public sealed class TagList : IReadOnlyList<Tag>, IEquatable<TagList>
{
    private readonly Tag[] _tags;

    /// <summary>Copies tags, in their order.</summary>
    public TagList(IEnumerable<Tag> tags) =>
        _tags =
        [
            .. tags.Where(tag => !string.IsNullOrEmpty(tag.Value)).Select(tag => tag with { Name = tag.Name.ToLowerInvariant() }),
        ];

    /// <summary>The list with no tags.</summary>
    public static TagList Empty { get; } = new([]);

    /// <inheritdoc/>
    public int Count => _tags.Length;

    /// <inheritdoc/>
    public Tag this[int index] => _tags[index];

    /// <summary>The first value under a name, or null.</summary>
    public string? this[string name] => GetAll(name).FirstOrDefault();

    /// <summary>Every value under a name.</summary>
    public IEnumerable<string> GetAll(string name) => _tags.Where(tag => HasName(tag, name)).Select(tag => tag.Value);

    /// <summary>
    /// A list in which <paramref name="values"/> replace all others under a name. None, or only nulls, removes it.
    /// </summary>
    public TagList With(string name, params IEnumerable<string?> values) =>
        new(_tags.Where(tag => !HasName(tag, name)).Concat(values.Select(value => new Tag(name, value ?? ""))));

    /// <summary>A list in which each name that <paramref name="overrides"/> has takes its values from there.</summary>
    public TagList With(TagList overrides) => new(_tags.Where(tag => overrides[tag.Name] is null).Concat(overrides));

    /// <inheritdoc/>
    public bool Equals(TagList? other) => other is not null && _tags.AsSpan().SequenceEqual(other._tags);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as TagList);

    /// <inheritdoc/>
    public override int GetHashCode() => _tags.Aggregate(0, HashCode.Combine);

    /// <inheritdoc/>
    public IEnumerator<Tag> GetEnumerator() => ((IEnumerable<Tag>)_tags).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static bool HasName(Tag tag, string name) => tag.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}
