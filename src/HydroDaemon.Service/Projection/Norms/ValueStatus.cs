namespace HydroDaemon.Service.Projection.Norms;

/// <summary>Tells whether the values of a message count.</summary>
internal enum ValueStatus
{
    Accepted,
    Held,
    Discarded,
}
