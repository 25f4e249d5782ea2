using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>Puts the reader's interleaved work into three stages that a progress bar can show one after the other.</summary>
internal sealed class CacheProgress(SectorTable table, int resumed)
{
    public const string Reading = "reading";
    public const string Confirming = "confirming";
    public const string Recovering = "recovering";

    private int _read = resumed;
    private int _confirmed;
    private int _mostInDoubt;

    public void Add(Need purpose, int sectorCount)
    {
        _read += purpose == Need.First ? sectorCount : 0;
        _confirmed += purpose == Need.Confirm ? sectorCount : 0;
    }

    public ProgressMessage Now()
    {
        (int unread, int unconfirmed) = (table.Count(Need.First), table.Count(Need.Confirm));
        int inDoubt = table.Count(Need.Retry) + table.Count(Need.Trim);
        _mostInDoubt = Math.Max(_mostInDoubt, inDoubt);
        bool hasSecondPass = _confirmed + unconfirmed > CdAudio.SectorsPerSecond;
        return unread > 0 || (!hasSecondPass && _mostInDoubt == 0) ? new(Reading, _read, _read + unread)
            : hasSecondPass && (unconfirmed > 0 || _mostInDoubt == 0) ? new(Confirming, _confirmed, _confirmed + unconfirmed)
            : new(Recovering, _mostInDoubt - inDoubt, _mostInDoubt);
    }
}
