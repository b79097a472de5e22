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

            migrationBuilder.CreateIndex(
                name: "ix_job_inputs_input_id",
                table: "job_inputs",
                column: "input_id");
        
            migrationBuilder.Sql("INSERT INTO dataset_names (workspace, name, last_version) SELECT workspace, name, max(version) FROM datasets GROUP BY 1, 2");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "dataset_names");

            migrationBuilder.DropTable(
                name: "job_inputs");

            migrationBuilder.DropTable(
                name: "sample_checks");

            migrationBuilder.DropColumn(
                name: "name",
                table: "sample_measures");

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
