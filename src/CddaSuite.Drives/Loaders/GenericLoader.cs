using System.IO.Ports;

namespace CddaSuite.Drives;

/// <summary>The single-letter protocol of the Kodak kiosk robot and its kin: one byte out, and X or E back.</summary>
internal sealed class GenericLoader : IDiscLoader
{
    private const char NegativeAcknowledge = '\x15';

    private readonly SerialLine _line;
    private readonly bool _asksVersion;
    private readonly bool _liftsBeforeAccept;

    public GenericLoader(LoaderSettings settings)
    {
        (_asksVersion, _liftsBeforeAccept) = (settings.Flag("version"), settings.Flag("lift"));
        _line = settings.OpenPort(Parity.None);
    }

    public void Start()
    {
        if (_asksVersion)
        {
            // The reply's form is unknown and may hold an X or an E, so it is given time to pass and is then dropped.
            _line.Send("V");
            _line.ReadCharacter();
            Thread.Sleep(TimeSpan.FromSeconds(1));
        }

        Require('C', "reset its arm");
    }

    public bool Load(LoaderBay bay) => Try('I');

    public bool Unload(LoaderBay bay, LoaderBin bin)
    {
        if (bin == LoaderBin.Reject || _liftsBeforeAccept)
        {
            Require('G', $"lift the disc from {bay.Device}");
        }

        Require(
            bin == LoaderBin.Reject ? 'R' : 'A',
            $"move the disc from {bay.Device} to the {(bin == LoaderBin.Reject ? "reject" : "output")} bin");
        return true;
    }

    public void Dispose() => _line.Dispose();

    private void Require(char command, string purpose)
    {
        if (!Try(command))
        {
            throw LoaderErrors.Stopped($"it could not {purpose}, and may have jammed");
        }
    }

    private bool Try(char command)
    {
        _line.Send(command.ToString());
        while (true)
        {
            switch (_line.ReadCharacter())
            {
                case 'X':
                    return true;
                case 'E':
                    return false;
                case NegativeAcknowledge:
                    throw LoaderErrors.Stopped($"it refused the command '{command}'; check its kind and baud rate");
            }
        }
    }
}
