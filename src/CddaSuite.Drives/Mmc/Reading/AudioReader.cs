using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Reads audio in the best mode and size that work. Nothing is probed beforehand: the real reads show what the drive can do,
/// and a mode is given up only once a lesser one has read the same sectors.
/// </summary>
internal sealed class AudioReader(MmcLink link, ReadModes modes, DriveQuirks quirks, Action<string> warn)
{
    /// <summary>More than this fails on many USB bridges, whatever they claim.</summary>
    public const int MaxTransferBytes = 64 * 1024;

    /// <summary>Disc errors in a row before a mode that has worked is suspected; it doubles after each acquittal.</summary>
    private const int FirstSuspicion = 4;

    /// <summary>Times that a mode may differ from plain reads before it has ever agreed with one.</summary>
    private const int MaxDisagreements = 3;

    /// <summary>Reads in a row that succeed only at a smaller size before that size is kept.</summary>
    private const int MaxShrinkings = 3;

    /// <summary>Zeros at the end of the last sector's audio that make a reply look cut short.</summary>
    private const int BlankAudioBytes = 16;

    private readonly ReadCommand _command = new(link);
    private readonly Dictionary<ReadMode, ModeRecord> _records = [];
    private int _transferBytes = Math.Min(MaxTransferBytes, quirks.MaxTransferBytes ?? link.MaxTransferBytes);
    private int _largestDelivered, _shrunkInARow;
    private SectorRange _shrunkOver;
    private SectorAddress? _lastDelivered;
    private TimeSpan? _timeout;

    public ReadModes Modes => modes;

    public int MaxSectors => Fitting(modes.Current);

    public ReadStatus Read(SectorRange wanted, SectorBatch into, TimeSpan? timeout)
    {
        _timeout = timeout;
        into.Reset(0);
        into.FollowsFailure = false;

        // Each round that does not return has halved the size or dropped a mode, so the loop ends.
        for (int limit = wanted.Count, failedBytes = 0; ;)
        {
            (ReadMode mode, SectorRange sectors, ReadOutcome outcome) = SendInBestMode(wanted with { Count = limit });
            into.FollowsFailure |= outcome == ReadOutcome.DiscError;
            if (outcome == ReadOutcome.DiscError && mode != ReadMode.Plain
                && Record(mode).IsSuspectAfterError(timedOut: _command.LastResult.Outcome == ScsiOutcome.TimedOut)
                && FailsWherePlainReads(sectors, mode, out outcome))
            {
                Drop(other => other == mode, "fails on sectors that it can read without them");
                continue;
            }

            switch (outcome)
            {
                case ReadOutcome.Delivered:
                    NoteSize(sectors, mode, failedBytes);
                    Accept(sectors, mode, into);
                    return ReadStatus.Ok;
                case ReadOutcome.DiscError:
                    return ReadStatus.Unreadable;
                case ReadOutcome.NotAudio:
                    return ReadStatus.NotAudio;
                case ReadOutcome.OutOfRange:
                case ReadOutcome.Refused when sectors.Count * mode.SectorBytes <= _largestDelivered || sectors.Start.Lba < 0:
                    return ReadStatus.OutOfRange;
                case var _ when sectors.Count > 1:
                    (limit, failedBytes) = (sectors.Count / 2, sectors.Count * mode.SectorBytes);
                    break;
                default:
                    ScsiResult failure = outcome == ReadOutcome.Short
                        ? ScsiResult.Failed(ScsiOutcome.TransportFailed, "the data did not arrive")
                        : _command.LastResult;
                    return LinkStillWorks() ? ReadStatus.Unreadable : throw link.Failure("read audio from", failure);
            }
        }
    }

    private (ReadMode, SectorRange, ReadOutcome) SendInBestMode(SectorRange wanted)
    {
        List<ReadMode>? passedOver = null;
        for (ReadMode mode = modes.Current; ; mode = modes.Candidates.ElementAt(passedOver.Count))
        {
            SectorRange sectors = wanted with { Count = Math.Min(wanted.Count, Fitting(mode)) };
            ReadOutcome outcome = _command.Send(sectors, mode, _timeout);
            bool modeMayBeAtFault = outcome is ReadOutcome.Refused or ReadOutcome.Short
                || (outcome == ReadOutcome.TransferFailed && sectors.Count == 1)
                || (outcome == ReadOutcome.NotAudio && !Record(mode).HasDelivered);
            if (modeMayBeAtFault && mode != ReadMode.Plain)
            {
                (passedOver ??= []).Add(mode);
                continue;
            }

            if (passedOver is not null && outcome == ReadOutcome.Delivered)
            {
                // That a drive lacks a mode is no news; that it has lost one is.
                Drop(passedOver.Contains, passedOver.Any(lost => Record(lost).HasDelivered) ? "stopped giving them" : null);
            }

            return (mode, sectors, outcome);
        }
    }

    // A USB bridge may give up on a drive that is struggling with a bad sector. That must not end each rip at the same place.
    private bool LinkStillWorks()
    {
        _shrunkInARow = 0;
        return _lastDelivered is { } sound
            && _command.Send(new SectorRange(sound, 1), ReadMode.Plain, _timeout) == ReadOutcome.Delivered;
    }

    // A size that has worked before is given up only when it keeps failing, and not all over one sector.
    private void NoteSize(SectorRange sectors, ReadMode mode, int failedBytes)
    {
        int delivered = sectors.Count;
        _lastDelivered = sectors.End - 1;
        if (failedBytes == 0)
        {
            _shrunkInARow = 0;
        }
        else if (!_shrunkOver.Contains(sectors.Start) || sectors.Start == _shrunkOver.Start)
        {
            (_shrunkInARow, _shrunkOver) = (_shrunkInARow + 1, sectors with { Count = failedBytes / mode.SectorBytes });
        }

        if (failedBytes > _largestDelivered || _shrunkInARow == MaxShrinkings)
        {
            (_transferBytes, _shrunkInARow) = (delivered * mode.SectorBytes, 0);
            warn($"{link.Device} failed a larger transfer; reading {delivered} sectors at a time from now on.");
        }

        _largestDelivered = Math.Max(_largestDelivered, delivered * mode.SectorBytes);
    }

    // Twice over, so that a marginal sector is not taken for a broken mode.
    private bool FailsWherePlainReads(SectorRange sectors, ReadMode mode, out ReadOutcome outcome)
    {
        outcome = ReadOutcome.DiscError;
        for (int round = 0; round < 2; round++)
        {
            if (_command.Send(sectors, ReadMode.Plain, _timeout) != ReadOutcome.Delivered
                || (outcome = _command.Send(sectors, mode, _timeout)) != ReadOutcome.DiscError)
            {
                return false;
            }
        }

        return true;
    }

    private void Accept(SectorRange sectors, ReadMode mode, SectorBatch into)
    {
        ModeRecord record = Record(mode);
        record.NoteDelivery();
        bool endsInSoundQ = record.Unpacker.Unpack(_command.Reply, sectors, into);
        if (mode == ReadMode.Plain || endsInSoundQ)
        {
            record.ProvenSectors = Math.Max(record.ProvenSectors, sectors.Count);
        }
        else if (sectors.Count > record.ProvenSectors || EndsBlank(sectors, mode))
        {
            CompareWithPlainRead(sectors, mode, into);
        }

        if (record.Unpacker.QIsUseless)
        {
            Drop(other => other == mode, "gives a subchannel that makes no sense");
        }
        else if (record.Unpacker.C2IsUseless)
        {
            Drop(other => other.C2 == mode.C2, "flags every sector as damaged");
        }
    }

    // An adapter may fill what did not arrive with zeros, and a mode that has worked can still begin to cut its replies short.
    private bool EndsBlank(SectorRange sectors, ReadMode mode)
    {
        ReadOnlySpan<byte> reply = _command.Reply[..(sectors.Count * mode.SectorBytes)];
        return sectors.Count > 1
            && !reply[^(mode.SectorBytes - CdAudio.BytesPerSector + BlankAudioBytes)..].ContainsAnyExcept((byte)0)
            && reply.ContainsAnyExcept((byte)0);
    }

    // A drive that lays its reply out wrongly gives the same wrong audio each time, which re-reading would confirm.
    private void CompareWithPlainRead(SectorRange sectors, ReadMode mode, SectorBatch into)
    {
        ModeRecord record = Record(mode);
        if (_command.Send(sectors, ReadMode.Plain, _timeout) != ReadOutcome.Delivered)
        {
            into.Reset(1); // The first sector's audio lies in the same place in any layout.
            return;
        }

        ReadOnlySpan<byte> plain = _command.Reply[..into.Audio.Length];
        if (!plain.SequenceEqual(into.Audio))
        {
            into.Reset(sectors.Count);
            plain.CopyTo(into.Audio);
            if (++record.Disagreements == MaxDisagreements)
            {
                Drop(other => other == mode, "gives other audio with them than without");
            }
        }
        else if (plain[^CdAudio.BytesPerSector..].ContainsAnyExcept((byte)0))
        {
            (record.ProvenSectors, record.Disagreements) = (Math.Max(record.ProvenSectors, sectors.Count), 0);
        }
    }

    private void Drop(Predicate<ReadMode> broken, string? reason)
    {
        ReadMode before = modes.Current;
        modes.Drop(broken);
        ReadMode after = modes.Current;
        string? lost = (before.HasC2 && !after.HasC2, before.HasQ && !after.HasQ) switch
        {
            (true, true) => "C2 pointers and Q frames",
            (true, false) => "C2 pointers",
            (false, true) => "Q frames",
            _ => null,
        };
        if (lost is not null && reason is not null)
        {
            warn($"Reading on without {lost}: {link.Device} {reason}.");
        }
    }

    private int Fitting(ReadMode mode) => Math.Max(1, _transferBytes / mode.SectorBytes);

    private ModeRecord Record(ReadMode mode) =>
        _records.TryGetValue(mode, out ModeRecord? record) ? record : _records[mode] = new ModeRecord(mode);

    /// <summary>How the drive has fared in one mode.</summary>
    private sealed class ModeRecord(ReadMode mode)
    {
        private int _errorsInARow, _suspicion = 1;

        public SectorUnpacker Unpacker { get; } = new(mode);

        public bool HasDelivered { get; private set; }

        /// <summary>The largest read whose layout has been shown to be right.</summary>
        public int ProvenSectors { get; set; } = 1;

        public int Disagreements { get; set; }

        public void NoteDelivery() => (HasDelivered, _errorsInARow, _suspicion) = (true, 0, Math.Max(_suspicion, FirstSuspicion));

        // A lone time-out is not worth a second one to look into.
        public bool IsSuspectAfterError(bool timedOut)
        {
            bool suspect = ++_errorsInARow >= Math.Max(_suspicion, timedOut ? 2 : 1);
            _suspicion = suspect ? Math.Min(2 * _suspicion, 16 * FirstSuspicion) : _suspicion;
            _errorsInARow = suspect ? 0 : _errorsInARow;
            return suspect;
        }
    }
}
