namespace HydroDaemon.Service.Questions;

/// <summary>What a <see cref="WhatIfFigure"/> measures. The names are written as JSON.</summary>
internal enum WhatIfFigureKind
{
    ExpectedProfit,
    Cvar,

    /// <summary>A reservoir's mean level at the end of the first stage.</summary>
    Target,

    /// <summary>The value of a reservoir's water at the end of the first stage, per MWh.</summary>
    WaterValue,

    /// <summary>The MW of the first offer of a product whose gate is still open.</summary>
    NextOffer,
}
