using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace SpdBench.Storage.Model;

public sealed class BenchContext(DbContextOptions<BenchContext> options) : DbContext(options)
{
    public DbSet<SweepEntity> Sweeps => Set<SweepEntity>();

    public DbSet<SweepTextEntity> SweepTexts => Set<SweepTextEntity>();

    public DbSet<SweepRunEntity> SweepRuns => Set<SweepRunEntity>();

    public DbSet<SearchEntity> Searches => Set<SearchEntity>();

    public DbSet<RunEntity> Runs => Set<RunEntity>();

    public DbSet<JobEntity> Jobs => Set<JobEntity>();

    public DbSet<AttemptEntity> Attempts => Set<AttemptEntity>();

    public DbSet<RunDetailEntity> RunDetails => Set<RunDetailEntity>();

    public DbSet<DatasetEntity> Datasets => Set<DatasetEntity>();

    public DbSet<ChunkEntity> Chunks => Set<ChunkEntity>();

    public DbSet<FileEntity> Files => Set<FileEntity>();

    public DbSet<SettingEntity> Settings => Set<SettingEntity>();

    public DbSet<PaperEntity> Papers => Set<PaperEntity>();

    public DbSet<TokenEntity> Tokens => Set<TokenEntity>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder)
    {
        if (Database.IsNpgsql())
        {
            // Byte order: the same sorting as SQLite's, and much faster keys than a locale gives.
            configurationBuilder.Properties<string>().UseCollation("C");
        }
        else
        {
            configurationBuilder.Properties<DateTime>().HaveConversion<UtcConverter>();
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var sweeps = modelBuilder.Entity<SweepEntity>();
        sweeps.HasIndex(sweep => sweep.IdempotencyKey).IsUnique();
        sweeps.HasIndex(sweep => sweep.CreatedAt);

        modelBuilder.Entity<SweepTextEntity>().HasKey(text => text.SweepId);

        // The two partial indexes are the queue and the leases: they stay small however many runs have finished.
        var entries = modelBuilder.Entity<SweepRunEntity>();
        entries.HasKey(entry => new { entry.SweepId, entry.Position });
        entries.HasIndex(entry => new { entry.SweepId, entry.Position }, "queue")
            .HasDatabaseName("ix_sweep_runs_queue")
            .HasFilter("state = 0");
        entries.HasOne(entry => entry.Run).WithMany().OnDelete(DeleteBehavior.Restrict);
        modelBuilder.Entity<RunEntity>().HasIndex(run => run.WorkerId).HasFilter("worker_id IS NOT NULL");

        entries.HasIndex(entry => entry.SearchId).HasFilter("search_id IS NOT NULL");
        modelBuilder.Entity<SearchEntity>().HasIndex(search => search.SweepId);
        modelBuilder.Entity<SearchEntity>().HasIndex(search => search.Decided);

        modelBuilder.Entity<AttemptEntity>().HasKey(attempt => new { attempt.RunId, attempt.Number });
        modelBuilder.Entity<RunDetailEntity>().HasKey(detail => new { detail.RunId, detail.Attempt });
        modelBuilder.Entity<DatasetEntity>().HasKey(dataset => new { dataset.Hash, dataset.Name });
        modelBuilder.Entity<ChunkEntity>().HasKey(chunk => new { chunk.Owner, chunk.Hash, chunk.Index });
        modelBuilder.Entity<TokenEntity>().HasIndex(token => token.Hash).IsUnique();
        modelBuilder.Entity<SettingEntity>().HasKey(setting => setting.Key);

        // Files are found, and found to be unused, by their hash.
        modelBuilder.Entity<FileEntity>().HasKey(file => file.Hash);
        modelBuilder.Entity<ChunkEntity>().HasIndex(chunk => new { chunk.Hash, chunk.Index });
        modelBuilder.Entity<RunEntity>().HasIndex(run => run.Checkpoint).HasFilter("checkpoint IS NOT NULL");
        modelBuilder.Entity<RunDetailEntity>().HasIndex(detail => detail.File).HasFilter("file IS NOT NULL");
    }

    /// <summary>SQLite keeps no time zone.</summary>
    private sealed class UtcConverter()
        : ValueConverter<DateTime, DateTime>(time => time, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
}
