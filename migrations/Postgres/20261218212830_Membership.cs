using Microsoft.EntityFrameworkCore.Migrations;

namespace SpdBench.Migrations.Postgres;

/// <summary>
/// What Orleans's ADO.NET clustering needs. It ships no SQL: it reads its queries by key from OrleansQuery, passes
/// parameters by these names, and reads the result columns by name (see its DbStoredQueries and RelationalOrleansQueries).
/// </summary>
public partial class Membership : Migration
{
    private const string IsSilo = "cluster = @DeploymentId AND address = @Address AND port = @Port AND generation = @Generation";

    // An empty cluster must still give one row, with the version and nulls.
    private const string SelectMembers = """
        SELECT version, address, port, generation, silo_name AS SiloName, host_name AS HostName, status, proxy_port AS ProxyPort,
               suspect_times AS SuspectTimes, started_at AS StartTime, alive_at AS IAmAliveTime
        FROM silo_versions LEFT JOIN silos ON cluster = name
        """;

    // A change counts only if it also moves the cluster's version on from the one that its writer read.
    private const string NextVersion = "UPDATE silo_versions SET version = version + 1 WHERE name = @DeploymentId AND version = @Version";

    private static readonly (string Key, string Sql)[] Queries =
    [
        ("GatewaysQueryKey", "SELECT address, proxy_port AS ProxyPort, generation FROM silos WHERE cluster = @DeploymentId AND status = @Status AND proxy_port > 0"),
        ("MembershipReadAllKey", $"{SelectMembers} WHERE name = @DeploymentId"),
        ("MembershipReadRowKey", $"{SelectMembers} AND {IsSilo} WHERE name = @DeploymentId"),
        ("InsertMembershipVersionKey", "WITH added AS (INSERT INTO silo_versions VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1) SELECT EXISTS (SELECT FROM added)"),
        ("InsertMembershipKey", $"""
            WITH moved AS ({NextVersion} AND NOT EXISTS (SELECT FROM silos WHERE {IsSilo}) RETURNING 1),
                 added AS (INSERT INTO silos SELECT @DeploymentId, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime FROM moved RETURNING 1)
            SELECT EXISTS (SELECT FROM added)
            """),
        ("UpdateMembershipKey", $"""
            WITH moved AS ({NextVersion} AND EXISTS (SELECT FROM silos WHERE {IsSilo}) RETURNING 1),
                 changed AS (UPDATE silos SET status = @Status, suspect_times = @SuspectTimes, alive_at = GREATEST(alive_at, @IAmAliveTime) FROM moved WHERE {IsSilo} RETURNING 1)
            SELECT EXISTS (SELECT FROM changed)
            """),
        ("UpdateIAmAlivetimeKey", $"UPDATE silos SET alive_at = GREATEST(alive_at, @IAmAliveTime) WHERE {IsSilo}"),
        ("DeleteMembershipTableEntriesKey", "WITH members AS (DELETE FROM silos WHERE cluster = @DeploymentId) DELETE FROM silo_versions WHERE name = @DeploymentId"),

        // 3 is SiloStatus.Active.
        ("CleanupDefunctSiloEntriesKey", "DELETE FROM silos WHERE cluster = @DeploymentId AND status <> 3 AND alive_at < @IAmAliveTime"),
    ];

    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.Sql("""
            CREATE TABLE silo_versions (name text PRIMARY KEY, version integer NOT NULL);
            CREATE TABLE silos (
                cluster text NOT NULL,
                address text NOT NULL,
                port integer NOT NULL,
                generation integer NOT NULL,
                silo_name text NOT NULL,
                host_name text NOT NULL,
                status integer NOT NULL,
                proxy_port integer NOT NULL,
                suspect_times text,
                started_at timestamptz NOT NULL,
                alive_at timestamptz NOT NULL,
                PRIMARY KEY (cluster, address, port, generation));
            CREATE TABLE orleansquery (querykey text PRIMARY KEY, querytext text NOT NULL);
            """);
        foreach (var (key, sql) in Queries)
        {
            migrationBuilder.InsertData("orleansquery", ["querykey", "querytext"], ["text", "text"], new object[] { key, sql });
        }
    }

    protected override void Down(MigrationBuilder migrationBuilder) => migrationBuilder.Sql("DROP TABLE orleansquery, silos, silo_versions");
}
