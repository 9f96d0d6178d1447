namespace HydroDaemon.Planning.Plans.Limits;

/// <summary>An expected penalty is the mean discounted amount that the violations of one limit take off a plan.</summary>
/// <param name="Limit">The limit in words, such as "min of reservoir 'lake'".</param>
/// <param name="IsMoney">Whether the case set it, so that it lowers the profit as well as the objective.</param>
internal sealed record ExpectedPenalty(string Limit, double Amount, bool IsMoney);
