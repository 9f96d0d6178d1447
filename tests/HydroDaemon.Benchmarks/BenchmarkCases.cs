using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Plans;
using HydroDaemon.Service.Projection;
using HydroDaemon.Tests.Rigs;
using NodaTime;

namespace HydroDaemon.Benchmarks;

/// <summary>The cases that the benchmarks run on: those of the shared data, and the examples of <c>config/</c>.</summary>
internal static class BenchmarkCases
{
    /// <summary>Appended to a case, this makes a daemon plan as soon as it is asked to.</summary>
    public const string ReplanAtOnce = "replan: {settle: PT0S}\n";

    private static readonly string? SharedFolder = Environment.GetEnvironmentVariable("HYDRODAEMON_SHARED");

    public static bool HasSharedData => Directory.Exists(SharedFolder);

    public static string GetSharedPath(string path) => Path.GetFullPath(Path.Combine(SharedFolder!, path));

    /// <param name="path">A path within the shared data, such as "cases/valais.yaml".</param>
    public static CaseFile LoadShared(string path) => CaseFile.Load(GetSharedPath(path));

    /// <summary>Returns the text of a shared case with absolute paths, so that a copy works in another folder.</summary>
    public static string ReadSharedText(string name)
    {
        var text = File.ReadAllText(GetSharedPath($"cases/{name}.yaml"));
        return text.Replace("../data", GetSharedPath("data"));
    }

    /// <summary>Returns the text of an example, with the German history as the files of its series.</summary>
    public static string ReadExampleOnGermanHistory(string name)
    {
        var prices = GetSharedPath("data/history/price_de_hourly.csv");
        var windAndLoad = GetSharedPath("data/history/wind_solar_load_de_hourly.csv");
        return File.ReadAllText(Path.Combine(AppContext.BaseDirectory, $"{name}.yaml"))
            .Replace("kind: price", $"file: {prices}, kind: price")
            .Replace("kind: wind", $"file: {windAndLoad}, column: wind_onshore_mw, kind: wind")
            .Replace("kind: demand", $"file: {windAndLoad}, column: load_mw, kind: demand");
    }

    /// <summary>Loads a case, with its histories, from a text whose paths are absolute.</summary>
    public static CaseFile LoadText(string text)
    {
        using var folder = new ScratchFolder();
        return CaseFile.Load(folder.Write("case.yaml", text));
    }

    /// <summary>Returns as much of a case's histories as had been published by an instant.</summary>
    public static PlanningInputs GetInputsKnownAt(CaseFile file, Instant time) =>
        JournalProjection.FromCaseFile(file).GetInputsAt(file.Case, time).Inputs;
}
