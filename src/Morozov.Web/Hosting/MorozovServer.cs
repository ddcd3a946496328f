using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Morozov.Cluster;
using Morozov.Reports.Plots;
using Morozov.Storage;
using Morozov.Storage.Catalog;
using Morozov.Studies.Catalog;
using Morozov.Web.Api;
using Morozov.Web.Security;
using Morozov.Web.Wire;
using OpenTelemetry.Metrics;
using Orleans.Dashboard;

namespace Morozov.Web.Hosting;

/// <summary>A long-lived silo with the API, the dashboards and the metrics.</summary>
public static class MorozovServer
{
    internal const string OrleansPath = "/orleans";

    private static readonly TimeSpan RequestDrainTime = TimeSpan.FromSeconds(5);

    /// <summary>Serves until <paramref name="stop"/>, then drains.</summary>
    /// <param name="onReady">Told the bound addresses when the server first answers.</param>
    public static Task RunAsync(
        Database database, SiloSettings silo, WebSettings web, Action<IReadOnlyList<ListenAddress>> onReady, CancellationToken stop)
    {
        // A silo that the cluster evicts is built again, and must come back on the ports that port 0 gave it.
        IReadOnlyList<ListenAddress>? bound = null;
        return SiloSupervisor.RunAsync(Build, stop);

        IHost Build()
        {
            var addresses = bound ?? web.Addresses;
            var app = CreateBuilder(database, silo, web, addresses).Build();
            AddPipeline(app, web.BasePath);
            if (bound is null)
            {
                app.Lifetime.ApplicationStarted.Register(() =>
                {
                    bound = [.. addresses.Zip(app.Urls, (address, url) => address with { Port = new Uri(url).Port })];
                    onReady(bound);
                });
            }

            return app;
        }
    }

    private static WebApplicationBuilder CreateBuilder(
        Database database, SiloSettings silo, WebSettings web, IReadOnlyList<ListenAddress> addresses)
    {
        // The empty builder reads no settings file and no ASPNETCORE_ variable, any of which could add an address that was never checked.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => Listen(kestrel, web, addresses));

        builder.AddMorozovSilo(database, silo);
        builder.Services.AddOrleansDashboard();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddPrometheusExporter());
        builder.Services
            .AddSingleton(web).AddSingleton<TokenAttempts>().AddSingleton<IStudyCatalog>(new PostgresCatalog(database))
            .AddSingleton<Recomputation, SiloRecomputation>()
            .AddRouting().AddOpenApi(OpenApiSetup.Configure)
            .ConfigureHttpJsonOptions(json => WireJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .AddRequestLimits();
        return builder;
    }

    private static void Listen(KestrelServerOptions kestrel, WebSettings web, IReadOnlyList<ListenAddress> addresses)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = RequestLimits.BodyBytes;
        foreach (var address in addresses)
        {
            if (address.Interface is null)
                kestrel.ListenAnyIP(address.Port, Secure);
            else
                kestrel.Listen(address.Interface, address.Port, Secure);

            void Secure(ListenOptions listener)
            {
                if (address.IsHttps && web.Certificates is { } chain)
                    listener.UseHttps(https => (https.ServerCertificate, https.ServerCertificateChain) = (chain[0], chain));
            }
        }
    }

    private static void AddPipeline(WebApplication app, PathString basePath)
    {
        // Some proxies pass the base path on, and some strip it. Links need it either way.
        app.Use((context, next) =>
        {
            if (context.Request.Path.StartsWithSegments(basePath, out var rest) && basePath.HasValue && !rest.HasValue)
                return Results.Redirect($"{basePath}/").ExecuteAsync(context);
            (context.Request.PathBase, context.Request.Path) = (basePath, rest.HasValue ? rest : context.Request.Path);
            return next(context);
        });
        CutOffRequestsWhenDraining(app);
        app.UseMiddleware<ProblemMiddleware>();
        app.UseMiddleware<BrowserGuard>();
        app.UseRouting();
        app.UseMiddleware<TokenGuard>();
        app.Use(KnownParameters.CheckAsync);
        app.UseRateLimiter();
        app.Use(Parameters.ResolveStudyName);

        app.MapApi();
        app.MapProbes();
        app.MapSignIn();
        app.MapDashboard();
        app.MapOpenApi();
        app.MapPrometheusScrapingEndpoint();
        app.MapGroup("").ExcludeFromDescription().MapOrleansDashboard(OrleansPath);
    }

    // The web server stops before the silo does, so a slow download would use up the time that the silo has to drain.
    private static void CutOffRequestsWhenDraining(WebApplication app)
    {
        var overdue = new CancellationTokenSource();
        app.Lifetime.ApplicationStopping.Register(() => overdue.CancelAfter(RequestDrainTime));
        app.Use(async (context, next) =>
        {
            await using var registration = overdue.Token.Register(context.Abort);
            await next(context);
        });
    }
}
