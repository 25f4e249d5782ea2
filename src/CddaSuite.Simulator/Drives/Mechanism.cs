using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Simulator;

/// <summary>What happens between the disc and the drive's buffer: time, cache, offset, jitter and read errors.</summary>
internal sealed class Mechanism(DriveProfile profile, DriveCounters counters, Random luck)
{
    private const int EntryBytes = CdAudio.BytesPerSector + SectorBatch.C2Size;

    private readonly Dictionary<SectorAddress, LinkedListNode<(SectorAddress Sector, byte[] Bytes)>> _cached = [];
    private readonly LinkedList<(SectorAddress Sector, byte[] Bytes)> _oldestFirst = [];
    private byte[]? _spare;
    private int _slip;

    public int Speed { get; set; } = profile.Speed;

    /// <summary>The sector that comes under the laser next.</summary>
    public SectorAddress Head { get; private set; }

    private double SecondsPerSector => 1.0 / (CdAudio.SectorsPerSecond * Speed);

    public void DropCache()
    {
        _cached.Clear();
        _oldestFirst.Clear();
    }

    /// <summary>A sector's audio and then its C2 bits, valid until the next call; or null, and what stopped the read.</summary>
    public byte[]? Read(SimulatedDisc disc, SectorAddress sector, out DamageKind failure)
    {
        failure = default;
        if (_cached.TryGetValue(sector, out var hit))
        {
            counters.SectorsFromCache++;
            if (profile.CachePolicy == CachePolicy.LeastRecentlyUsed)
            {
                _oldestFirst.Remove(hit);
                _oldestFirst.AddLast(hit);
            }

            return hit.Value.Bytes;
        }

        Seek(sector);
        Head = sector + 1;
        counters.SectorsFromDisc++;
        counters.Seconds += SecondsPerSector;
        foreach (Damage flaw in disc.Damage)
        {
            if (flaw.Kind is DamageKind.Unreadable or DamageKind.Stall && flaw.Touches(sector, Speed)
                && luck.NextDouble() < flaw.Chance)
            {
                counters.FailedReads++;
                counters.Seconds += profile.FailedReadTime.TotalSeconds;
                failure = flaw.Kind;
                return null;
            }
        }

        byte[] bytes = _spare ?? new byte[EntryBytes];
        _spare = null;
        Decode(disc, sector, bytes.AsSpan(0, CdAudio.BytesPerSector), bytes.AsSpan(CdAudio.BytesPerSector));
        _cached[sector] = _oldestFirst.AddLast((sector, bytes));
        if (_cached.Count > profile.CacheSectors)
        {
            _cached.Remove(_oldestFirst.First!.Value.Sector);
            _spare = _oldestFirst.First.Value.Bytes;
            _oldestFirst.RemoveFirst();
        }

        return bytes;
    }

    /// <summary>Reads on into the cache until it holds the sectors up to <paramref name="end"/>, or one fails.</summary>
    public void ReadAhead(SimulatedDisc disc, SectorAddress end)
    {
        while (Head < end && !_cached.ContainsKey(Head) && Read(disc, Head, out _) is not null)
        {
        }
    }

    private void Seek(SectorAddress sector)
    {
        if (sector == Head)
        {
            return;
        }

        // A short way ahead, the drive just waits for the sector to come round.
        double wait = (sector - Head) * SecondsPerSector, seek = profile.SeekTime.TotalSeconds;
        counters.Seconds += wait > 0 && wait < seek ? wait : seek;
        counters.Seeks++;
        _slip = luck.Next(-profile.JitterSamples, profile.JitterSamples + 1);
        if (profile.CachePolicy == CachePolicy.DroppedOnSeek)
        {
            DropCache();
        }
    }

    private void Decode(SimulatedDisc disc, SectorAddress sector, Span<byte> audio, Span<byte> c2)
    {
        long firstSample = sector.FirstSample - profile.Offset + _slip;
        disc.Read(firstSample, audio);
        c2.Clear();
        foreach (Damage flaw in disc.Damage)
        {
            for (int next = 0; next < 2 && flaw.Kind is DamageKind.Random or DamageKind.Repeatable; next++)
            {
                SectorAddress onDisc = SectorAddress.OfSample(firstSample) + next;
                if (flaw.Touches(onDisc, Speed))
                {
                    Spoil(flaw, ((long)disc.Seed << 24) + onDisc.Lba,
                        (int)(onDisc.FirstSample - firstSample) * CdAudio.BytesPerSample, audio, c2);
                }
            }
        }

        if (profile.C2FalseAlarms > 0 && luck.NextDouble() < profile.C2FalseAlarms)
        {
            c2[luck.Next(c2.Length)] = 0xFF;
        }
    }

    private void Spoil(Damage flaw, long pattern, int sectorAt, Span<byte> audio, Span<byte> c2)
    {
        int length = Math.Min(flaw.BurstBytes, CdAudio.BytesPerSector), places = CdAudio.BytesPerSector / length;
        int spots = Math.Min(flaw.Spots, places), placesPerSpot = places / spots;
        for (int spot = 0; spot < spots; spot++)
        {
            int start = ((spot * placesPerSpot) + (int)(Scramble.Of(pattern, -1 - spot) % (ulong)placesPerSpot)) * length;
            if (luck.NextDouble() >= flaw.Chance)
            {
                continue;
            }

            bool flagged = luck.NextDouble() < profile.C2Reliability;
            for (int at = Math.Max(0, sectorAt + start); at < Math.Min(audio.Length, sectorAt + start + length); at++)
            {
                int error = flaw.Kind == DamageKind.Random ? luck.Next(255) : (int)(Scramble.Of(pattern, at - sectorAt) % 255);
                audio[at] ^= (byte)(1 + error);
                c2[at / 8] |= (byte)(flagged ? 0x80 >> (at % 8) : 0);
            }
        }
    }
}
