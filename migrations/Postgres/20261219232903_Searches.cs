using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace SpdBench.Migrations.Postgres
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
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<int>(
                name: "runs_to_come",
                table: "sweeps",
                type: "integer",
                nullable: false,
                defaultValue: 0);

            migrationBuilder.AddColumn<string>(
                name: "search_id",
                table: "sweep_runs",
                type: "text",
                nullable: true,
                collation: "C");

            migrationBuilder.AddColumn<int>(
                name: "trial",
                table: "sweep_runs",
                type: "integer",
                nullable: true);

            migrationBuilder.AddColumn<bool>(
                name: "waiting",
                table: "sweep_runs",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "keeps_checkpoint",
                table: "runs",
                type: "boolean",
                nullable: false,
                defaultValue: false);

            migrationBuilder.CreateTable(
                name: "searches",
                columns: table => new
                {
                    id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    sweep_id = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    number = table.Column<int>(type: "integer", nullable: false),
                    plan = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    report = table.Column<string>(type: "text", nullable: false, collation: "C"),
                    decided = table.Column<bool>(type: "boolean", nullable: false),
                    runs_to_come = table.Column<int>(type: "integer", nullable: false),
                    changes = table.Column<long>(type: "bigint", nullable: false),
                    changes_seen = table.Column<long>(type: "bigint", nullable: false),
                    revision = table.Column<long>(type: "bigint", nullable: false)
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
