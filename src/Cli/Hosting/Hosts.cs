using Microsoft.Extensions.Logging.Console;

namespace SpdBench.Cli.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>What the server's, the worker's and a local run's hosts have in common.</summary>
internal static class Hosts
{
    /// <summary>A host that reads no settings from the working folder, and leaves signals to the command.</summary>
    public static HostApplicationBuilder Plain() =>
        Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });

    /// <summary>Logs to standard error. Variables such as <c>Logging__LogLevel__Orleans</c> set levels.</summary>
    public static T WithLogs<T>(this T builder, LogFormat format, LogLevel level)
        where T : IHostApplicationBuilder
    {
        builder.Configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Logging:LogLevel:Default"] = "Warning",
            ["Logging:LogLevel:SpdBench"] = level.ToString(),
            ["Logging:LogLevel:SpdBench.Dashboard.Security"] = "Warning",
            ["Logging:LogLevel:Orleans"] = "Critical",
            ["Logging:LogLevel:Orleans.Runtime.MembershipService"] = level == LogLevel.Information ? "Error" : "Critical",
            ["Logging:LogLevel:Polly"] = "None",
            ["Logging:LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
            ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        }).AddEnvironmentVariables();
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
        builder.Services.Configure<ConsoleLoggerOptions>(options => options.LogToStandardErrorThreshold = LogLevel.Trace)
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(28))
            .AddSingleton<IHostLifetime, CommandLifetime>();
        if (format == LogFormat.Json)
        {
            builder.Logging.AddJsonConsole(options =>
            {
                options.TimestampFormat = "O";
                options.UseUtcTimestamp = true;
            });
        }
        else
        {
            builder.Logging.AddSimpleConsole(options =>
            {
                options.SingleLine = true;
                options.TimestampFormat = "yyyy-MM-dd HH:mm:ss ";
            });
        }

        return builder;
    }

    /// <summary>
    /// Waits until the command is interrupted, or the host stops by itself, as a silo does that the others have
    /// declared dead.
    /// </summary>
    public static async Task<int> StayAsync(this IHost host, CancellationToken cancellation)
    {
        await host.WaitForShutdownAsync(cancellation);
        return cancellation.IsCancellationRequested ? ExitCode.Done : ExitCode.Failed;
    }

    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
