using System.Text;
using CddaSuite.Ripping;

namespace CddaSuite.Fuzz;

internal static class ReportTargets
{
    /// <summary>A report that has been accepted can be shown in every form, and saved to be accepted again.</summary>
    public static bool Report(byte[] input)
    {
        if (ReportFiles.Parse(input, "a.json") is not { } report)
        {
            return false;
        }

        Assert.DoesNotContain('\e', RipLog.Write(report));
        Assert.DoesNotContain("<script", ReportPage.Write(report), StringComparison.OrdinalIgnoreCase);
        byte[] saved = ReportFiles.Render(report, ".", ReportFiles.JsonSuffix);
        Assert.True(Target.Succeeds(() => ReportFiles.Parse(saved, "a.json") is not null));
        return Discs.Use(report.Disc.ToToc());
    }

    /// <summary>A log of EAC, XLD or CUERipper.</summary>
    public static bool OtherLog(byte[] input)
    {
        string text = SheetText.Decode(input, Encoding.Latin1).Text;
        var log = new RipperLog(text);
        return log.Crcs.ToList().Count > 0
            & (log.FindToc(new Dictionary<int, long>()) is { } toc && Discs.Use(toc))
            & (RipLogToc.Find(text, Discs.Sample) is { } placed && Discs.Use(placed));
    }
}
