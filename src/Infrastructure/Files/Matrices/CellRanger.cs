using RobustScreening.Domain;
using RobustScreening.Domain.Datasets;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>10x's HDF5 files: one group for each genome before version 3, and since then one for all.</summary>
internal static class CellRanger
{
    public static Matrix? TryRead(Hdf5 root, ReadContext context)
    {
        string[] groups = [.. root.Children.Where(name => root[name].Has("barcodes") && root[name].Has("indptr"))];
        if (groups.Length == 0)
        {
            return null;
        }

        var group = groups is ["matrix"] ? root["matrix"] : root[Layers.Choose(groups, null, context)];
        var shape = group["shape"].Numbers(2);
        MatrixFormats.CheckShape(shape[1], shape[0], context);
        var features = (int)shape[0];
        var described = group.Find("features");
        string[]? Column(string name) => described?.Find(name)?.Texts(features);
        var names = Column("name") ?? group["gene_names"].Texts(features);
        var ids = Column("id") ?? group["genes"].Texts(features);

        // Antibodies and guides belong to no genome, and go with each.
        var genomes = Column("genome") ?? [];
        string[] layers = [.. genomes.Where(genome => genome != "").Distinct()];
        var layer =
            layers.Length > 1 || (layers.Length == 1 && context.Options.Layer is not null) ? Layers.Choose(layers, null, context) : null;
        int[] kept =
        [
            .. Enumerable.Range(0, features).Where(feature => layer is null || genomes[feature] == layer || genomes[feature] == ""),
        ];
        var places = new int[features];
        Array.Fill(places, -1);
        foreach (var (place, feature) in kept.Index())
        {
            places[feature] = place;
        }

        var matrix = new SparseMatrix((int)shape[1], kept.Length, context);
        Hdf5Matrices.ReadCompressed(group, (int)shape[1], features, (sample, feature, value) =>
            matrix.Add(Math.Max(0, places[feature]), sample, places[feature] < 0 ? 0 : value)
        );
        string[] Kept(string[] all) => Array.ConvertAll(kept, feature => all[feature]);
        var types = Column("feature_type");
        return new Matrix(
            "10x-h5",
            Layout.SamplesInColumns,
            Table(group["barcodes"].Texts((int)shape[1]), Kept(names), Kept(ids), types is null ? null : Kept(types), matrix, context)
        );
    }

    public static SampleTable Table(
        string[] barcodes,
        string[] symbols,
        string[]? ids,
        string[]? types,
        SparseMatrix matrix,
        ReadContext context
    )
    {
        if (types?.Distinct().ToList() is [_, _, ..] kinds)
        {
            context.Warn(
                "several-feature-types",
                $"The features are of several types ({Wording.FirstFew(kinds)}), and all were kept. A cell's total counts them all."
            );
        }

        Annotation?[] annotations = [ids is null ? null : new("id", ids), types is null ? null : new("type", types)];
        return new SampleTable(barcodes.Length, barcodes, symbols, matrix.Blocks()) { Annotations = [.. annotations.OfType<Annotation>()] };
    }
}
