using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace RobustScreening.Infrastructure.Database.Migrations
{
    /// <inheritdoc />
    internal partial class Initial : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "api_keys",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    workspace = table.Column<string>(type: "text", nullable: false),
                    hash = table.Column<string>(type: "text", nullable: false),
                    is_operator = table.Column<bool>(type: "boolean", nullable: false),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    revoked_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_api_keys", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "datasets",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    workspace = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<int>(type: "integer", nullable: false),
                    sha256 = table.Column<string>(type: "text", nullable: false),
                    fingerprint = table.Column<string>(type: "text", nullable: false),
                    reading = table.Column<string>(type: "jsonb", nullable: false),
                    samples = table.Column<int>(type: "integer", nullable: false),
                    features = table.Column<int>(type: "integer", nullable: false),
                    variables = table.Column<int>(type: "integer", nullable: false),
                    features_per_block = table.Column<int>(type: "integer", nullable: false),
                    stored_bytes = table.Column<long>(type: "bigint", nullable: false),
                    warnings = table.Column<string>(type: "jsonb", nullable: false),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_datasets", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "schedules",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    workspace = table.Column<string>(type: "text", nullable: false),
                    settings = table.Column<string>(type: "jsonb", nullable: false),
                    next_run_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    last_run = table.Column<string>(type: "jsonb", nullable: true),
                    submitted_fingerprint = table.Column<string>(type: "text", nullable: true),
                    submitted_screening_id = table.Column<Guid>(type: "uuid", nullable: true),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_schedules", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "feature_blocks",
                columns: table => new
                {
                    dataset_id = table.Column<Guid>(type: "uuid", nullable: false),
                    first = table.Column<int>(type: "integer", nullable: false),
                    names = table.Column<string[]>(type: "text[]", nullable: false),
                    cells = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_feature_blocks", x => new { x.dataset_id, x.first });
                    table.ForeignKey(
                        name: "fk_feature_blocks_datasets_dataset_id",
                        column: x => x.dataset_id,
                        principalTable: "datasets",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "jobs",
                columns: table => new
                {
                    id = table.Column<Guid>(type: "uuid", nullable: false),
                    workspace = table.Column<string>(type: "text", nullable: false),
                    dataset_id = table.Column<Guid>(type: "uuid", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    progress = table.Column<double>(type: "double precision", nullable: false),
                    round = table.Column<int>(type: "integer", nullable: false),
                    shards = table.Column<int>(type: "integer", nullable: false),
                    pending_shards = table.Column<int>(type: "integer", nullable: false),
                    round_goal = table.Column<double>(type: "double precision", nullable: false),
                    warnings = table.Column<string>(type: "jsonb", nullable: false),
                    error = table.Column<string>(type: "text", nullable: true),
                    engine_version = table.Column<string>(type: "text", nullable: false),
                    trace_parent = table.Column<string>(type: "text", nullable: true),
                    created_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    started_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    finished_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    kind = table.Column<string>(type: "character varying(20)", maxLength: 20, nullable: false),
                    request = table.Column<string>(type: "jsonb", nullable: true),
                    dataset_sha256 = table.Column<string>(type: "text", nullable: true),
                    samples = table.Column<int>(type: "integer", nullable: true),
                    features = table.Column<int>(type: "integer", nullable: true),
                    selected = table.Column<int>(type: "integer", nullable: true),
                    stored_bytes = table.Column<long>(type: "bigint", nullable: true),
                    schedule_id = table.Column<Guid>(type: "uuid", nullable: true),
                    idempotency_key = table.Column<string>(type: "text", nullable: true),
                    request_hash = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_jobs", x => x.id);
                    table.CheckConstraint("ended_jobs_have_an_end", "(status IN ('Queued', 'Running')) = (finished_at IS NULL)");
                    table.CheckConstraint("pending_shards_in_range", "pending_shards BETWEEN 0 AND shards");
                    table.ForeignKey(
                        name: "fk_jobs_datasets_dataset_id",
                        column: x => x.dataset_id,
                        principalTable: "datasets",
                        principalColumn: "id");
                });

            migrationBuilder.CreateTable(
                name: "sample_lists",
                columns: table => new
                {
                    dataset_id = table.Column<Guid>(type: "uuid", nullable: false),
                    ids = table.Column<string[]>(type: "text[]", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_sample_lists", x => x.dataset_id);
                    table.ForeignKey(
                        name: "fk_sample_lists_datasets_dataset_id",
                        column: x => x.dataset_id,
                        principalTable: "datasets",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "variables",
                columns: table => new
                {
                    dataset_id = table.Column<Guid>(type: "uuid", nullable: false),
                    position = table.Column<int>(type: "integer", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    numbers = table.Column<double[]>(type: "double precision[]", nullable: true),
                    labels = table.Column<string[]>(type: "text[]", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_variables", x => new { x.dataset_id, x.position });
                    table.ForeignKey(
                        name: "fk_variables_datasets_dataset_id",
                        column: x => x.dataset_id,
                        principalTable: "datasets",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "result_pages",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    screening_id = table.Column<Guid>(type: "uuid", nullable: false),
                    first_rank = table.Column<int>(type: "integer", nullable: false),
                    names = table.Column<string[]>(type: "text[]", nullable: false),
                    results = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_result_pages", x => x.id);
                    table.ForeignKey(
                        name: "fk_result_pages_jobs_screening_id",
                        column: x => x.screening_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "shards",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    job_id = table.Column<Guid>(type: "uuid", nullable: false),
                    round = table.Column<int>(type: "integer", nullable: false),
                    input = table.Column<byte[]>(type: "bytea", nullable: false),
                    is_quick = table.Column<bool>(type: "boolean", nullable: false),
                    output = table.Column<byte[]>(type: "bytea", nullable: true),
                    attempt = table.Column<int>(type: "integer", nullable: false),
                    deaths = table.Column<int>(type: "integer", nullable: false),
                    is_held = table.Column<bool>(type: "boolean", nullable: false),
                    due_at = table.Column<DateTime>(type: "timestamp with time zone", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("pk_shards", x => x.id);
                    table.CheckConstraint("held_shards_have_a_lease", "NOT is_held OR due_at IS NOT NULL");
                    table.ForeignKey(
                        name: "fk_shards_jobs_job_id",
                        column: x => x.job_id,
                        principalTable: "jobs",
                        principalColumn: "id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateIndex(
                name: "ix_api_keys_hash",
                table: "api_keys",
                column: "hash",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_datasets_workspace_id",
                table: "datasets",
                columns: new[] { "workspace", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_datasets_workspace_name_version",
                table: "datasets",
                columns: new[] { "workspace", "name", "version" },
                unique: true,
                filter: "version > 0");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_dataset_id",
                table: "jobs",
                column: "dataset_id");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_schedule_id",
                table: "jobs",
                column: "schedule_id");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_workspace",
                table: "jobs",
                column: "workspace",
                filter: "finished_at IS NULL");

            migrationBuilder.CreateIndex(
                name: "ix_jobs_workspace_id",
                table: "jobs",
                columns: new[] { "workspace", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_jobs_workspace_idempotency_key",
                table: "jobs",
                columns: new[] { "workspace", "idempotency_key" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "ix_result_pages_screening_id_first_rank",
                table: "result_pages",
                columns: new[] { "screening_id", "first_rank" });

            migrationBuilder.CreateIndex(
                name: "ix_schedules_workspace_id",
                table: "schedules",
                columns: new[] { "workspace", "id" });

            migrationBuilder.CreateIndex(
                name: "ix_shards_due_at",
                table: "shards",
                column: "due_at",
                filter: "due_at IS NOT NULL");

            migrationBuilder.CreateIndex(
                name: "ix_shards_job_id",
                table: "shards",
                column: "job_id");

            // These are packed already, and PostgreSQL's own compression would cost more than reading them does.
            migrationBuilder.Sql("""
                ALTER TABLE feature_blocks ALTER cells SET STORAGE EXTERNAL, ALTER names SET STORAGE EXTERNAL;
                ALTER TABLE result_pages ALTER results SET STORAGE EXTERNAL, ALTER names SET STORAGE EXTERNAL;
                ALTER TABLE shards ALTER input SET STORAGE EXTERNAL, ALTER output SET STORAGE EXTERNAL;
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "api_keys");

            migrationBuilder.DropTable(
                name: "feature_blocks");

            migrationBuilder.DropTable(
                name: "result_pages");

            migrationBuilder.DropTable(
                name: "sample_lists");

            migrationBuilder.DropTable(
                name: "schedules");

            migrationBuilder.DropTable(
                name: "shards");

            migrationBuilder.DropTable(
                name: "variables");

            migrationBuilder.DropTable(
                name: "jobs");

            migrationBuilder.DropTable(
                name: "datasets");
        }
    }
}
