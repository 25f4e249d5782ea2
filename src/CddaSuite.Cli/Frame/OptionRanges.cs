using System.CommandLine;
using System.Globalization;

namespace CddaSuite.Cli;

internal static class OptionRanges
{
    /// <summary>Has an option take only whole numbers from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public static Option<int?> Within(this Option<int?> option, int least, int most)
    {
        option.CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
                && number >= least
                && number <= most)
            {
                return number;
            }

            result.AddError($"{option.Name} takes a whole number from {least} to {most}, not '{text}'.");
            return null;
        };
        return option;
    }
}
