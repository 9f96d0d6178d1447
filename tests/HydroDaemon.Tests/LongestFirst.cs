using HydroDaemon.Tests.Commands;
using HydroDaemon.Tests.Servers;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(HydroDaemon.Tests.LongestFirst))]

namespace HydroDaemon.Tests;

/// <summary>Starts the two longest collections first, so that the run does not end waiting for them.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(
        IReadOnlyCollection<TTestCollection> testCollections
    )
        where TTestCollection : ITestCollection =>
        [
            .. testCollections
                .OrderByDescending(one => IsLong(one.TestCollectionDisplayName))
                .ThenBy(one => one.TestCollectionDisplayName),
        ];

    private static bool IsLong(string name) =>
        name == nameof(PrivateServers) || name.Contains(nameof(ReplayTests), StringComparison.Ordinal);
}
