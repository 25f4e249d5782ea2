using CddaSuite.Lookup;

namespace CddaSuite.Cli;

/// <summary>Which online services a command may ask: each has a <c>url</c> and an <c>enabled</c> setting.</summary>
internal static class ServiceSettings
{
    public static ServiceOptions Read(CommandContext context) => context.Offline ? new() : ServiceOptions.From(service =>
    {
        string table = service.Variable.Split('_')[1].ToLowerInvariant();
        string? url = context.Settings.Find($"{table}.url")?.Text;

        // The public CDDB server wants its clients registered, so it is asked only when the user says so.
        bool isEnabled = context.Settings.Find($"{table}.enabled")?.AsFlag() ?? (service != Service.Cddb || url is not null);
        return isEnabled ? url : ServiceOptions.Off;
    });
}
