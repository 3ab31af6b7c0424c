using Microsoft.EntityFrameworkCore.Design;
using SpdBench.Storage;
using SpdBench.Storage.Model;

namespace SpdBench.Migrations.Sqlite;

internal sealed class DesignTimeFactory : IDesignTimeDbContextFactory<BenchContext>
{
    public BenchContext CreateDbContext(string[] args) => Database.Sqlite(":memory:").Open();
}
