using System.Reflection;
using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Messaging;

/// <summary>Maps the contracts to their names on the wire, and those names to exchanges and queues.</summary>
internal static class MessageTypes
{
    private static readonly Dictionary<Type, string> NameByContract = FindContracts();

    /// <summary>The contracts that the daemon takes, sorted by name.</summary>
    public static IReadOnlyDictionary<string, Type> Inbound { get; } = SelectContracts(outbound: false);

    /// <summary>The contracts that the daemon publishes, sorted by name.</summary>
    public static IReadOnlyDictionary<string, Type> Outbound { get; } = SelectContracts(outbound: true);

    public static string GetName(Type contract) => NameByContract[contract];

    public static string GetExchangeName(string type) => $"hydro.{type}";

    /// <summary>The queue from which all instances of the daemon take an inbound type.</summary>
    public static string GetQueueName(string type) => $"hydrodaemon.{type}";

    private static Dictionary<Type, string> FindContracts()
    {
        var names = new Dictionary<Type, string>();
        foreach (var contract in typeof(Message).Assembly.GetExportedTypes())
        {
            var attribute = contract.GetCustomAttribute<MessageTypeAttribute>();
            if (attribute is not null)
            {
                names.Add(contract, attribute.Name);
            }
        }

        return names;
    }

    private static SortedDictionary<string, Type> SelectContracts(bool outbound)
    {
        var contracts = new SortedDictionary<string, Type>(StringComparer.Ordinal);
        foreach (var (contract, name) in NameByContract)
        {
            if (contract.IsAssignableTo(typeof(Publication)) == outbound)
            {
                contracts.Add(name, contract);
            }
        }

        return contracts;
    }
}
