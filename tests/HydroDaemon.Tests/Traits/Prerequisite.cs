namespace HydroDaemon.Tests.Traits;

/// <summary>What a test may need beyond the checkout and the .NET SDK.</summary>
internal enum Prerequisite
{
    /// <summary>The real data in the folder that HYDRODAEMON_SHARED names.</summary>
    SharedData,
    Postgres,
    RabbitMq,
    Chromium,
    Nginx,
    PgBouncer,

    /// <summary>The Python client of RabbitMQ, which the example scheduler uses.</summary>
    Pika,
    Curl,

    /// <summary>The library that shows one process another time than the machine's.</summary>
    FakeTime,

    /// <summary>The program openapi-spec-validator.</summary>
    OpenApiValidator,
}
