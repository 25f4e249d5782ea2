using System.Text.Json;
using CddaSuite.Disc;

namespace CddaSuite.Cli;

/// <summary>The answer of <c>toc --json</c>. Every field is always there; what is unknown is null.</summary>
internal static class TocJson
{
    public static void Write(Utf8JsonWriter json, TableOfContents toc)
    {
        var ids = new DiscIds(toc);
        json.WriteStartObject();
        json.WriteNumber("leadOut", toc.LeadOut.Lba);
        json.WriteString("title", toc.Tags[TagNames.Album]);
        json.WriteString("artist", toc.Tags[TagNames.AlbumArtist]);
        json.WriteString("mcn", toc.Mcn);
        json.WriteStartObject("ids");
        json.WriteString("cddb", ids.Cddb);
        json.WriteString("musicbrainz", ids.MusicBrainz);
        json.WriteString("accuraterip", ids.AccurateRip);
        json.WriteString("ctdb", ids.Ctdb);
        json.WriteString("cddbFull", ids.CddbFull);
        json.WriteString("musicbrainzFull", ids.MusicBrainzFull);
        json.WriteEndObject();
        json.WriteString("submissionUrl", ids.MusicBrainzSubmissionUrl.OriginalString);
        WriteTags(json, toc.Tags);
        json.WriteStartArray("tracks");
        foreach (Track track in toc.Tracks)
        {
            WriteTrack(json, track);
        }

        json.WriteEndArray();
        json.WriteStartArray("cdText");
        foreach (CdTextBlock block in toc.CdText?.Blocks ?? [])
        {
            WriteLanguage(json, block);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteTrack(Utf8JsonWriter json, Track track)
    {
        json.WriteStartObject();
        json.WriteNumber("number", track.Number);
        json.WriteNumber("start", track.Start.Lba);
        json.WriteNumber("sectors", track.SectorCount);
        json.WriteNumber("session", track.Session);
        json.WriteBoolean("audio", track.IsAudio);
        json.WriteBoolean("preEmphasis", track.HasPreEmphasis);
        json.WriteBoolean("copyPermitted", track.Control.HasFlag(TrackControl.CopyPermitted));
        json.WriteBoolean("fourChannels", track.IsAudio && track.Control.HasFlag(TrackControl.FourChannels));
        if (track.Pregap is { } pregap)
        {
            json.WriteNumber("pregap", pregap);
        }
        else
        {
            json.WriteNull("pregap");
        }

        json.WriteStartArray("indexes");
        foreach (SectorAddress index in track.Indexes)
        {
            json.WriteNumberValue(index.Lba);
        }

        json.WriteEndArray();
        json.WriteString("isrc", track.Isrc);
        json.WriteString("title", track.Tags[TagNames.Title]);
        json.WriteString("artist", track.Tags[TagNames.Artist]);
        WriteTags(json, track.Tags);
        json.WriteEndObject();
    }

    private static void WriteLanguage(Utf8JsonWriter json, CdTextBlock block)
    {
        json.WriteStartObject();
        json.WriteString("language", block.Language);
        WriteTags(json, block.Disc);
        json.WriteStartArray("tracks");
        foreach (int number in block.Tracks.Keys.Order())
        {
            json.WriteStartObject();
            json.WriteNumber("number", number);
            WriteTags(json, block.Tracks[number]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteTags(Utf8JsonWriter json, TagList tags)
    {
        json.WriteStartObject("tags");
        foreach (string name in tags.Select(tag => tag.Name).Distinct())
        {
            json.WriteStartArray(name);
            foreach (string value in tags.GetAll(name))
            {
                json.WriteStringValue(value);
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
