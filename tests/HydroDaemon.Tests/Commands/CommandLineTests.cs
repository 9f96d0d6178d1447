using HydroDaemon.Tests.Rigs;

namespace HydroDaemon.Tests.Commands;

/// <summary>Checks how the program answers wrong input.</summary>
public class CommandLineTests
{
    [Theory]
    [InlineData(2, "there is no such file", "plan nowhere.yaml")]
    [InlineData(2, "--help", "plan")]
    [InlineData(2, "--gap must be a number", "plan EXPLICIT --gap 1,5")]
    [InlineData(2, "Did you mean 'extensive'?", "plan EXPLICIT --method extensiv")]
    [InlineData(2, "does not support reserve products", "plan EXPLICIT --method lagrange")]
    [InlineData(2, "is for live cases", "plan EXPLICIT --at 2025-01-01")]
    [InlineData(2, "no reservoir 'pond'", "plan EXPLICIT --level pond=3")]
    [InlineData(2, "is not a time", "plan LIVE --at tomorrow")]
    [InlineData(2, "no daemon has kept its data", "plan LIVE --data nowhere")]
    [InlineData(2, "explicit case", "run EXPLICIT")]
    [InlineData(2, "also holds a case named", "run LIVE LIVE")]
    [InlineData(2, "A name means one series", "run LIVE CONFLICTING")]
    [InlineData(2, "plant.yaml:1: the line is not one JSON object", "replay LIVE --case LIVE")]
    [InlineData(3, "endMin of reservoir 'lake' in stage 1", "plan INFEASIBLE")]
    public async Task Wrong_input_gets_its_exit_code_and_no_stack_trace(int exitCode, string cause, string commandLine)
    {
        using var folder = new ScratchFolder();
        var arguments = commandLine.Split(' ').Select(word => ReplacePlaceholder(word, folder)).ToArray();

        var result = await Project.RunAsync(arguments);

        Assert.Equal(exitCode, result.Code);
        Assert.Empty(result.Output);
        Assert.Contains(cause, result.Errors);
        Assert.DoesNotContain("   at ", result.Errors);
    }

    [Theory]
    [InlineData("chek a.yaml", "Did you mean 'check'?")]
    [InlineData("plan", "CASE is missing")]
    [InlineData("init --max 9 --max-mw 5 --kwh-per-m3 840", "from 0.001 to 10, but")]
    [InlineData("init --max 9 --max-mw 5 --kwh-per-m3 1 --time-zone Zurich", "Did you mean 'Europe/Zurich'?")]
    public async Task A_slip_on_the_command_line_is_named(string commandLine, string cause)
    {
        var result = await Project.RunAsync(commandLine.Split(' '));

        Assert.Contains(cause, result.Errors);
    }

    /// <summary>Turns a word in capitals into the path of such a case, and leaves other words as they are.</summary>
    private static string ReplacePlaceholder(string word, ScratchFolder folder)
    {
        var example = Project.File("config/reserve-example.yaml");
        switch (word)
        {
            case "EXPLICIT":
                return example;
            case "LIVE":
                return folder.Write("plant.yaml", Synthetic.Plant);
            case "CONFLICTING":
                var renamed = Synthetic.Plant.ReplaceOnce("name: plant", "name: other");
                return folder.Write("other.yaml", renamed.ReplaceOnce("kind: wind", "kind: solar"));
            case "INFEASIBLE":
                var tooDry = File.ReadAllText(example).ReplaceOnce("initial: 50", "initial: 50, endMin: 900");
                return folder.Write("dry.yaml", tooDry);
            default:
                return word;
        }
    }
}
