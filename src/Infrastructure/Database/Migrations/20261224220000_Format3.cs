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

            migrationBuilder.Sql("INSERT INTO dataset_names (workspace, name, last_version) SELECT workspace, name, max(version) FROM datasets GROUP BY 1, 2");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "dataset_names");

            migrationBuilder.DropColumn(
                name: "work_seconds",
                table: "jobs");
        }
    }
}
