namespace HydroDaemon.Service.Messaging;

/// <summary>Takes the messages that the bus delivers.</summary>
internal interface IMessageSink
{
    /// <summary>Completes once the message is stored, either in the journal or as refused.</summary>
    /// <param name="type">The name of the message type on the wire, such as "inflow".</param>
    /// <param name="body">The bytes as they were sent.</param>
    /// <exception cref="System.Data.Common.DbException">The database is away, and the bus should try again.</exception>
    Task StoreAsync(string type, byte[] body, CancellationToken cancellation);
}
