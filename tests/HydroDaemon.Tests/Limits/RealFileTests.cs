using HydroDaemon.Files.Formats;
using HydroDaemon.Files.Imports;
using HydroDaemon.Planning.Cases;
using NodaTime;

namespace HydroDaemon.Tests.Limits;

[Needs(Prerequisite.SharedData)]
public class RealFileTests
{
    private static readonly string[] DataExtensions = [".csv", ".txt", ".json", ".xml", ".xls", ".xlsx", ".zip", ".gz"];

    [Fact]
    public void No_real_case_meets_a_limit()
    {
        string[] folders = [Project.File("config"), Project.Shared("cases"), Project.Shared("reference")];
        var paths = folders.SelectMany(folder => Directory.GetFiles(folder, "*.yaml", SearchOption.AllDirectories));

        Assert.All(paths, path => Case.Parse(TextFile.Read(path), path));
    }

    [Fact]
    public void No_real_data_file_meets_a_limit()
    {
        var paths = Directory.GetFiles(Project.Shared("data"), "*", SearchOption.AllDirectories);

        foreach (var path in paths.Where(path => DataExtensions.Contains(Path.GetExtension(path))))
        {
            var error = Record.Exception(() =>
                DataFileReader.Read(DataFileReader.ReadBytes(path), path, new FileHints(), DateTimeZone.Utc)
            );

            Assert.DoesNotContain("the limit", error?.Message ?? "");
        }
    }
}
