using HydroDaemon.Files.Formats;

namespace HydroDaemon.Service.Questions;

/// <summary>The answer to a what-if question.</summary>
/// <param name="Plan">The plan with the changes. It is neither stored nor published.</param>
/// <param name="Figures">Its main figures beside those of the live plan.</param>
/// <param name="Warnings">The alerts that it would raise at once.</param>
internal sealed record WhatIfResult(
    PlanDocument Plan,
    IReadOnlyList<WhatIfFigure> Figures,
    IReadOnlyList<string> Warnings
);
