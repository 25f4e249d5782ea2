using System.IO.Ports;
using System.Text.RegularExpressions;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Drives;

/// <summary>
/// The Aleratec Auto Publisher LS: a command a line, progress lines, then a status line that names the command.
/// </summary>
internal sealed partial class AleratecLoader : IDiscLoader
{
    public const int MaxDrives = 3;
    public const int MaxCalibrationLines = 256;

    private const string BadCommand = "S01C01E00I11111000O11111111";
    private const string ClearAlarm = "C01D01", Home = "C02D01", RaiseArm = "C02D02", MotorsOn = "C05D01";

    private readonly SerialLine _line;
    private readonly string[]? _calibration;
    private readonly int _input, _accept, _reject;

    public AleratecLoader(LoaderSettings settings)
    {
        // Bin 5 lies under the trays, which would have to close while the arm is on its way.
        (_input, _accept, _reject) =
            (settings.Number("input", 1, 1, 3), settings.Number("accept", 2, 1, 3), settings.Number("reject", 3, 1, 3));
        if (_input == _accept || _input == _reject)
        {
            throw settings.Wrong("finished discs would go back into the input bin");
        }

        _calibration = settings.Text("calibration") is { } path ? ReadCalibration(path) : null;
        _line = settings.OpenPort(Parity.Even);
    }

    public void Start()
    {
        Require("C08D9n1");
        bool needsCalibration = Require("C08D9n2").Contains("PARAM02D1", StringComparison.Ordinal);
        Require(ClearAlarm);
        if (needsCalibration)
        {
            // The values differ between machines, and wrong ones drive the arm into the bins.
            string[] values = _calibration ?? throw new CddaException(
                LoaderErrors.Code,
                "The loader needs its calibration. Add ,calibration=FILE to --loader, with this machine's c09 lines.");
            Array.ForEach(["C01D00", .. values, "C01D03"], command => Require(command));
        }

        Try(MotorsOn);
        Require(Home);
    }

    public bool Load(LoaderBay bay)
    {
        bool loaded = Move($"C03D0{bay.Number}N000{_input}", done: "S04", idle: "S08", $"loading {bay.Device}");

        // The arm stays down after a load, in the way of the tray.
        _ = Try(RaiseArm) ?? Require(Home);
        return loaded;
    }

    public bool Unload(LoaderBay bay, LoaderBin bin) =>
        Move(
            $"C04D0{bay.Number}N000{(bin == LoaderBin.Accept ? _accept : _reject)}",
            done: "S08",
            idle: "S04",
            $"unloading {bay.Device}");

    public void Dispose() => _line.Dispose();

    private static string[] ReadCalibration(string path)
    {
        try
        {
            string[] lines = InputFile.LengthOf(path) is > 0 and <= MaxCalibrationLines * SerialLine.MaxLineLength
                ? File.ReadAllLines(path)
                : [];
            string[] values = [.. lines.Select(line => line.Split('#')[0].Trim().ToLowerInvariant())];
            int wrong = Array.FindIndex(values, value => value.Length > 0 && !CalibrationValue().IsMatch(value));
            return wrong < 0 && values.Count(value => value.Length > 0) is > 0 and <= MaxCalibrationLines
                ? [.. values.Where(value => value.Length > 0)]
                : throw new CddaException(
                    ErrorCodes.Usage,
                    $"{path}{(wrong < 0 ? "" : $", line {wrong + 1}")}: "
                    + $"a calibration is 1 to {MaxCalibrationLines} lines such as c09d21n575.");
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    [GeneratedRegex("^c09d[0-9]{1,3}n-?[0-9]{1,6}$")]
    private static partial Regex CalibrationValue();

    /// <summary>True if a disc was moved, false if there was none to move.</summary>
    private bool Move(string command, string done, string idle, string purpose)
    {
        string status = Require(command, isMove: true);
        if (status.Contains(done, StringComparison.Ordinal))
        {
            return true;
        }

        Require(status.Contains(idle, StringComparison.Ordinal)
            ? ClearAlarm
            : throw LoaderErrors.Stopped($"it answered '{status}' while {purpose}, and may have jammed"));
        return false;
    }

    private string Require(string command, bool isMove = false) =>
        Try(command, isMove) ?? throw LoaderErrors.Stopped($"it refused the command '{command}'");

    /// <summary>The command's last line, or null if it was refused. Commands that move no disc may end with a bare C00.</summary>
    private string? Try(string command, bool isMove = false)
    {
        _line.Send(command + "\n");
        string[] endings = isMove ? [command[..3]] : [command[..3], "PARAM", "C00"];
        while (true)
        {
            string line = _line.ReadLine();
            if (line.Contains(BadCommand, StringComparison.Ordinal))
            {
                return null;
            }

            if (endings.Any(ending => line.Contains(ending, StringComparison.OrdinalIgnoreCase)))
            {
                return line;
            }
        }
    }
}
