using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace SpdBench.Migrations.Sqlite
{
    /// <inheritdoc />
    public partial class Searches : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<int>(
                name: "open_searches",
                table: "sweeps",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "runs_to_come",
                table: "sweeps",
                type: "INTEGER",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "search_id",
                table: "sweep_runs",
                type: "TEXT",
                nullable: true);

            migrationBuilder.AddColumn<int>(
                name: "trial",
                table: "sweep_runs",
                type: "INTEGER",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "waiting",
                table: "sweep_runs",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "keeps_checkpoint",
                table: "runs",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.CreateTable(
                name: "searches",
                columns: table => new
                {
                    id = table.Column<string>(type: "TEXT", nullable: false),
                    sweep_id = table.Column<string>(type: "TEXT", nullable: false),
                    number = table.Column<int>(type: "INTEGER", nullable: false),
                    plan = table.Column<string>(type: "TEXT", nullable: false),
                    report = table.Column<string>(type: "TEXT", nullable: false),
                    decided = table.Column<bool>(type: "INTEGER", nullable: false),
                    runs_to_come = table.Column<int>(type: "INTEGER", nullable: false),
                    changes = table.Column<long>(type: "INTEGER", nullable: false),
                    changes_seen = table.Column<long>(type: "INTEGER", nullable: false),
                    revision = table.Column<long>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_searches", x => x.id);
                });

            migrationBuilder.CreateIndex(
                name: "ix_sweep_runs_search_id",
                table: "sweep_runs",
                column: "search_id",
                filter: "search_id IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_searches_decided",
                table: "searches",
                column: "decided");

            migrationBuilder.CreateIndex(
                name: "ix_searches_sweep_id",
                table: "searches",
                column: "sweep_id");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "searches");

            migrationBuilder.DropIndex(
                name: "ix_sweep_runs_search_id",
                table: "sweep_runs");

            migrationBuilder.DropColumn(
                name: "open_searches",
                table: "sweeps");

            migrationBuilder.DropColumn(
                name: "runs_to_come",
                table: "sweeps");

            migrationBuilder.DropColumn(
                name: "search_id",
                table: "sweep_runs");

            migrationBuilder.DropColumn(
                name: "trial",
                table: "sweep_runs");

            migrationBuilder.DropColumn(
                name: "waiting",
                table: "sweep_runs");

            migrationBuilder.DropColumn(
                name: "keeps_checkpoint",
                table: "runs");
        }
    }
}
