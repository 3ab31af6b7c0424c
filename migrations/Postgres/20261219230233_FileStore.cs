using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace SpdBench.Migrations.Postgres
{
    /// <inheritdoc />
    public partial class FileStore : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "file",
                table: "run_details",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.CreateTable(
                name: "files",
                columns: table => new
                {
                    hash = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    bytes = table.Column<long>(type: "bigint", nullable: false),
                    held_until = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    deleting_since = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_files", x => x.hash);
                });

            migrationBuilder.CreateTable(
                name: "settings",
                columns: table => new
                {
                    key = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    value = table.Column<string>(type: "text", nullable: false, collation: "C")
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_settings", x => x.key);
                });

            migrationBuilder.CreateIndex(
                name: "ix_runs_checkpoint",
                table: "runs",
                column: "checkpoint",
                filter: "checkpoint IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_run_details_file",
                table: "run_details",
                column: "file",
                filter: "file IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_chunks_hash_index",
                table: "chunks",
                columns: new[] { "hash", "index" });

            // The files that are stored already: data sets, and checkpoints whether or not a run still has them.
            migrationBuilder.Sql("""
                INSERT INTO files (hash, bytes)
                SELECT hash, max(bytes) FROM (
                    SELECT hash, bytes FROM datasets
                    UNION ALL
                    SELECT hash, sum(length(bytes)) FROM chunks GROUP BY owner, hash) AS known
                GROUP BY hash;
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "files");

            migrationBuilder.DropTable(
                name: "settings");

            migrationBuilder.DropIndex(
                name: "ix_runs_checkpoint",
                table: "runs");

            migrationBuilder.DropIndex(
                name: "ix_run_details_file",
                table: "run_details");

            migrationBuilder.DropIndex(
                name: "ix_chunks_hash_index",
                table: "chunks");

            migrationBuilder.DropColumn(
                name: "file",
                table: "run_details");
        }
    }
}
