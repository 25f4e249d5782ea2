using System.CommandLine;
using CddaSuite.Drives;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>The options that say how much reading goes into a rip, for <c>rip</c> and <c>station</c>.</summary>
internal sealed class ProofArguments
{
    private const int MostMinutes = 24 * 60;

    private static readonly RecoveryBudget Defaults = new();

    private readonly SettingOption<RipMode> _mode = new("rip.mode", "--mode")
    {
        Description = "verified reads again what no database proves (the default), secure reads all twice, fast once",
        HelpName = "verified|secure|fast",
    };

    private readonly Option<int?> _maxReads = new SettingOption<int?>("rip.max-reads", "--max-reads")
    {
        Description = $"Give up on a damaged sector after this many reads (default {Defaults.MaxReads})",
        HelpName = "n",
    }.Within(2, RecoveryBudget.MostReads);

    private readonly Option<int?> _recoveryMinutes = new SettingOption<int?>("rip.recovery-minutes", "--recovery-minutes")
    {
        Description = $"Give up on a damaged disc after this long in re-reads (default {Defaults.MaxTime.TotalMinutes})",
        HelpName = "n",
    }.Within(0, MostMinutes);

    public IEnumerable<Option> Options => [_mode, _maxReads, _recoveryMinutes];

    /// <summary>The options, with no way to the databases yet.</summary>
    public ProofOptions Read(CommandContext context) => new()
    {
        Mode = context.Get(_mode),
        Budget = new RecoveryBudget
        {
            MaxReads = context.Get(_maxReads) ?? Defaults.MaxReads,
            MaxTime = context.Get(_recoveryMinutes) is { } minutes ? TimeSpan.FromMinutes(minutes) : Defaults.MaxTime,
        },
    };
}
