namespace HydroDaemon.Service.Messaging;

/// <summary>Stands for any message while it is in MassTransit's hands.</summary>
/// <param name="Json">The body to publish. It is null in a delivery, whose bytes are read from the transport.</param>
internal sealed record RawBody(string? Json);
