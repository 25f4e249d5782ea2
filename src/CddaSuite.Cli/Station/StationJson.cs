using System.Collections.Concurrent;
using System.Text.Json;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>The station's events, one JSON object a line.</summary>
internal sealed class StationJson(JsonOutput output)
{
    private const long ProgressIntervalMilliseconds = 1000;

    private readonly ConcurrentDictionary<(string Device, string Stage), long> _progressShownAt = new();

    public void Write(StationEvent news)
    {
        switch (news)
        {
            case ActivityEvent activity:
                Line("drive", news.Device, json =>
                {
                    json.WriteString("state", activity.Activity.Word());
                    json.WriteString("reason", activity.Reason);
                });
                break;
            case DiscEvent disc:
                Line("disc", device: null, json => WriteDisc(json, disc.Outcome));
                break;
            case MessageEvent { Message: TrackSettledMessage { Proof: var proof } }:
                Line("track", news.Device, json =>
                {
                    json.WriteNumber("number", proof.Track.Number);
                    json.WriteString("verdict", proof.Verdict.Word());
                });
                break;
            case MessageEvent { Message: WarningMessage warning }:
                Line("warning", news.Device, json => json.WriteString("message", warning.Text));
                break;
            case MessageEvent { Message: InfoMessage info }:
                Line("info", news.Device, json => json.WriteString("message", info.Text));
                break;
            case MessageEvent { Message: ProgressMessage progress } when IsDue(news.Device, progress.Stage):
                Line("progress", news.Device, json =>
                {
                    json.WriteString("stage", progress.Stage);
                    json.WriteNumber("done", progress.Done);
                    json.WriteNumber("total", progress.Total);
                });
                break;
        }
    }

    public void Write(StationSummary summary) => Line("summary", device: null, json =>
    {
        json.WriteStartObject("counts");
        foreach (DiscStatus status in Enum.GetValues<DiscStatus>())
        {
            json.WriteNumber(status.Word(), summary.Counts.GetValueOrDefault(status));
        }

        json.WriteEndObject();
        json.WriteStartArray("attention");
        foreach (DiscOutcome outcome in summary.Attention)
        {
            json.WriteStartObject();
            WriteDisc(json, outcome);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("failedDrives");
        foreach ((string device, string problem) in summary.DriveProblems)
        {
            json.WriteStartObject();
            json.WriteString("device", device);
            json.WriteString("problem", problem);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    private static void WriteDisc(Utf8JsonWriter json, DiscOutcome outcome)
    {
        json.WriteString("device", outcome.Device);
        json.WriteString("status", outcome.Status.Word());
        json.WriteString("discId", outcome.DiscId);
        json.WriteString("artist", outcome.Artist);
        json.WriteString("title", outcome.Title);
        json.WriteString("folder", outcome.Folder);
        json.WriteString("report", outcome.Report);
        json.WriteString("problem", outcome.Problem);
        json.WriteString("bin", outcome.Bin?.Word());
        if (outcome.RejectNumber is { } number)
        {
            json.WriteNumber("rejectNumber", number);
        }
        else
        {
            json.WriteNull("rejectNumber");
        }
    }

    private bool IsDue(string device, string stage)
    {
        long now = Environment.TickCount64;
        bool isDue = !_progressShownAt.TryGetValue((device, stage), out long last) || now - last >= ProgressIntervalMilliseconds;
        _progressShownAt[(device, stage)] = isDue ? now : last;
        return isDue;
    }

    private void Line(string name, string? device, Action<Utf8JsonWriter> writeFields) => output.WriteLine(json =>
    {
        json.WriteStartObject();
        json.WriteString("event", name);
        json.WriteString("time", DateTime.UtcNow);
        if (device is not null)
        {
            json.WriteString("device", device);
        }

        writeFields(json);
        json.WriteEndObject();
    });
}
