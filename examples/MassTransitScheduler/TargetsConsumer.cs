using HydroDaemon.Contracts;
using MassTransit;

namespace MassTransitScheduler;

/// <summary>Prints each reservoir's next target, and how far the prices behind it reach.</summary>
/// <remarks>
/// A message may come twice or late. A scheduler that acts on it should drop one whose <c>Sequence</c> is not above
/// the last, or whose <c>ValidUntil</c> has passed.
/// </remarks>
internal sealed class TargetsConsumer(string priceSeries) : IConsumer<ReservoirTargets>
{
    public async Task Consume(ConsumeContext<ReservoirTargets> context)
    {
        var plan = context.Message;
        var prices = plan.Inputs.FirstOrDefault(input => input.Kind == "series" && input.Name == priceSeries);
        foreach (var reservoir in plan.Reservoirs)
        {
            var target = reservoir.Targets[0];
            await Console.Out.WriteLineAsync(
                $"plan {plan.Sequence}, prices until {prices?.Until:u}: "
                    + $"{reservoir.Name} at {target.Mean:0.00} {reservoir.Unit} by {target.Time:u}, "
                    + $"water value {target.WaterValue:0} {plan.Currency}/{reservoir.Unit}"
            );
        }
    }
}
