using System.CommandLine;
using HydroDaemon.Commands.Options;

namespace HydroDaemon.Commands;

/// <summary>A command that plans one case, and so takes the options for its inputs and for the solver.</summary>
internal sealed class PlanningCommand : Command
{
    /// <param name="ownOptions">The options that only this command has. The help lists them first.</param>
    public PlanningCommand(string name, string description, params Option[] ownOptions)
        : base(name, description)
    {
        Add(CommonOptions.CasePath);
        this.AddOptions(ownOptions);
        this.AddOptions(PlanningInputOptions.All);
        Add(CommonOptions.Method);
        Add(CommonOptions.Gap);
        Add(CommonOptions.TimeLimit);
        Add(Settings.Threads);
        Add(CommonOptions.AsJson);
    }
}
