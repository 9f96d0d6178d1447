using HydroDaemon.Planning;
using HydroDaemon.Service.Projection;
using HydroDaemon.Service.Storage.Databases;
using Npgsql;

namespace HydroDaemon.Tests.Storage;

public class PostgresSettingsTests
{
    [Fact]
    public void A_URL_is_unescaped_and_its_parameters_have_the_names_of_libpq()
    {
        var settings = PostgresSettings.Parse(
            "postgres://me:p%40ss@127.0.0.1/hydro?sslmode=verify-full&connect_timeout=9"
        );

        Assert.Equal("me", settings.Username);
        Assert.Equal("p@ss", settings.Password);
        Assert.Equal("hydro", settings.Database);
        Assert.Equal(5432, settings.Port);
        Assert.Equal(SslMode.VerifyFull, settings.SslMode);
        Assert.Equal(9, settings.Timeout);
    }

    [Fact]
    public void An_unknown_parameter_of_a_URL_is_named_but_not_its_value()
    {
        var error = Assert.Throws<InputException>(() =>
            PostgresSettings.Parse("postgres://me@127.0.0.1/site?pasword=secret")
        );

        Assert.Contains("'pasword'", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Theory]
    [InlineData("secret")]
    [InlineData("Database=hydro;Password=secret")]
    [InlineData("Host=127.0.0.1;Pasword=secret")]
    public void An_unreadable_connection_is_refused_without_being_repeated(string connection)
    {
        var error = Assert.Throws<InputException>(() => PostgresSettings.Parse(connection));

        Assert.StartsWith("--postgres is neither", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }
}
