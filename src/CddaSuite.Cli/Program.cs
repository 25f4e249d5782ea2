using CddaSuite.Cli;

using var terminal = new Terminal();
using var interruption = new Interruption();
return await CommandRunner.RunAsync(CommandList.Create(), args, terminal, interruption.Token);
