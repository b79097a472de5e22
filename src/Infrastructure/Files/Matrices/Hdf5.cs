using System.Text;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using RobustScreening.Domain;
using RobustScreening.Infrastructure.Files.Bytes;

namespace RobustScreening.Infrastructure.Files.Matrices;

/// <summary>A group, a dataset, or one member of a dataset of records. The library converts no types, so this does.</summary>
internal sealed class Hdf5
{
    private readonly IH5Object node;
    private readonly ReadContext context;
    private readonly CompoundMember? member;
    private readonly Dictionary<string, IH5Object> children;

    private Hdf5(IH5Object node, ReadContext context, CompoundMember? member = null)
    {
        this.node = node;
        this.context = context;
        this.member = member;
        children = (node as IH5Group)?.Children().DistinctBy(child => child.Name).ToDictionary(child => child.Name) ?? [];
    }

    public IEnumerable<string> Children => children.Keys;

    public bool IsGroup => node is IH5Group;

    public bool IsText => node is IH5Dataset && Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    public bool IsNumbers => node is IH5Dataset && Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint;

    /// <summary>h5py stores a boolean as an enumeration.</summary>
    public bool IsFlags => node is IH5Dataset && Type is { Class: H5DataTypeClass.Enumerated, Size: 1 };

    public long[] Shape => Array.ConvertAll(Dataset.Space.Dimensions, length => checked((long)length));

    public double Length => Shape.Aggregate(1.0, (product, length) => product * length);

    public long[]? Chunk =>
        Dataset.Layout.Class == H5DataLayoutClass.Chunked ? Array.ConvertAll(Dataset.Layout.Chunks, length => (long)length) : null;

    public string[] Members => Array.ConvertAll(Type.Compound.Members, part => part.Name);

    private IH5Dataset Dataset => (IH5Dataset)node;

    private IH5DataType Type => member?.Type ?? Dataset.Type;

    public Hdf5 this[string name] =>
        Find(name) ?? throw FileRefusals.Inconsistent("HDF5", $"{Wording.Quote(node.Name)} lacks {Wording.Quote(name)}");

    public static Hdf5 Open(Stream stream, ReadContext context) =>
        Guard(() =>
        {
            LzfFilter.Register();
            var file = context.Own(H5File.Open(stream, leaveOpen: true));
            Hdf5Guards.Check(file, stream.Length);
            return new Hdf5(file, context);
        });

    /// <summary>The library knows the structures of HDF5 up to 1.10, and fails on a later version of one as it would on damage.</summary>
    public static T Guard<T>(Func<T> read) => FileRefusals.Guard("HDF5", () =>
        {
            try
            {
                return read();
            }
            catch (Exception fault) when (IsNewerVersion(fault.GetBaseException()))
            {
                throw Signatures.Unsupported(
                    "an HDF5 file in the newer layout that a 'libver' of 'v112' or 'latest' writes",
                    "It is not damaged. Read it with anndata and save it with write_h5ad, without 'libver'."
                );
            }
        });

    public bool Has(string name) => children.ContainsKey(name);

    public Hdf5? Find(string name) => children.TryGetValue(name, out var child) ? new Hdf5(child, context) : null;

    public Hdf5 Member(string name) => new(node, context, Array.Find(Type.Compound.Members, field => field.Name == name));

    public string? TextAttribute(string name) => TextsAttribute(name).FirstOrDefault();

    public string[] TextsAttribute(string name) =>
        node.AttributeExists(name)
        && node.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } found
        && found.Space.Dimensions is [] or [> 0 and < 100_000]
            ? found.Read<string[]>()
            : [];

    public double[]? NumbersAttribute(string name)
    {
        var found = node.AttributeExists(name) ? node.Attribute(name) : null;
        return found switch
        {
            { Space.Dimensions: [<= 32], Type: { Class: H5DataTypeClass.FixedPoint, Size: 8 } } => Array.ConvertAll(
                found.Read<long[]>(),
                number => (double)number
            ),
            { Space.Dimensions: [<= 32], Type: { Class: H5DataTypeClass.FixedPoint, Size: 4 } } => Array.ConvertAll(
                found.Read<int[]>(),
                number => (double)number
            ),
            _ => null,
        };
    }

    /// <param name="count">How many it must have.</param>
    public double[] Numbers(int count)
    {
        RequireLength(count);
        var numbers = new double[count];
        if (member is not null)
        {
            Hdf5Numbers.Convert(Type, MemberBytes(), numbers);
        }
        else if (count > 0)
        {
            ReadNumbers(new long[Shape.Length], Array.ConvertAll(Shape, length => (int)length), numbers);
        }

        return numbers;
    }

    public void ReadNumbers(long[] starts, int[] counts, Span<double> into)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var selection = new HyperslabSelection(
            starts.Length,
            Array.ConvertAll(starts, start => (ulong)start),
            Array.ConvertAll(counts, count => (ulong)count)
        );
        Hdf5Numbers.Read((NativeDataset)node, selection, into[..(int)selection.TotalElementCount]);
    }

    /// <param name="count">How many it must have.</param>
    public string[] Texts(int count)
    {
        RequireLength(count);
        if (!IsText)
        {
            return Array.ConvertAll(Numbers(count), number => $"{number}");
        }

        var texts = (Type.Class, member) switch
        {
            (H5DataTypeClass.String, _) =>
            [
                .. MemberBytes().Chunk(Type.Size).Select(bytes => Encoding.UTF8.GetString(bytes).Split('\0')[0]),
            ],
            (_, null) => Dataset.Read<string?[]>(),
            _ => [.. Dataset.Read<Dictionary<string, object>[]>().Select(record => record[member.Name] as string)],
        };
        return Array.ConvertAll(texts, text => context.Keep(text?.Replace("\0", "", StringComparison.Ordinal) ?? ""));
    }

    private static bool IsNewerVersion(Exception fault) =>
        fault.Message.Contains("version", StringComparison.Ordinal)
        && fault.StackTrace is { } trace
        && (trace.Contains("DatatypeMessage", StringComparison.Ordinal) || trace.Contains("DataLayoutMessage", StringComparison.Ordinal));

    private void RequireLength(int count)
    {
        if (Length != count)
        {
            throw FileRefusals.Inconsistent("HDF5", $"{Wording.Quote(node.Name)} has {Length:N0} values where {count:N0} belong");
        }

        if (Length * Dataset.Type.Size > context.Limits.TextBytes)
        {
            throw FileRefusals.TooMuchText(context.Limits);
        }
    }

    private byte[] MemberBytes()
    {
        var bytes = Length == 0 ? [] : Dataset.Read<byte[]>();
        return member is null
            ? bytes
            : [.. bytes.Chunk(Dataset.Type.Size).SelectMany(record => record[member.Offset..(member.Offset + member.Type.Size)])];
    }
}
