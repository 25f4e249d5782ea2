using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

/// <summary>Which online services a command may ask: each has a <c>url</c> and an <c>enabled</c> setting.</summary>
internal static class ServiceSettings
{
    public static ServiceOptions Read(CommandContext context, CddaBaseSrc? source = null) =>
        context.Offline ? new() : ServiceOptions.From(service => Find(context, service, source));

    private static string? Find(CommandContext context, Service service, CddaBaseSrc? source)
    {
        string table = service.Variable.Split('_')[1].ToLowerInvariant();
        string? url = context.Settings.Find($"{table}.url")?.Text;

        // The public CDDB server wants its clients registered, so it is asked only when the user says so.
        bool isEnabled = context.Settings.Find($"{table}.enabled")?.AsFlag()
            ?? (service != Service.Cddb || url is not null || context.Settings.Find("cddb.email") is not null);

        // No public database has the demo disc, and a search by track lengths might give it a stranger's titles.
        return isEnabled && (url is not null || source is not DemoSource) ? url : ServiceOptions.Off;
    }
}
