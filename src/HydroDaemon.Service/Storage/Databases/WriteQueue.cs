namespace HydroDaemon.Service.Storage.Databases;

/// <summary>A kind of transaction of which only one may run at a time, across all instances.</summary>
/// <remarks>
/// The numbers are keys of PostgreSQL advisory locks. Instances of different releases must agree on them.
/// </remarks>
internal enum WriteQueue
{
    Migration = 1,
    Journal = 2,
    Outbox = 3,
    Retention = 4,
}
