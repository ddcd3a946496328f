using CsCheck;
using Morozov.Numerics;
using Morozov.Storage.Connecting;
using Npgsql;

namespace Morozov.Storage.Tests.Connecting;

public class ConnectionStringTests
{
    [Theory]
    [InlineData("postgres://ann:secret@db.example:6432/lab", "db.example", 6432, "ann", "secret", "lab")]
    [InlineData(" POSTGRESQL://ann@db.example/my%20lab\n", "db.example", 5432, "ann", null, "my lab")]
    [InlineData("postgres://ann:p%40ss%2F;w=d@[::1]:5433", "::1", 5433, "ann", "p@ss/;w=d", null)]
    [InlineData("postgres://ann:p@ss#1@db.example/lab", "db.example", 5432, "ann", "p@ss#1", "lab")]
    [InlineData("postgres:///lab?host=/run/postgresql&user=ann&port=5433&password=a%26b", "/run/postgresql", 5433, "ann", "a&b", "lab")]
    [InlineData("postgres://%2Frun%2Fpostgresql/lab", "/run/postgresql", 5432, null, null, "lab")]
    [InlineData("postgres://a.example:1,b.example:2/lab", "a.example:1,b.example:2", 5432, null, null, "lab")]
    [InlineData("Server=db.example;User Id=ann;Password='a;b';Database=lab", "db.example", 5432, "ann", "a;b", "lab")]
    public void Both_forms_are_read(string text, string host, int port, string? user, string? password, string? database)
    {
        var settings = ConnectionStrings.Parse(text);

        Assert.Equal(
            (host, port, user, password, database),
            (settings.Host, settings.Port, settings.Username, settings.Password, settings.Database));
    }

    [Fact]
    public void The_settings_of_libpq_are_understood_and_override_our_defaults()
    {
        var settings = ConnectionStrings.Parse(
            "postgres://db.example/lab?sslmode=verify-full&connect_timeout=3&application_name=x&channel_binding=require&gssencmode=prefer");

        Assert.Equal(
            (SslMode.VerifyFull, 3, "x", ChannelBinding.Require, GssEncryptionMode.Prefer),
            (settings.SslMode, settings.Timeout, settings.ApplicationName, settings.ChannelBinding, settings.GssEncryptionMode));
    }

    [Theory]
    [InlineData("hunter2")]
    [InlineData("mysql://ann:hunter2@db.example/lab")]
    [InlineData("postgres://ann:hunter2/x@db.example/lab")]
    [InlineData("postgres://ann:hunter2@db.example:99999/lab")]
    [InlineData("postgres://ann:hunter2@db.example:99999999999/lab")]
    [InlineData("postgres://ann:hunter2@db.example/lab?sslmode=perhaps")]
    [InlineData("postgres://ann:hunter2@db.example/lab?hunter2")]
    [InlineData("Host=db.example;Password=a;hunter2=b")]
    [InlineData("Host=db.example;Port=hunter2")]
    [InlineData("Host=db.example;Username=ann Password=hunter2")]
    [InlineData("Host=db.example;Database=lab,Password=hunter2")]
    [InlineData("Username=ann;Password=hunter2")]
    public void A_malformed_address_is_bad_input_and_is_not_repeated(string text)
    {
        var error = Assert.Throws<InputException>(() => ConnectionStrings.Parse(text));

        Assert.DoesNotContain("hunter2", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Any_login_survives_being_written_as_a_URL()
    {
        var text = Gen.String[Gen.Char["ab:/?#[]@%&=;'\" +é"], 1, 12];
        Gen.Select(text, text, text).Sample(
            (user, password, database) =>
            {
                var url = ConnectionStrings.ToUrl(
                    new() { Host = "::1", Port = 7, Username = user, Password = password, Database = database });
                var read = ConnectionStrings.Parse(url);
                Assert.Equal(("::1", 7, user, password, database), (read.Host, read.Port, read.Username, read.Password, read.Database));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 200);
    }
}
