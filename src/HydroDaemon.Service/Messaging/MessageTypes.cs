using System.Reflection;
using HydroDaemon.Contracts;

namespace HydroDaemon.Service.Messaging;

/// <summary>The contracts by their names on the wire.</summary>
internal static class MessageTypes
{
    private static readonly Dictionary<Type, string> Names = typeof(Message)
        .Assembly.GetExportedTypes()
        .Where(type => type.IsDefined(typeof(MessageTypeAttribute)))
        .ToDictionary(type => type, type => type.GetCustomAttribute<MessageTypeAttribute>()!.Name);

    public static IReadOnlyDictionary<string, Type> Inbound { get; } = Named(outbound: false);

    public static IReadOnlyDictionary<string, Type> Outbound { get; } = Named(outbound: true);

    public static string GetName(Type type) => Names[type];

    public static string GetExchangeName(string name) => $"hydro.{name}";

    private static SortedDictionary<string, Type> Named(bool outbound) =>
        new(
            Names
                .Where(type => type.Key.IsAssignableTo(typeof(Publication)) == outbound)
                .ToDictionary(type => type.Value, type => type.Key),
            StringComparer.Ordinal
        );
}
