using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

// The tray and the motor.
internal sealed partial class CdDrive
{
    private int? _speed;
    private bool _slowed, _locked, _settingsLost = true;

    /// <summary>What the drive holds now. It neither waits nor moves the head.</summary>
    public MediaState GetMediaState()
    {
        ScsiResult result = _link.Send(MmcCommands.TestUnitReady());
        if (result.IsGood)
        {
            result = _link.ReadToc(TocFormat.Tracks, TrackList.MaxReplyLength, out byte[] reply);
            if (result.IsGood || IsBlank(result))
            {
                _link.DiscLeft |= _trackList is not null && !reply.AsSpan().SequenceEqual(_trackList);
                return TrackList.Parse(reply).MayHoldAudio ? MediaState.Audio : MediaState.NoAudio;
            }
        }

        return result.Sense switch
        {
            { IsNoMedium: true } => IsTrayOpen(result.Sense) ? MediaState.TrayOpen : MediaState.NoDisc,
            { IsPassing: true } => MediaState.Loading,
            { Key: SenseKey.NotReady or SenseKey.MediumError } => MediaState.NoAudio,
            _ => MediaState.Unknown,
        };
    }

    /// <summary>Waits for the disc to spin up and, if the options say so, for there to be one.</summary>
    /// <exception cref="CddaException">There is no disc, or it does not become ready.</exception>
    public void WaitUntilReady(CancellationToken cancellationToken)
    {
        for (int polls = 0; ; polls++)
        {
            ScsiResult result = _link.SendWhenReady(MmcCommands.TestUnitReady(), cancellationToken: cancellationToken);
            if (result.IsGood)
            {
                return;
            }

            if (!result.Sense.IsNoMedium)
            {
                throw _link.Failure("read the disc in", result);
            }

            if (!_options.WaitForDisc)
            {
                throw new CddaException(ErrorCodes.NoDisc, IsTrayOpen(result.Sense)
                    ? $"The tray of {Device} is open. Put in an audio CD and close it."
                    : $"There is no disc in {Device}. Put in an audio CD.");
            }

            if (polls == 0)
            {
                Warn($"Waiting for a disc in {Device}.");
            }

            MmcLink.Pause(polls, cancellationToken);
        }
    }

    /// <summary>
    /// Sets the speed, never above that of the options; null is as fast as they allow. False if the drive refuses.
    /// </summary>
    public bool SetSpeed(int? multiple)
    {
        _speed = multiple;
        int? capped = multiple is null || multiple > _options.Speed ? _options.Speed : multiple;
        bool accepted = _link.Send(MmcCommands.SetSpeed(capped)).IsGood;
        _slowed = accepted ? capped is not null : _slowed;
        return accepted;
    }

    /// <summary>Disables or enables the eject button, where the drive can.</summary>
    public void LockTray(bool locked) => _locked = _link.Send(MmcCommands.PreventRemoval(locked)).IsGood ? locked : _locked;

    /// <exception cref="CddaException">The tray stays shut.</exception>
    public void Eject()
    {
        LockTray(false);
        if (_link.SendWhenReady(MmcCommands.MoveTray(open: true)) is { IsGood: false } result)
        {
            throw _link.Failure("open the tray of", result);
        }

        _link.DiscLeft = true;
    }

    /// <summary>False if the tray is still out: slim drives have no motor, and some claim to have closed all the same.</summary>
    public bool CloseTray()
    {
        ScsiResult result = _link.Send(MmcCommands.MoveTray(open: false));
        if (result.Outcome is not (ScsiOutcome.Good or ScsiOutcome.CheckCondition))
        {
            throw _link.Failure("close the tray of", result);
        }

        return _link.Send(MmcCommands.TestUnitReady()).Sense is not { IsNoMedium: true } sense || !IsTrayOpen(sense);
    }

    // Many drives give no qualifier, and tell of the tray only in a media event.
    private bool IsTrayOpen(Sense sense) => sense == Sense.TrayOpen
        || (sense != Sense.TrayClosedEmpty
            && _link.Query(MmcCommands.PollMediaEvent(8), 8) is [_, _, 0x04, _, _, var status, ..] && (status & 1) != 0);

    // A drive forgets its speed with each disc, and its lock too when it is reset.
    private void RestoreSettings()
    {
        if (!_settingsLost)
        {
            return;
        }

        _settingsLost = false;
        if (!SetSpeed(_speed) && _options.Speed is { } speed)
        {
            Warn($"{Device} refused to read at {speed}x and keeps its own speed.");
        }

        if (_locked)
        {
            LockTray(true);
        }
    }

    private void ReleaseSettings()
    {
        try
        {
            if (_locked)
            {
                LockTray(false);
            }

            if (_slowed)
            {
                _link.Send(MmcCommands.SetSpeed(null));
            }
        }
        catch (CddaException)
        {
            // The drive has gone, and its settings with it.
        }

        _locked = _slowed = false;
    }
}
