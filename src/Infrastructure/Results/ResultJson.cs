using System.Text.Json;
using System.Text.Json.Serialization;
using RobustScreening.Engine.Results;

namespace RobustScreening.Infrastructure.Results;

internal sealed class ResultJson : JsonConverter<ResultRow>
{
    public const string Annotations = "annotations";

    public override ResultRow Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, ResultRow value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var field in value.Page.Kind.Fields)
        {
            writer.WritePropertyName(field.Name);
            WriteCell(writer, field, value);
        }

        if (value.Page.Kind.ShowsAnnotations)
        {
            writer.WritePropertyName(Annotations);
            var annotations = value
                .Page.AnnotationNames?.Zip(value.Annotations)
                .Where(annotation => annotation.Second != "")
                .ToDictionary();
            JsonSerializer.Serialize(writer, annotations, options);
        }

        writer.WriteEndObject();
    }

    private static void WriteCell(Utf8JsonWriter writer, ResultField field, ResultRow row)
    {
        var number = field.Number?.Invoke(row) ?? double.NaN;
        if (field.List?.Invoke(row) is { } list)
        {
            JsonSerializer.Serialize(writer, list, list.GetType());
        }
        else if (double.IsNaN(number))
        {
            writer.WriteStringValue(field.Text?.Invoke(row));
        }
        else if (field.Kind == ColumnKind.Flag)
        {
            writer.WriteBooleanValue(number == 1);
        }
        else
        {
            writer.WriteNumberValue(number);
        }
    }
}
