namespace HydroDaemon.Service.Replanning;

/// <summary>Raised after this instance has put messages into the outbox.</summary>
internal sealed class OutboxSignal : WakeSignal;
