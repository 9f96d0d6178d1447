using HydroDaemon.Tests.Rigs;
using Xunit.Sdk;

namespace HydroDaemon.Tests.Traits;

/// <summary>Finds out which prerequisites a test has declared, and which this machine has.</summary>
internal static class Prerequisites
{
    public static string? SharedDataFolder => Environment.GetEnvironmentVariable("HYDRODAEMON_SHARED");

    /// <summary>Fails the running test unless it has declared the prerequisite.</summary>
    /// <remarks>It fails even where the prerequisite is present, so that the author of a test sees the mistake.</remarks>
    public static void AssertDeclared(Prerequisite prerequisite)
    {
        var test = TestContext.Current.Test;
        var isDeclared = test is not null && DeclaredBy(test).Contains(prerequisite);
        Assert.True(isDeclared, $"Mark this test with [Needs(Prerequisite.{prerequisite})].");
    }

    public static IEnumerable<Prerequisite> DeclaredBy(ITest test)
    {
        var names = test.Traits.GetValueOrDefault(NeedsAttribute.TraitName) ?? [];
        return names.Select(Enum.Parse<Prerequisite>);
    }

    public static bool IsPresent(Prerequisite prerequisite) =>
        prerequisite switch
        {
            Prerequisite.SharedData => !string.IsNullOrEmpty(SharedDataFolder),
            Prerequisite.Postgres => PostgresServer.IsInstalled,
            Prerequisite.RabbitMq => RabbitServer.IsInstalled,
            Prerequisite.Chromium => Shell.FindProgram("chromium") is not null,
            Prerequisite.Nginx => Nginx.IsInstalled,
            Prerequisite.PgBouncer => PgBouncer.IsInstalled,
            Prerequisite.Pika => Directory.Exists("/usr/lib/python3/dist-packages/pika"),
            Prerequisite.FakeTime => ProcessClock.Library is not null,
            Prerequisite.Curl => Shell.FindProgram("curl") is not null,
            Prerequisite.OpenApiValidator => Shell.FindProgram("openapi-spec-validator") is not null,
            _ => throw new ArgumentOutOfRangeException(nameof(prerequisite)),
        };

    public static string Describe(Prerequisite prerequisite) =>
        prerequisite switch
        {
            Prerequisite.SharedData => "the real data: set HYDRODAEMON_SHARED",
            Prerequisite.Postgres => "the package postgresql",
            Prerequisite.RabbitMq => "the package rabbitmq-server",
            Prerequisite.Chromium => "the package chromium",
            Prerequisite.Nginx => "the package nginx",
            Prerequisite.PgBouncer => "the package pgbouncer",
            Prerequisite.Pika => "the package python3-pika",
            Prerequisite.FakeTime => "the package libfaketime",
            Prerequisite.Curl => "the package curl",
            Prerequisite.OpenApiValidator => "openapi-spec-validator, from conda-forge or PyPI",
            _ => throw new ArgumentOutOfRangeException(nameof(prerequisite)),
        };
}
