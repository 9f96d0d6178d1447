namespace HydroDaemon.Service.Questions;

/// <summary>One figure of the live plan, beside the same figure of the plan with the changes.</summary>
/// <param name="Subject">The reservoir or the reserve product, if the figure belongs to one.</param>
/// <param name="Label">What the figure is, in words for people.</param>
internal sealed record WhatIfFigure(WhatIfFigureKind Kind, string? Subject, string Label, double Live, double WhatIf);
