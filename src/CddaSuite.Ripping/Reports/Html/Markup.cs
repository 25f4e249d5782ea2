using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>
/// A piece of HTML or SVG. It can only be made from a template, whose holes are escaped unless they are markup too.
/// </summary>
internal sealed class Markup
{
    private readonly string _text;

    private Markup(string text) => _text = text;

    public static Markup Empty { get; } = new("");

    public static Markup Of(Template template) => new(template.ToString());

    /// <summary>A file that is built into the assembly.</summary>
    public static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        return new(reader.ReadToEnd());
    }

    public override string ToString() => _text;

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => _text.Append(literal);

        public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(PlainText.OneLine(text ?? "")));

        public void AppendFormatted(double number) => _text.Append(number.ToString("0.##", CultureInfo.InvariantCulture));

        public void AppendFormatted(Markup markup) => _text.Append(markup._text);

        public void AppendFormatted(IEnumerable<Markup> lines) => _text.AppendJoin('\n', lines);

        public override string ToString() => _text.ToString();
    }
}
