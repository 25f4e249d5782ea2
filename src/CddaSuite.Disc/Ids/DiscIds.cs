using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace CddaSuite.Disc;

/// <summary>The names under which online databases know a disc, all computed from its table of contents.</summary>
public sealed class DiscIds
{
    private readonly TableOfContents _toc;
    private readonly IReadOnlyList<Track> _audio;
    private readonly List<Track> _musicBrainzTracks;
    private readonly SectorAddress _audioEnd;

    /// <summary>Computes the IDs of a disc.</summary>
    /// <exception cref="CddaException">The disc has no audio track.</exception>
    public DiscIds(TableOfContents toc)
    {
        _toc = toc;
        _audio = toc.AudioTracks;
        if (_audio.Count == 0)
        {
            throw new CddaException(ErrorCodes.NoAudio, "The disc holds only data, no audio tracks. Insert an audio CD.");
        }

        // The databases assume the usual session gap ahead of trailing data, whatever the disc's real layout.
        _audioEnd = toc.FindTrack(_audio[^1].Number + 1)?.Start - TableOfContents.SessionGap ?? toc.LeadOut;
        if (_audioEnd <= toc.Tracks[0].Start)
        {
            _audioEnd = _audio[^1].End;
        }

        _musicBrainzTracks = [.. toc.Tracks.Where(track => track.Number <= _audio[^1].Number && track.Start <= _audioEnd)];
    }

    /// <summary>The CDDB (freedb, gnudb) ID: 8 hex digits. Data tracks count.</summary>
    public string Cddb => CddbValue.ToString("x8", CultureInfo.InvariantCulture);

    /// <summary>The CDDB ID, the track count, every track's offset and the length in seconds.</summary>
    public string CddbFull => $"{Cddb} {_toc.Tracks.Count} {string.Join(' ', _toc.Tracks.Select(Offset))} {CddbSeconds}";

    /// <summary>The MusicBrainz disc ID: 28 characters.</summary>
    public string MusicBrainz => field ??= Digest(
        $"{_musicBrainzTracks[0].Number:X2}{_musicBrainzTracks[^1].Number:X2}{_audioEnd.Frames:X8}"
        + string.Concat(Enumerable.Range(1, TableOfContents.MaxTrackNumber)
            .Select(number => Hex(_musicBrainzTracks.Find(track => track.Number == number)?.Start.Frames ?? 0))));

    /// <summary>What went into <see cref="MusicBrainz"/>, in hex: first and last track, lead-out, then the offsets.</summary>
    public string MusicBrainzFull =>
        $"{_musicBrainzTracks[0].Number:X2} {_musicBrainzTracks[^1].Number:X2} {_audioEnd.Frames:X8} "
        + string.Join(' ', _musicBrainzTracks.Select(track => Hex(Offset(track))));

    /// <summary>The page where a user can attach this disc to a MusicBrainz release.</summary>
    public Uri MusicBrainzSubmissionUrl =>
        new($"https://musicbrainz.org/cdtoc/attach?id={MusicBrainz}&tracks={_musicBrainzTracks[^1].Number}&toc={MusicBrainzToc}");

    /// <summary>The AccurateRip ID: the audio track count, two sums of addresses and the CDDB ID.</summary>
    public string AccurateRip => $"{_audio.Count:D3}-{AccurateRipId1:x8}-{AccurateRipId2:x8}-{Cddb}";

    /// <summary>The CUETools database's TOCID: 28 characters.</summary>
    public string Ctdb => field ??= Digest(
        string.Concat(_audio.Skip(1).Select(track => track.Start).Append(_audioEnd).Select(end => Hex(end - _audio[0].Start)))
            .PadRight(800, '0'));

    /// <summary>The value of MusicBrainz's <c>toc</c> parameter.</summary>
    internal string MusicBrainzToc =>
        $"{_musicBrainzTracks[0].Number}+{_musicBrainzTracks[^1].Number}+{_audioEnd.Frames}+"
        + string.Join('+', _musicBrainzTracks.Select(Offset));

    internal uint CddbValue =>
        ((uint)(_toc.Tracks.Sum(track => DigitSum(track.Start.Frames / CdAudio.SectorsPerSecond)) % 255) << 24)
        | ((uint)CddbSeconds << 8)
        | (uint)_toc.Tracks.Count;

    internal uint AccurateRipId1 => (uint)AccurateRipAddresses.Sum();

    internal uint AccurateRipId2 => (uint)AccurateRipAddresses.Select((lba, index) => Math.Max(lba, 1) * (index + 1)).Sum();

    private IEnumerable<long> AccurateRipAddresses => _audio.Select(track => (long)track.Start.Lba).Append(_toc.LeadOut.Lba);

    private int CddbSeconds =>
        (_toc.LeadOut.Lba / CdAudio.SectorsPerSecond) - (_toc.Tracks[0].Start.Lba / CdAudio.SectorsPerSecond);

    private static int Offset(Track track) => track.Start.Frames;

    private static string Hex(int value) => value.ToString("X8", CultureInfo.InvariantCulture);

    private static int DigitSum(int value) => value == 0 ? 0 : (value % 10) + DigitSum(value / 10);

    [SuppressMessage(
        "Security", "CA5350", Justification = "The databases define their IDs with SHA-1; nothing is secured by it.")]
    private static string Digest(string text) =>
        Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(text)))
            .Replace('+', '.')
            .Replace('/', '_')
            .Replace('=', '-');
}
