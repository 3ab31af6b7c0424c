using System.CommandLine;
using System.Net;
using SpdBench.Cli.Hosting;
using SpdBench.Cli.Terminal;
using SpdBench.Contracts;
using SpdBench.Dashboard.Security;
using SpdBench.Inputs;
using SpdBench.Silo.Hosting;
using SpdBench.Silo.Scheduling;
using SpdBench.Storage;
using SpdBench.Storage.Files;
using SpdBench.Worker;

namespace SpdBench.Cli.Commands;

internal static class ServeCommand
{
    private const int UsualWebPort = 5080;

    private static readonly Option<string> Urls = new("--urls")
    {
        Description = $"Where to serve the dashboard and API; several are separated by ';' [default: http://127.0.0.1:{UsualWebPort}].",
        HelpName = "URL",
    };
    private static readonly Option<bool> Auth = new("--auth") { Description = "Ask callers for a token. Needed off loopback." };
    private static readonly Option<string> AllowedHosts = new("--allowed-hosts")
    {
        Description = "The names that callers use for this server, separated by commas.",
        HelpName = "NAMES",
    };
    private static readonly Option<int?> RateLimit = Options.Number(
        "--rate-limit", "Requests a second from one address [default: 200].", 1, 1_000_000);
    private static readonly Option<string> Address = new("--address")
    {
        Description = "The address or name to listen on for workers and other servers [default: 127.0.0.1].",
        HelpName = "HOST",
    };
    private static readonly Option<string> Advertise = new("--advertise")
    {
        Description = "The address or name that they reach this server at, if that is another [default: --address].",
        HelpName = "HOST",
    };
    private static readonly Option<string> Files = new("--files")
    {
        Description = "Where data sets, checkpoints and large results are kept, for all servers of this database "
            + "[default: as last given; else in PostgreSQL, or on SQLite in the home].",
        HelpName = "FOLDER|s3://BUCKET/PREFIX",
    };
    private static readonly Option<bool> NewStore =
        new("--new-store") { Description = "With --files: the former store is gone for good, so start an empty one." };
    private static readonly Option<int?> SiloPort = Options.Number(
        "--silo-port", $"The port for other servers [default: {Cluster.DefaultSiloPort}, or a free one].", 0, IPEndPoint.MaxPort);
    private static readonly Option<int?> GatewayPort = Options.Number(
        "--gateway-port", $"The port for workers [default: {Cluster.DefaultGatewayPort}, or a free one].", 0, IPEndPoint.MaxPort);
    private static readonly Option<int?> LeaseSeconds = Options.Number(
        "--lease-seconds", "How long a worker may be silent before its runs are queued again [default: 20].", 6, 3600);
    private static readonly WorkerOptions Worker = new(leastSlots: 0);

    public static Command Create() => Worker
        .AddTo(new Command("serve", "Run the scheduler, the API and the dashboard, with local worker slots.")
        {
            Urls, Options.Database, Files, NewStore, Auth, AllowedHosts, RateLimit, Address, Advertise, SiloPort, GatewayPort,
            Options.Certificates, LeaseSeconds, Options.LogFormat,
        })
        .Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var home = args.HomeOf();
        var access = ReadAccess(args);
        using var database = home.OpenDatabase(args.DatabaseOf());
        var settings = await StoreKeys.HideAsync(Worker.Read(args), args.GetValue(Files), home, database);
        using var turn = HomeLock.TryTake(home);
        if (turn is null && !database.IsPostgres)
        {
            throw new InputException(
                $"another server or run is using the home {home.Folder}. Stop it, or give this one its own with --home.");
        }

        var silo = ReadSilo(args);
        using var worker = settings.Slots == 0 ? null
            : new WorkerNode(
                settings with { Id = turn is null ? settings.Id : HomeLock.WorkerId(home), LocalData = home.Data },
                TimeProvider.System);
        await using var server = Server.Build(home, database, access, silo, worker, args.GetValue(Options.LogFormat));
        await database.MigrateAsync(cancellation);
        await OpenFilesAsync(server.Services.GetRequiredService<StoreChoice>(), args, database, cancellation);
        try
        {
            await server.StartAsync(cancellation);
        }
        catch (InvalidOperationException error) when (error.Source?.StartsWith(
            "Microsoft.AspNetCore.Server.Kestrel", StringComparison.Ordinal) == true)
        {
            throw new InputException(
                $"cannot serve {string.Join(";", access.Urls)}: {error.Message.Split('\n')[0]}", inner: error);
        }

        if (access.RequireTokens
            && (await server.Services.GetRequiredService<TokenStore>().ListAsync(cancellation)).All(token => token.RevokedAt is not null))
        {
            Output.Warn("nobody can sign in yet. Make a token with 'spdbench tokens create NAME --role admin'.");
        }

        if (access.RequireTokens && silo.Certificates is null)
        {
            Output.Warn("any user of this machine can still join as a worker, and so read the data. Pass --certificates to prevent that.");
        }

        var url = new UriBuilder(server.Urls.First());
        url.Host = url.Host is "0.0.0.0" or "[::]" ? "localhost" : url.Host;
        turn?.Announce(new RunningServer(url.ToString(), database.IsPostgres));
        Output.Line($"Dashboard: {url}");
        var gateway = args.GetValue(Advertise) is { } name && !IPAddress.TryParse(name, out _)
            ? $"{name}:{silo.GatewayPort}"
            : new IPEndPoint(silo.Advertised ?? silo.Address, silo.GatewayPort).ToString();
        Output.Line($"Workers join with: spdbench worker --gateway {gateway}");
        return await server.StayAsync(cancellation);
    }

    /// <summary>A store that is known and merely away must not keep a server from starting.</summary>
    private static async Task OpenFilesAsync(
        StoreChoice choice, ParseResult args, Database database, CancellationToken cancellation)
    {
        var given = args.GetValue(Files);
        if (given is null && args.GetValue(NewStore))
        {
            throw new InputException("--new-store needs --files, to say where.");
        }

        var known = await choice.LocationAsync(cancellation);
        try
        {
            var notes = given is null ? [] : await choice.ChooseAsync(given, args.GetValue(NewStore), cancellation);
            notes.ForEach(Output.Warn);
            await choice.VerifyAsync(cancellation);
        }
        catch (IOException error) when (known is not null && (given is null || given.TrimEnd('/') == known))
        {
            Output.Warn($"{error.Message} Runs that need files wait until it is back.");
        }

        if ((known ?? given) is null && database.IsPostgres)
        {
            Output.Warn("data sets and checkpoints are kept in PostgreSQL, which suits small ones only. See --files.");
        }
    }

    private static AccessSettings ReadAccess(ParseResult args)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var access = new AccessSettings
        {
            Urls = args.GetValue(Urls)?.Split(';', Tidy) is [_, ..] urls
                ? urls
                : [$"http://127.0.0.1:{Ports.Choose(IPAddress.Loopback, null, UsualWebPort)}"],
            RequireTokens = args.GetValue(Auth),
            AllowedHosts = args.GetValue(AllowedHosts)?.Split(',', Tidy) ?? [],
        };
        access.Validate();
        return access with { RequestsPerSecond = args.GetValue(RateLimit) ?? access.RequestsPerSecond };
    }

    private static SiloSettings ReadSilo(ParseResult args)
    {
        var advertised = args.GetValue(Advertise) is { } name ? Ports.Resolve(name) : null;
        var address = args.GetValue(Address) is { } host
            ? Ports.Wildcard(host) ?? Ports.Resolve(host)
            : IPAddress.Loopback;
        if (advertised is null && Ports.Wildcard(address.ToString()) is not null)
        {
            throw new InputException(
                $"'{address}' is not an address that others can connect to. "
                + "Give this machine's own address or name with --advertise.");
        }

        if (advertised is not null && !IPAddress.IsLoopback(advertised) && args.GetValue(Address) is null)
        {
            Output.Warn(
                "this server listens on loopback only. Unless a tunnel leads here, pass --address 0.0.0.0 too.");
        }

        var certificates = args.GetValue(Options.Certificates) is { } folder
            ? ClusterCertificates.Load(folder, ClusterCertificates.ServerName)
            : null;
        SiloSettings.RequireTlsOffLoopback(address, certificates);
        return new SiloSettings
        {
            Address = address,
            Advertised = advertised,
            SiloPort = Ports.Choose(address, args.GetValue(SiloPort), Cluster.DefaultSiloPort),
            GatewayPort = Ports.Choose(address, args.GetValue(GatewayPort), Cluster.DefaultGatewayPort),
            Certificates = certificates,
            Scheduler = args.GetValue(LeaseSeconds) is { } seconds
                ? new SchedulerOptions { LeaseTimeout = TimeSpan.FromSeconds(seconds) }
                : new(),
        };
    }
}
