using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RobustScreening.Infrastructure.Database.Migrations
{
    /// <inheritdoc />
    public partial class Format3 : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "holder",
                table: "shards",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "place",
                table: "shards",
                type: "double precision",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "name",
                table: "sample_measures",
                type: "text",
                nullable: false,
                defaultValue: "samples");

            migrationBuilder.AlterColumn<Guid>(
                name: "dataset_id",
                table: "jobs",
                type: "uuid",
                nullable: true,
                oldClrType: typeof(Guid),
                oldType: "uuid");

            migrationBuilder.AddColumn<string>(
                name: "combination_request",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<Guid>(
                name: "enriched_id",
                table: "jobs",
                type: "uuid",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "enrichment_request",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "follow_up",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "matches",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<Guid>(
                name: "sets_id",
                table: "jobs",
                type: "uuid",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "studies",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "summary",
                table: "jobs",
                type: "text",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "work_seconds",
                table: "jobs",
                type: "double precision",
                nullable: false,
                defaultValue: 0.0);

            migrationBuilder.CreateTable(
                name: "dataset_names",
                columns: table => new
                {
                    workspace = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    last_version = table.Column<int>(type: "integer", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_dataset_names", x => new { x.workspace, x.name });
                });

            migrationBuilder.CreateTable(
                name: "job_inputs",
                columns: table => new
                {
                    job_id = table.Column<Guid>(type: "uuid", nullable: false),
                    input_id = table.Column<Guid>(type: "uuid", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_job_inputs", x => new { x.job_id, x.input_id });
                    table.ForeignKey(
                        name: "fk_job_inputs_jobs_input_id",
                        column: x => x.input_id,
                        principalTable: "jobs",
                        principalColumn: "id");
                    table.ForeignKey(
                        name: "fk_job_inputs_jobs_job_id",
                        column: x => x.job_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "sample_checks",
                columns: table => new
                {
                    dataset_id = table.Column<Guid>(type: "uuid", nullable: false),
                    detected = table.Column<int[]>(type: "integer[]", nullable: false),
                    oddness = table.Column<double[]>(type: "double precision[]", nullable: true),
                    picture = table.Column<string>(type: "jsonb", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_sample_checks", x => x.dataset_id);
                    table.ForeignKey(
                        name: "fk_sample_checks_datasets_dataset_id",
                        column: x => x.dataset_id,
                        principalTable: "datasets",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "set_collections",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    workspace = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<int>(type: "integer", nullable: false),
                    sha256 = table.Column<string>(type: "text", nullable: false),
                    idempotency_key = table.Column<string>(type: "text", nullable: true),
                    format = table.Column<string>(type: "text", nullable: false),
                    sets = table.Column<int>(type: "integer", nullable: false),
                    members = table.Column<int>(type: "integer", nullable: false),
                    stored_bytes = table.Column<long>(type: "bigint", nullable: false),
                    warnings = table.Column<string>(type: "jsonb", nullable: false),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_set_collections", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "set_contents",
                columns: table => new
                {
                    collection_id = table.Column<Guid>(type: "uuid", nullable: false),
                    text = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_set_contents", x => x.collection_id);
                    table.ForeignKey(
                        name: "fk_set_contents_set_collections_collection_id",
                        column: x => x.collection_id,
                        principalTable: "set_collections",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_jobs_enriched_id",
                table: "jobs",
                column: "enriched_id");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_sets_id",
                table: "jobs",
                column: "sets_id");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_status",
                table: "jobs",
                column: "status",
                filter: "follow_up IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_job_inputs_input_id",
                table: "job_inputs",
                column: "input_id");

            migrationBuilder.CreateIndex(
                name: "ix_set_collections_workspace_id",
                table: "set_collections",
                columns: new[] { "workspace", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_set_collections_workspace_idempotency_key",
                table: "set_collections",
                columns: new[] { "workspace", "idempotency_key" },
                unique: true);

            migrationBuilder.AddForeignKey(
                name: "fk_jobs_set_collections_sets_id",
                table: "jobs",
                column: "sets_id",
                principalTable: "set_collections",
                principalColumn: "id");
        
            migrationBuilder.Sql("INSERT INTO dataset_names (workspace, name, last_version) SELECT workspace, name, max(version) FROM datasets GROUP BY 1, 2");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropForeignKey(
                name: "fk_jobs_set_collections_sets_id",
                table: "jobs");

            migrationBuilder.DropTable(
                name: "dataset_names");

            migrationBuilder.DropTable(
                name: "job_inputs");

            migrationBuilder.DropTable(
                name: "sample_checks");

            migrationBuilder.DropTable(
                name: "set_contents");

            migrationBuilder.DropTable(
                name: "set_collections");

            migrationBuilder.DropIndex(
                name: "ix_jobs_enriched_id",
                table: "jobs");

            migrationBuilder.DropIndex(
                name: "ix_jobs_sets_id",
                table: "jobs");

            migrationBuilder.DropIndex(
                name: "ix_jobs_status",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "holder",
                table: "shards");

            migrationBuilder.DropColumn(
                name: "place",
                table: "shards");

            migrationBuilder.DropColumn(
                name: "name",
                table: "sample_measures");

            migrationBuilder.DropColumn(
                name: "combination_request",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "enriched_id",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "enrichment_request",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "follow_up",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "matches",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "sets_id",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "studies",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "summary",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "work_seconds",
                table: "jobs");

            migrationBuilder.AlterColumn<Guid>(
                name: "dataset_id",
                table: "jobs",
                type: "uuid",
                nullable: false,
                defaultValue: new Guid("00000000-0000-0000-0000-000000000000"),
                oldClrType: typeof(Guid),
                oldType: "uuid",
                oldNullable: true);
        }
    }
}
