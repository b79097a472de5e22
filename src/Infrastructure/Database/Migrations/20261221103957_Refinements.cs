using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RobustScreening.Infrastructure.Database.Migrations
{
    /// <inheritdoc />
    internal partial class Refinements : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<string>(
                name: "held_out",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "model",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.AddColumn<Guid>(
                name: "screening_id",
                table: "jobs",
                type: "uuid",
                nullable: true);

            migrationBuilder.AddColumn<string>(
                name: "settings",
                table: "jobs",
                type: "jsonb",
                nullable: true);

            migrationBuilder.CreateIndex(
                name: "ix_jobs_screening_id",
                table: "jobs",
                column: "screening_id");

            migrationBuilder.AddForeignKey(
                name: "fk_jobs_jobs_screening_id",
                table: "jobs",
                column: "screening_id",
                principalTable: "jobs",
                principalColumn: "id",
                onDelete: ReferentialAction.Cascade);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropForeignKey(
                name: "fk_jobs_jobs_screening_id",
                table: "jobs");

            migrationBuilder.DropIndex(
                name: "ix_jobs_screening_id",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "held_out",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "model",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "screening_id",
                table: "jobs");

            migrationBuilder.DropColumn(
                name: "settings",
                table: "jobs");
        }
    }
}
