using System.Text.RegularExpressions;
using Xunit.Sdk;

namespace HydroDaemon.Tests.Traits;

public class PrerequisiteTests
{
    [Fact]
    public void A_test_that_reads_the_shared_data_without_declaring_it_fails()
    {
        var failure = Assert.Throws<TrueException>(() => Project.Shared("cases"));

        Assert.Contains("[Needs(Prerequisite.SharedData)]", failure.Message);
    }

    [Fact]
    public void No_test_skips_itself_after_it_has_started()
    {
        var sources = Directory.GetFiles(Project.File("tests/HydroDaemon.Tests"), "*.cs", SearchOption.AllDirectories);

        var skipping = sources.Where(path => Regex.IsMatch(File.ReadAllText(path), @"Assert\s*\.Skip"));

        Assert.Equal([$"{nameof(SkipWithoutPrerequisitesAttribute)}.cs"], skipping.Select(Path.GetFileName));
    }
}
