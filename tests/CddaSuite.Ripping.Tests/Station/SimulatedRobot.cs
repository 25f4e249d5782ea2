using System.Text;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>
/// A robot that speaks either protocol and moves discs between bins and trays. It notes every move that would do harm.
/// </summary>
internal sealed class SimulatedRobot : IDisposable
{
    private readonly string _kind;
    private readonly IReadOnlyList<SimulatedDrive> _drives;
    private readonly List<PseudoTerminal> _cables = [];
    private readonly StringBuilder _line = new();
    private SimulatedDisc? _held;

    public SimulatedRobot(string kind, IReadOnlyList<SimulatedDrive> drives, IEnumerable<SimulatedDisc> stack)
    {
        (_kind, _drives, Input) = (kind, drives, new Queue<SimulatedDisc>(stack));
    }

    public Queue<SimulatedDisc> Input { get; }

    public List<SimulatedDisc> Accepted { get; } = [];

    public List<SimulatedDisc> Rejected { get; } = [];

    public List<string> Commands { get; } = [];

    public List<string> Accidents { get; } = [];

    /// <summary>The disc that the arm fails to lift from its tray, until this is cleared.</summary>
    public SimulatedDisc? JamsOn { get; set; }

    public bool IsJammed { get; set; }

    /// <summary>Answers in the robot's place, where it gives other than null.</summary>
    public Func<string, string?>? Interference { get; set; }

    /// <summary>The loader's name, on a new cable: a pseudo-terminal refuses to be asked for parity twice.</summary>
    public string Connect()
    {
        _cables.Add(new PseudoTerminal(Receive));
        return $"{_kind}:{_cables[^1].Port}";
    }

    public void Dispose() => _cables.ForEach(cable => cable.Dispose());

    private string Receive(char character)
    {
        if (_kind == "aleratec" && character != '\n')
        {
            _line.Append(character);
            return "";
        }

        string command = _kind == "aleratec" ? _line.ToString() : character.ToString();
        _line.Clear();
        Commands.Add(command);
        Check(!IsJammed, $"{command} was sent to a jammed arm");
        return Interference?.Invoke(command) ?? (_kind == "aleratec" ? Aleratec(command) : Generic(command[0]));
    }

    private string Generic(char command) => command switch
    {
        'C' => Home(),

        // As the Kodak unit does, it reports a failure for each of the last five discs.
        'I' => Load(null) && Input.Count >= 5,
        'G' => Lift(null),
        'A' => (_held is not null || Lift(null)) && Drop(Accepted),
        'R' => Drop(Rejected),
        _ => false,
    } ? "\r\nX" : "E";

    private string Aleratec(string command)
    {
        string Status(string status) =>
            $"T{command[1..3]}D1\r\nT{command[1..3]}D4\r\n{status}{command[..3].ToUpperInvariant()}E00I00000000O00000000\r\n";
        return command switch
        {
            "C08D9n1" or "C08D9n2" => $"PARAM0{command[^1]}D0\r\n",
            "C02D01" => Status(Home() ? "S00" : "S02"),
            ['C', '0', '3', 'D', '0', var drive, 'N', '0', '0', '0', '1'] => Status(Load(drive - '1') ? "S04" : "S08"),
            ['C', '0', '4', 'D', '0', var drive, 'N', '0', '0', '0', ('2' or '3') and var bin] =>
                Status(Lift(drive - '1') && Drop(bin == '2' ? Accepted : Rejected) ? "S08" : IsJammed ? "S02" : "S04"),
            "C01D00" or "C01D01" or "C01D03" or "C02D02" or "C05D01" or ['c', '0', '9', ..] => Status("S00"),
            _ => "S01C01E00I11111000O11111111\r\n",
        };
    }

    private bool Home() => Check(!_drives.Any(drive => drive.IsTrayOpen), "the arm went home past an open tray");

    private bool Load(int? number)
    {
        if (OpenTray(number) is not { } drive || !Check(drive.Disc is null, "a disc was put on another") || Input.Count == 0)
        {
            return false;
        }

        drive.PlaceOnTray(Input.Dequeue());
        return true;
    }

    private bool Lift(int? number)
    {
        if (OpenTray(number) is not { Disc: { } disc } drive || (IsJammed = ReferenceEquals(disc, JamsOn)))
        {
            return false;
        }

        _held = disc;
        drive.PlaceOnTray(null);
        return true;
    }

    private bool Drop(List<SimulatedDisc> bin)
    {
        bin.AddRange(_held is null ? [] : [_held]);
        return Check(Interlocked.Exchange(ref _held, null) is not null, "the arm dropped a disc that it did not hold");
    }

    private SimulatedDrive? OpenTray(int? number) => _drives.Where(drive => drive.IsTrayOpen).ToArray() is var open
        && Check(
            open.Length == 1 && (number is null || open[0] == _drives[number.Value]), "the arm met a tray in the wrong place")
            ? open[0]
            : null;

    private bool Check(bool isSafe, string accident)
    {
        Accidents.AddRange(isSafe ? [] : [accident]);
        return isSafe;
    }
}
