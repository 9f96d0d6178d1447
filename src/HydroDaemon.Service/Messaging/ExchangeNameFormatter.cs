using MassTransit;

namespace HydroDaemon.Service.Messaging;

/// <summary>Names the exchanges that MassTransit declares for types.</summary>
/// <remarks>
/// For a contract, MassTransit would also declare an exchange for each base type. The bus is therefore told of a
/// placeholder type, which has no base types and takes the name of its contract's exchange.
/// </remarks>
internal sealed class ExchangeNameFormatter : IEntityNameFormatter
{
    public static Type CreatePlaceholder(Type contract) => typeof(Placeholder<>).MakeGenericType(contract);

    public string FormatEntityName<T>()
    {
        var type = typeof(T);
        var isPlaceholder = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Placeholder<>);
        if (!isPlaceholder)
        {
            return $"hydrodaemon.{type.Name}";
        }

        var contract = type.GenericTypeArguments[0];
        return MessageTypes.GetExchangeName(MessageTypes.GetName(contract));
    }

    internal sealed record Placeholder<TContract>;
}
