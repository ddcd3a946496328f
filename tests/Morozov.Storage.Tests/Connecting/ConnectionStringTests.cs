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
    [InlineData("postgres://a.example,[::1]:2/lab", "a.example:5432,[::1]:2", 5432, null, null, "lab")]
    [InlineData(@"host=db.example port = 7 user=ann password='a \'b;' dbname=lab", "db.example", 7, "ann", "a 'b;", "lab")]
    [InlineData("Server=db.example;User Id=ann;Password='a;b';Database=lab", "db.example", 5432, "ann", "a;b", "lab")]
    public void Both_forms_are_read(string text, string host, int port, string? user, string? password, string? database)
    {
        var settings = ConnectionStrings.Parse(text, _ => null);

        Assert.Equal(
            (host, port, user, password, database),
            (settings.Host, settings.Port, settings.Username, settings.Password, settings.Database));
    }

    [Fact]
    public void The_settings_of_libpq_are_understood_and_override_our_defaults()
    {
        var settings = ConnectionStrings.Parse(
            "postgres://db.example/lab?sslrootcert=system&connect_timeout=3&application_name=x&channel_binding=require&gssencmode=prefer");

        Assert.Equal(
            (SslMode.VerifyFull, 3, "x", ChannelBinding.Require, GssEncryptionMode.Prefer),
            (settings.SslMode, settings.Timeout, settings.ApplicationName, settings.ChannelBinding, settings.GssEncryptionMode));
    }

    [Theory]
    [InlineData("postgres://", "env.example", 7, "lab", SslMode.Require)]
    [InlineData("Username=ann", "env.example", 7, "lab", SslMode.Require)]
    [InlineData("postgres://db.example/mine", "db.example", 7, "mine", SslMode.Require)]
    [InlineData("postgres://db.example:8?sslmode=disable", "db.example", 8, "lab", SslMode.Disable)]
    [InlineData("Host=db.example;Port=5432;SslMode=Prefer", "db.example", 5432, "lab", SslMode.Prefer)]
    public void The_variables_of_libpq_fill_in_what_the_address_leaves_out(string text, string host, int port, string name, SslMode mode)
    {
        var variables = new Dictionary<string, string>
        {
            ["PGHOST"] = "env.example",
            ["PGPORT"] = "7",
            ["PGDATABASE"] = "lab",
            ["PGSSLMODE"] = "require",
        };

        var settings = ConnectionStrings.Parse(text, variables.GetValueOrDefault);

        Assert.Equal((host, port, name, mode), (settings.Host, settings.Port, settings.Database, settings.SslMode));
    }

    [Theory]
    [InlineData("postgres://db.example/lab?client_encoding=LATIN1")]
    [InlineData("Host=db.example;Client Encoding=LATIN1;Encoding=latin1")]
    public void Text_always_travels_as_UTF8(string text)
    {
        var settings = ConnectionStrings.Parse(text);

        Assert.Equal(("UTF8", "UTF8"), (settings.ClientEncoding, settings.Encoding));
    }

    [Fact]
    public void An_Npgsql_string_trusts_the_systems_store_only_together_with_the_name()
    {
        var full = ConnectionStrings.Parse("Host=db.example;Username=ann;Database=lab;SSL Mode=VerifyFull", _ => null);

        Assert.Equal("postgresql://ann@db.example:5432/lab?sslmode=verify-full&sslrootcert=system", ConnectionStrings.ToUrl(full));
        Assert.Throws<InputException>(() => ConnectionStrings.Parse("Host=db.example;SSL Mode=VerifyCA", _ => null));
    }

    [Fact]
    public void The_usual_socket_is_localhost_in_the_password_file()
    {
        var file = Path.GetTempFileName();
        File.WriteAllText(file, "localhost:5432:*:ann:secret\n");
        var folder = Directory.Exists("/var/run/postgresql") ? "/var/run/postgresql" : "/tmp";

        var settings = ConnectionStrings.Parse($"host={folder} user=ann passfile='{file}'", _ => null);
        File.Delete(file);

        Assert.Equal("secret", settings.Password);
    }

    [Fact]
    public void A_service_comes_between_the_address_and_the_variables()
    {
        var file = Path.GetTempFileName();
        File.WriteAllText(file, "[other]\nport=1\n[lab]\r\n# ours\nhost=db.example\r\nport = 2\nuser=bob\n[last]\ndbname=wrong\n");
        var variables = new Dictionary<string, string> { ["PGSERVICEFILE"] = file, ["PGPORT"] = "3", ["PGDATABASE"] = "lab" };

        var settings = ConnectionStrings.Parse("service=lab user=ann", variables.GetValueOrDefault);
        var missing = Assert.Throws<InputException>(() => ConnectionStrings.Parse("service=absent", variables.GetValueOrDefault));
        File.Delete(file);

        Assert.Equal(("db.example", 2, "ann", "lab"), (settings.Host, settings.Port, settings.Username, settings.Database));
        Assert.Contains(file, missing.Message);
    }

    [Theory]
    [InlineData("", 10, 2)]
    [InlineData("keepalives=1&keepalives_idle=30&keepalives_interval=5", 30, 5)]
    [InlineData("keepalives=0&keepalives_idle=30", 0, 0)]
    [InlineData("host=/run/postgresql&keepalives=1", 0, 0)]
    public void Keepalives_are_on_unless_turned_off(string query, int idle, int interval)
    {
        var settings = ConnectionStrings.Parse($"postgres://db.example/lab?{query}");

        Assert.Equal((idle, interval), (settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval));
    }

    [Theory]
    [InlineData("keepalives_count=3", "", "keepalives_count in the database address is a setting of libpq")]
    [InlineData("target_session_attrs=hunter2", "", "target_session_attrs in the database address has a value")]
    [InlineData("", "PGSSLCRL", "PGSSLCRL is a setting of libpq")]
    [InlineData("", "PGSSLMODE", "PGSSLMODE has a value")]
    public void What_the_driver_cannot_do_is_named(string query, string variable, string words)
    {
        var error = Assert.Throws<InputException>(
            () => ConnectionStrings.Parse($"postgres://db.example/lab?{query}", name => name == variable ? "hunter2" : null));

        Assert.Contains(words, error.Message);
        Assert.DoesNotContain("hunter2", error.ToString());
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
