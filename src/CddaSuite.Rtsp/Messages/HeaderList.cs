using System.Collections;

namespace CddaSuite.Rtsp;

/// <summary>A message's headers, in order. Names may repeat, and match in any case.</summary>
internal sealed class HeaderList : IEnumerable<(string Name, string Value)>
{
    private readonly List<(string Name, string Value)> _headers = [];

    public int Count => _headers.Count;

    /// <summary>The first value under a name, or null. Setting it replaces them all; null removes them.</summary>
    public string? this[string name]
    {
        get => GetAll(name).FirstOrDefault();
        set
        {
            _headers.RemoveAll(header => header.Name.Is(name));
            if (value is not null)
            {
                Add(name, value);
            }
        }
    }

    public void Add(string name, string value) => _headers.Add((name, value));

    public void Add((string Name, string Value) header) => _headers.Add(header);

    public IEnumerable<string> GetAll(string name) =>
        _headers.Where(header => header.Name.Is(name)).Select(header => header.Value);

    /// <summary>The members of a comma-separated list, which may be spread over several headers.</summary>
    public IEnumerable<string> GetList(string name) => GetAll(name).SelectMany(value => WireText.Split(value, ','));

    public IEnumerator<(string Name, string Value)> GetEnumerator() => _headers.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
