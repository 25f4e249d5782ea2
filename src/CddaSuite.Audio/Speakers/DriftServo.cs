namespace CddaSuite.Audio;

/// <summary>Chooses the playing speed that brings lateness to zero and keeps it there: a critically damped PI loop.</summary>
internal sealed class DriftServo
{
    /// <summary>Under three cents of pitch, which nobody hears.</summary>
    private const double MaxCorrection = 1500e-6;

    private const double MaxDrift = 500e-6;
    private const double Proportional = 0.5;
    private const double Integral = Proportional * Proportional / 4;
    private const double SmoothingSeconds = 0.4;

    /// <summary>
    /// Devices report their delay in steps, and a thread can be held up between two readings: neither is drift.
    /// </summary>
    private const double MaxSurpriseSeconds = 0.005;

    private double _lateness;
    private double _drift;

    /// <summary>Starts afresh after a jump. The drift is the crystal's, and stays.</summary>
    public void Realigned() => _lateness = 0;

    /// <param name="lateness">Seconds by which the next sample would miss its instant; negative if early.</param>
    /// <param name="seconds">How long the returned speed will hold.</param>
    public double Update(double lateness, double seconds)
    {
        _lateness +=
            Math.Clamp(lateness - _lateness, -MaxSurpriseSeconds, MaxSurpriseSeconds) * Math.Min(seconds / SmoothingSeconds, 1);
        double correction = _drift + (Proportional * _lateness);
        if (Math.Abs(correction) < MaxCorrection)
        {
            _drift = Math.Clamp(_drift + (Integral * _lateness * seconds), -MaxDrift, MaxDrift);
        }

        return 1 + Math.Clamp(correction, -MaxCorrection, MaxCorrection);
    }
}
