using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;
using RobustScreening.Infrastructure.Files.Bytes;
using RobustScreening.Infrastructure.Files.Tables;
using static RobustScreening.Domain.Wording;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>h5ad, in its three generations: cells by genes, with a frame for each side.</summary>
internal static class AnnData
{
    private const string Main = "X";
    private const string Raw = "raw";

    public static Matrix? TryRead(Hdf5 root, ReadContext context)
    {
        if (!root.Has("obs") || !root.Has("var"))
        {
            return null;
        }

        var layers = LayersOf(root);
        var layer = Layers.Choose([.. layers.Keys], layers.ContainsKey(Main) ? Main : null, context);
        var (stored, genes) = layers[layer];
        var shape = ShapeOf(stored);
        MatrixFormats.CheckShape(shape[0], shape[1], context);

        var cells = new AnnDataFrame(root["obs"], (int)shape[0], root.Find("uns"), context);
        var features = new AnnDataFrame(genes, (int)shape[1], root.Find("uns"), context);
        var idColumn = context.Options.IdColumn;
        if (idColumn is not null && !cells.Has(idColumn) && !features.Has(idColumn))
        {
            throw RefusalException.Invalid(
                "unknown-column",
                $"The option 'idColumn' names {Quote(idColumn)}, which is in neither obs nor var.{Suggest(idColumn, cells.Names.Concat(features.Names))}",
                Remedy.Set("Leave the option out.", "idColumn", (string?)null)
            );
        }

        var namesCells = idColumn is not null && cells.Has(idColumn);
        var ids = cells.Texts(namesCells ? idColumn : null);
        var names = features.Texts(namesCells ? null : idColumn);
        var matrix = Read(stored, ids.Length, names.Length, context);
        if (layer == Main && matrix.HasNegatives && layers.Count > 1 && context.Options.Layer is null)
        {
            context.Warn(
                "layer-looks-scaled",
                "X has negative values, so it was probably scaled or corrected for plotting. Markers are usually sought in the counts or their logs, which another 'layer' may hold.",
                Layers.Remedies(layers.Keys.Where(other => other != Main))
            );
        }

        var reader = new VariableReader(context);
        var table = new SampleTable(ids.Length, ids, names, matrix.Blocks())
        {
            Variables = [.. cells.Columns().Select(reader.Read)],
            Annotations =
            [
                .. features
                    .Columns()
                    .OrderBy(column => column.Labels is null)
                    .Take(Annotation.Most)
                    .Select(column => Spell(reader.Read(column))),
            ],
            NameColumn = idColumn,
        };
        return new Matrix("h5ad", Layout.SamplesInRows, table);
    }

    private static Annotation Spell(Variable column) =>
        new(
            column.Name,
            column.Labels?.Select(label => label ?? "").ToArray()
                ?? Array.ConvertAll(column.Numbers!, number => double.IsNaN(number) ? "" : Spell(number))
        );

    // Positions and IDs need all their digits.
    private static string Spell(double number) => double.IsInteger(number) && Math.Abs(number) < 1e15 ? $"{number:F0}" : $"{number:G7}";

    /// <summary>Each matrix with its genes: <c>raw</c> may have others.</summary>
    private static OrderedDictionary<string, (Hdf5 Matrix, Hdf5 Genes)> LayersOf(Hdf5 root)
    {
        var layers = new OrderedDictionary<string, (Hdf5, Hdf5)>();
        if (root.Find(Main) is { } main && (main.IsGroup || main.Shape.Length == 2))
        {
            layers[Main] = (main, root["var"]);
        }

        if ((root.Find(Raw)?.Find(Main) ?? root.Find("raw.X")) is { } raw)
        {
            layers[Raw] = (raw, root.Find("raw.var") ?? root[Raw]["var"]);
        }

        foreach (var name in root.Find("layers")?.Children ?? [])
        {
            layers[name is Main or Raw ? $"layers/{name}" : name] = (root["layers"][name], root["var"]);
        }

        return layers;
    }

    private static double[] ShapeOf(Hdf5 matrix) =>
        (
            matrix.IsGroup
                ? matrix.NumbersAttribute("shape") ?? matrix.NumbersAttribute("h5sparse_shape")
                : Array.ConvertAll(matrix.Shape, length => (double)length)
        )
            is [_, _] shape
            ? shape
            : throw FileRefusals.Inconsistent("h5ad", "its matrix does not have two sides");

    private static SparseMatrix Read(Hdf5 stored, int samples, int features, ReadContext context)
    {
        var matrix = new SparseMatrix(samples, features, context);
        switch (stored.IsGroup ? stored.TextAttribute("encoding-type") ?? stored.TextAttribute("h5sparse_format") : "array")
        {
            case "array":
                Hdf5Matrices.ReadDense(stored, context.Limits, (sample, feature, value) => matrix.Add(feature, sample, value));
                return matrix;
            case "csr_matrix" or "csr":
                Hdf5Matrices.ReadCompressed(stored, samples, features, (sample, feature, value) => matrix.Add(feature, sample, value));
                return matrix;
            case "csc_matrix" or "csc":
                Hdf5Matrices.ReadCompressed(stored, features, samples, (feature, sample, value) => matrix.Add(feature, sample, value));
                return matrix;
            case var other:
                throw Signatures.Unsupported(
                    $"an h5ad file whose matrix is stored as {Wording.Quote(other ?? "")}",
                    "Save it as CSR, CSC or a dense array."
                );
        }
    }
}
