using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// What a batch has done and not yet told anyone, saved at every step, so that a killed station still ends with its list
/// and still runs the user's command for each disc. The rips keep journals of their own.
/// </summary>
internal sealed partial class StationJournal
{
    public const int MaxBytes = 64 << 20;

    private const int Version = 1;

    private readonly Lock _gate = new();
    private readonly string _path;
    private State _state = new(Version, [], [], [], [], [], 0);

    /// <summary>Each set of drives has a journal of its own, so that two stations can fill one folder.</summary>
    public StationJournal(string folder, IEnumerable<string> devices)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', devices.Order(StringComparer.Ordinal))));
        _path = Path.Combine(folder, $".cdda-station-{Convert.ToHexStringLower(hash, 0, 4)}.json");
        _state = File.Exists(_path) ? Read(_path) : _state;

        // A folder that cannot be written to should show before the arm first moves.
        Change(state => state);
    }

    public IReadOnlyDictionary<DiscStatus, int> Counts => _state.Counts;

    public IReadOnlyList<DiscOutcome> Attention => _state.Attention;

    /// <summary>The discs for which the user's command has not yet ended.</summary>
    public IReadOnlyList<DiscOutcome> PendingCommands => _state.PendingCommands;

    /// <summary>Whether a rip of the disc was begun and never recorded, though its files may be complete.</summary>
    public bool IsUnrecorded(string discId) => _state.Begun.Contains(discId);

    /// <summary>The outcome of this very disc, if it was finished but the loader stopped before taking it out.</summary>
    public DiscOutcome? FindLeftBehind(DiscOutcome seen) =>
        Array.Find(
            _state.InDrives, other => (other.Device, other.DiscId, other.NeedsAttention) == (seen.Device, seen.DiscId, false));

    public void Begin(string discId) => Change(state => state with { Begun = [.. state.Begun.Append(discId).Distinct()] });

    /// <summary>Records a disc that is still in its drive, in place of earlier attempts at it.</summary>
    public void Record(DiscOutcome outcome, bool hasLoader, bool runsCommand) => Change(state =>
    {
        DiscOutcome[] earlier = [.. state.Attention.Where(other => outcome.DiscId is null
            ? hasLoader && other is { DiscId: null, Bin: null } && other.Device == outcome.Device
            : other.DiscId == outcome.DiscId)];
        Dictionary<DiscStatus, int> counts = new(state.Counts);
        Array.ForEach(earlier, other => counts[other.Status] = counts.GetValueOrDefault(other.Status) - 1);
        counts[outcome.Status] = counts.GetValueOrDefault(outcome.Status) + 1;
        return state with
        {
            Counts = counts,
            Attention = [.. state.Attention.Except(earlier), .. outcome.NeedsAttention ? [outcome] : Array.Empty<DiscOutcome>()],
            InDrives = hasLoader ? [.. state.InDrives.Where(other => other.Device != outcome.Device), outcome] : [],
            Begun = [.. state.Begun.Where(id => id != outcome.DiscId)],
            PendingCommands = runsCommand ? [.. state.PendingCommands, outcome] : state.PendingCommands,
        };
    });

    /// <summary>Records where the loader has put a disc.</summary>
    public DiscOutcome RecordBin(DiscOutcome outcome, LoaderBin bin)
    {
        DiscOutcome moved = outcome with { Bin = bin };
        Change(state =>
        {
            moved = moved with { RejectNumber = bin == LoaderBin.Reject ? state.Rejects + 1 : null };
            return state with
            {
                Rejects = moved.RejectNumber ?? state.Rejects,
                InDrives = [.. state.InDrives.Where(other => other.Device != outcome.Device)],
                Attention = [.. state.Attention.Select(other => ReferenceEquals(other, outcome) ? moved : other)],
            };
        });
        return moved;
    }

    public void EndCommand(DiscOutcome outcome) =>
        Change(state => state with
        {
            PendingCommands = [.. state.PendingCommands.Where(other => !ReferenceEquals(other, outcome))],
        });

    /// <summary>Forgets the batch, once its list has been shown. Commands that have not run stay for the next one.</summary>
    public void EndBatch()
    {
        Change(state => state with { Counts = [], Attention = [], InDrives = [], Rejects = 0 });
        if (_state is { PendingCommands: [], Begun: [] })
        {
            File.Delete(_path);
        }
    }

    private static State Read(string path)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(InputFile.ReadFound(path, MaxBytes) ?? []);
            if (document.RootElement.GetProperty("version").GetInt32() > Version)
            {
                throw new CddaException(
                    ErrorCodes.Unsupported, $"A newer version of CddaSuite wrote {path}. Upgrade, or delete the file.");
            }

            return document.Deserialize(Json.Default.State) is { } state
                && !state.Attention.Concat(state.PendingCommands).Concat(state.InDrives).Contains(null)
                ? state
                : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException
            or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new CddaException(
                ErrorCodes.InvalidData,
                $"{path} is damaged. Delete it; that loses only the list of discs that need attention.",
                error);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    private void Change(Func<State, State> change)
    {
        lock (_gate)
        {
            _state = change(_state);
            PendingFile.WriteAllBytes(_path, JsonSerializer.SerializeToUtf8Bytes(_state, Json.Default.State), overwrite: true);
        }
    }

    private sealed record State(
        int Version,
        Dictionary<DiscStatus, int> Counts,
        DiscOutcome[] Attention,
        DiscOutcome[] PendingCommands,
        DiscOutcome[] InDrives,
        string[] Begun,
        int Rejects);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web,
        UseStringEnumConverter = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(State))]
    private sealed partial class Json : JsonSerializerContext;
}
