using CddaSuite.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["list"]:
        Array.ForEach(Target.All, target => Console.WriteLine(string.Join(' ', [target.Name, .. target.Sources])));
        return 0;

    // Out of process, so that afl-fuzz can kill a run that hangs and go on.
    case ["afl", string name]:
        Fuzzer.OutOfProcess.Run((Stream stream) =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            Target.Named(name).Run(input.ToArray());
        });
        return 0;

    case ["replay", string name, .. string[] files]:
        return Array.FindAll(files, file => !Replay(Target.Named(name), file)).Length == 0 ? 0 : 1;

    default:
        Console.Error.WriteLine("Usage: CddaSuite.Fuzz list | afl TARGET | replay TARGET FILE...");
        return 2;
}

static bool Replay(Target target, string file)
{
    try
    {
        Console.WriteLine($"{file}: {(target.Run(File.ReadAllBytes(file)) ? "accepted" : "refused")}");
        return true;
    }
    catch (Exception fault)
    {
        Console.WriteLine($"{file}: FAULT {fault}");
        return false;
    }
}
