namespace HydroDaemon.Service.Replanning.Jumps;

/// <summary>An input that may be behind a jump of the plan.</summary>
/// <param name="Surprise">How far it lies from what was expected. At 1 it moves a plan noticeably.</param>
/// <param name="Input">What it is, in words for people.</param>
internal sealed record JumpSuspect(double Surprise, string Input, string? MessageId)
{
    public string Describe() => MessageId is null ? Input : $"{Input} in the message '{MessageId}'";
}
