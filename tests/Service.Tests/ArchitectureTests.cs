using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using RobustScreening.Domain;
using RobustScreening.Engine;
using RobustScreening.Infrastructure.Files;

namespace RobustScreening.Service.Tests;

/// <summary>The layers of docs/development.md, as the compiled code has them.</summary>
public class ArchitectureTests
{
    private const string Engine = "RobustScreening.Engine";
    private const string Files = "RobustScreening.Infrastructure.Files";

    private static readonly string[] Layers =
    [
        "Numerics",
        "Data",
        "Samples",
        "Results",
        "Inference",
        "Runs",
        "Methods",
        "Stages",
        "Sets",
        "Combining",
        "Quality",
        "Models",
    ];

    private static readonly Lazy<List<(string From, string To)>> Uses = new(() =>
    {
        var code = new ArchLoader()
            .LoadAssemblies(
                typeof(Screener).Assembly,
                typeof(Limits).Assembly,
                typeof(Intake).Assembly,
                typeof(Api.Hosting.Service).Assembly
            )
            .Build();

        // The loader takes type parameters of one name for one type.
        return
        [
            .. (
                from type in code.Types
                from use in type.Dependencies
                where !use.Target.IsGenericParameter
                select (type.FullName, use.Target.FullName)
            ).Distinct(),
        ];
    });

    [Fact]
    public void Each_folder_of_the_engine_uses_only_those_before_it()
    {
        static int LayerOf(string type) =>
            Array.FindIndex(Layers, layer => type.StartsWith($"{Engine}.{layer}.", StringComparison.Ordinal));
        var within = Uses.Value.Where(use => LayerOf(use.From) >= 0).ToList();

        Assert.Equal(Layers.Length, within.Select(use => LayerOf(use.From)).Distinct().Count());
        Assert.Equal(
            Layers.Order(),
            typeof(Screener)
                .Assembly.GetTypes()
                .Select(type => type.Namespace?.Split('.').ElementAtOrDefault(2))
                .Where(name => name is not null && name != "CompilerServices")
                .Distinct()
                .Order()
        );
        AssertNone(within.Where(use => LayerOf(use.To) > LayerOf(use.From) || use.To == typeof(Screener).FullName));
    }

    [Fact]
    public void The_service_uses_no_kernel_and_no_method_by_name()
    {
        string[] hidden = ["Numerics.", "Methods.Rc.", "Methods.Ranks.", "Methods.Comparison.", "Methods.Ordered."];
        // The simulations test the engine from within.
        var outside = Uses.Value.Where(use =>
            !use.From.StartsWith(Engine, StringComparison.Ordinal) && !use.From.Contains(".Studies.", StringComparison.Ordinal)
        );

        AssertNone(outside.Where(use => hidden.Any(part => use.To.StartsWith($"{Engine}.{part}", StringComparison.Ordinal))));
        AssertNone(
            outside.Where(use =>
                use.To.StartsWith($"{Engine}.Stages.", StringComparison.Ordinal) && use.To.EndsWith("Stage", StringComparison.Ordinal)
            )
        );
        AssertNone(
            outside.Where(use =>
                use.To.EndsWith("Codec", StringComparison.Ordinal) && !use.From.StartsWith(Files, StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void Files_are_read_through_their_face_and_know_nothing_of_storage()
    {
        static bool IsBehindTheFace(string type) =>
            type.StartsWith($"{Files}.", StringComparison.Ordinal) && type[(Files.Length + 1)..].Split('+', '<', '`')[0].Contains('.');
        var (inside, outside) = (
            Uses.Value.Where(use => use.From.StartsWith(Files, StringComparison.Ordinal)),
            Uses.Value.Where(use => !use.From.StartsWith(Files, StringComparison.Ordinal))
        );

        Assert.Contains(outside, use => use.To == typeof(Intake).FullName);
        AssertNone(outside.Where(use => IsBehindTheFace(use.To)));
        AssertNone(inside.Where(use => Regex.IsMatch(use.To, @"^RobustScreening\.Infrastructure\.(?!Files\.)\w+\.")));
    }

    private static void AssertNone(IEnumerable<(string From, string To)> uses) =>
        Assert.True(!uses.Any(), string.Join('\n', uses.Select(use => $"{use.From} uses {use.To}")));
}
