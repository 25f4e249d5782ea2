using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CddaSuite.Drives.Tests;

public class AbiTests
{
    // C cannot take the offset of a bit field; the fields around them, and the preload tests, hold them in place.
    private static readonly string[] BitFields = ["AdrAndControl", "FormatAndMsf"];

    [Fact]
    public Task Linux_declarations_match_the_system_headers() =>
        CompileAsync("gcc", "linux-abi.h", typeof(Libc), typeof(LinuxAbi));

    [Fact]
    public Task Windows_declarations_match_the_MinGW_headers() =>
        CompileAsync("x86_64-w64-mingw32-gcc", "windows-abi.h", typeof(Kernel32), typeof(WindowsAbi));

    private static async Task CompileAsync(string compiler, string header, params Type[] declarations)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's headers and cross-compiler.");
        using var folder = new TemporaryFolder();
        string[] claims = [.. declarations.SelectMany(Claims)];
        File.WriteAllLines(folder["probe.c"], claims.Select(claim => $"_Static_assert({claim}, \"{claim}\");"));
        string headers = Path.Combine(Repository.Root, "native-shims", header);

        ToolResult compiled = await Tool.RunAsync(compiler, "-fsyntax-only", "-include", headers, folder["probe.c"]);

        Assert.True(claims.Length > 80, $"Only {claims.Length} declarations were found.");
        Assert.Equal("", compiled.Succeeded().Error);
    }

    private static IEnumerable<string> Claims(Type declarations)
    {
        foreach (FieldInfo constant in declarations.GetFields().Where(field => field.IsLiteral))
        {
            yield return FormattableString.Invariant($"(long long){constant.Name} == {constant.GetRawConstantValue()}LL");
        }

        foreach (Type type in declarations.GetNestedTypes())
        {
            yield return $"sizeof({type.Name}) == {RuntimeHelpers.SizeOf(type.TypeHandle)}";
            foreach (FieldInfo field in type.GetFields().Where(field => !BitFields.Contains(field.Name)))
            {
                yield return $"offsetof({type.Name}, {field.Name}) == {Marshal.OffsetOf(type, field.Name)}";
                yield return $"sizeof((({type.Name} *)0)->{field.Name}) == {RuntimeHelpers.SizeOf(field.FieldType.TypeHandle)}";
            }
        }
    }
}
