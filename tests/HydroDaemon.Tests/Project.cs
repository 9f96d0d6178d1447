using HydroDaemon.Commands;

namespace HydroDaemon.Tests;

/// <summary>Gives tests the files of the checkout, the shared data beside it, and the command line.</summary>
internal static class Project
{
    private static readonly string Root = FindRoot();

    /// <summary>Returns the full path of a file of the checkout.</summary>
    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>Returns the full path of a case whose optimum is known.</summary>
    public static string Reference(string name) => File($"tests/HydroDaemon.Tests/Solvers/Reference/{name}");

    /// <summary>Returns the full path of a file of the shared data. The test must declare that it needs them.</summary>
    public static string Shared(string path)
    {
        Prerequisites.AssertDeclared(Prerequisite.SharedData);
        return Path.Combine(Prerequisites.SharedDataFolder!, path);
    }

    /// <summary>Runs a command of the executable inside the test's process.</summary>
    public static async Task<CommandOutcome> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var code = await CommandLine.RunAsync(arguments, output, errors, TestContext.Current.CancellationToken);
        return new CommandOutcome(code, output.ToString(), errors.ToString());
    }

    private static string FindRoot()
    {
        var folder = AppContext.BaseDirectory;
        while (!System.IO.File.Exists(Path.Combine(folder, "HydroDaemon.sln")))
        {
            folder = Path.GetDirectoryName(folder)!;
        }

        return folder;
    }
}
