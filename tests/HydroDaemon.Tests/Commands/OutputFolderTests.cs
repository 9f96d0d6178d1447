using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

public class OutputFolderTests
{
    [Theory]
    [InlineData("bid")]
    [InlineData("export")]
    [InlineData("risk")]
    [InlineData("sweep")]
    [InlineData("value")]
    public async Task A_file_in_place_of_the_folder_is_refused_before_the_case_is_read(string command)
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("report", "");

        var outcome = await Project.RunAsync(command, folder["missing.yaml"], "--out", file);

        Assert.Equal(2, outcome.Code);
        Assert.Contains("is no folder", outcome.Errors);
    }
}
