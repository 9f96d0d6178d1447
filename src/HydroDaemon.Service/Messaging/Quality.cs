namespace HydroDaemon.Service.Messaging;

/// <summary>What a sender says of its own measurement, from the best to the worst.</summary>
internal enum Quality
{
    Good,

    /// <summary>It counts if it is plausible, but vouches for no other measurement.</summary>
    Uncertain,

    Bad,
}
