using HydroDaemon.Commands;

namespace HydroDaemon.Tests;

/// <summary>The checkout, the shared data beside it, and the command line.</summary>
internal static class Project
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string File(string path) => Path.Combine(Root, path);

    public static string Reference(string name) => File($"tests/HydroDaemon.Tests/Solvers/Reference/{name}");

    public static string Shared(string path)
    {
        Prerequisites.AssertDeclared(Prerequisite.SharedData);
        return Path.Combine(Prerequisites.SharedDataFolder!, path);
    }

    public static async Task<(int Code, string Output, string Errors)> Run(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        var code = await CommandLine.RunAsync(arguments, output, errors, TestContext.Current.CancellationToken);
        return (code, output.ToString(), errors.ToString());
    }

    private static string FindRoot(string folder) =>
        System.IO.File.Exists(Path.Combine(folder, "HydroDaemon.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder)!);
}
