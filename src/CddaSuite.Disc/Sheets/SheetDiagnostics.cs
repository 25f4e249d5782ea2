namespace CddaSuite.Disc;

/// <summary>Words the faults of one sheet, naming the line, and gathers those that do not stop it being read.</summary>
internal sealed class SheetDiagnostics(string sheetName)
{
    private const int MaxQuoted = 300;

    private readonly OrderedDictionary<string, string> _warnings = [];

    public IEnumerable<string> Warnings => _warnings.Values;

    /// <summary>Text from the sheet, fit to show.</summary>
    public static string Quote(string text) =>
        $"'{PlainText.OneLine(text.Length > MaxQuoted ? text[..MaxQuoted] + "…" : text)}'";

    /// <summary>A fault and its remedy; line 0 stands for the sheet as a whole.</summary>
    public CddaException Error(int line, string fault, string code = ErrorCodes.InvalidData) => new(code, At(line, fault));

    public CddaException Missing(SheetFile file) => Error(
        file.Line,
        $"the file {Quote(file.Name)} is missing. Put it beside the sheet, or correct the name.",
        ErrorCodes.NotFound);

    /// <summary>Keeps the first warning of each kind, since a program that errs on one track errs on all.</summary>
    public void Warn(string kind, int line, string text) => _warnings.TryAdd(kind, At(line, text));

    private string At(int line, string text) => $"{PlainText.OneLine(sheetName)}{(line > 0 ? $", line {line}" : "")}: {text}";
}
