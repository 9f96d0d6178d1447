using System.Text.RegularExpressions;
using HydroDaemon.Commands.Options;
using YamlDotNet.RepresentationModel;

namespace HydroDaemon.Tests.Web;

/// <summary>Holds the runbook, the manual and the deployment files to the code.</summary>
public class OperationTests
{
    [Fact]
    public void The_runbook_has_every_alert_code()
    {
        var sourceFiles = Directory.GetFiles(Project.File("src/HydroDaemon.Service/Alerts"));
        var source = string.Concat(sourceFiles.Select(File.ReadAllText));

        var codes = FindAll(source, @"""([a-z]+-[a-z]+|override)""");
        var listedCodes = FindAll(Read("docs/runbook.md"), @"^\| `([a-z-]+)`");

        Assert.Equal(codes.Distinct().Order(), listedCodes.Order());
    }

    [Fact]
    public void The_manual_has_every_setting()
    {
        var manual = Read("docs/daemon.md");

        Assert.All(Settings.Options, option => Assert.Contains($"`{option.Name}`", manual));
    }

    [Theory]
    [InlineData("docker-compose.yml")]
    [InlineData("deploy/Dockerfile")]
    [InlineData("deploy/hydrodaemon.service")]
    public void A_deployment_file_uses_only_real_settings(string path)
    {
        var optionVariables = Settings.Options.Select(option =>
            option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()
        );
        string[] known = [.. optionVariables, "READ_TOKEN", "WRITE_TOKEN"];

        var variables = FindAll(Read(path), @"HYDRODAEMON_([A-Z_]+?)(_FILE)?\b");

        Assert.All(variables, variable => Assert.Contains(variable, known));
    }

    [Fact]
    public void The_compose_file_has_no_default_password()
    {
        // In Compose, ${NAME:?} fails without a value, and ${NAME:-} supplies one.
        var operators = FindAll(Read("docker-compose.yml"), @"\$\{\w+(..)");

        Assert.All(operators, found => Assert.Equal(":?", found));
    }

    [Fact]
    public void The_container_does_not_run_as_root() =>
        Assert.Matches(@"\nUSER \$APP_UID\n", Read("deploy/Dockerfile"));

    [Fact]
    public void Every_service_of_the_compose_file_has_a_health_check()
    {
        var compose = new YamlStream();
        compose.Load(new StringReader(Read("docker-compose.yml")));
        var services = (YamlMappingNode)compose.Documents[0].RootNode["services"];

        var checkedServices = services.Children.Where(service => service.Value["healthcheck"]["test"] is not null);

        Assert.Equal(["hydrodaemon", "rabbitmq", "postgres"], checkedServices.Select(service => $"{service.Key}"));
    }

    private static string Read(string path) => File.ReadAllText(Project.File(path));

    /// <summary>Gives the first group of every match.</summary>
    private static IEnumerable<string> FindAll(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);
}
