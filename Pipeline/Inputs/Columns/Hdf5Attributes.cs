using System.Globalization;
using System.Reflection;
using PureHDF;

namespace CovFlow.Inputs;

/// <summary>The types and attributes of HDF5.</summary>
internal static class Hdf5Attributes
{
    /// <summary>Null for what is not a plain number.</summary>
    public static RecordField? FieldOf(IH5DataType type, int offset)
    {
        char kind = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            _ => 'V',
        };
        var field = new RecordField(offset, kind, type.Size, IsBigEndian: false);
        return field.IsNumber ? field with { IsBigEndian = IsBigEndian(type) } : null;
    }

    /// <summary>Each attribute that is one number or text, as "key = value".</summary>
    public static IEnumerable<string> RemarksOf(IH5Object owner) =>
        owner.Attributes().Select(attribute => TextOf(attribute) is { } text ? $"{attribute.Name} = {text}" : null).OfType<string>();

    /// <summary>Those of the group in which Gadget and its kin describe the run.</summary>
    public static string[] HeaderOf(IH5Group file) => file.LinkExists("Header") ? [.. RemarksOf(file.Get("Header"))] : [];

    public static string? TextOf(IH5Attribute attribute)
    {
        if (attribute.Space.Type == H5DataspaceType.Null || attribute.Space.Dimensions.Any(side => side != 1))
            return null;
        if (attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength)
            return attribute.Read<string[]>()[0];
        if (FieldOf(attribute.Type, 0) is not { } field)
            return null;
        double[] value = new double[1];
        byte[] bytes = field.Bytes switch
        {
            8 => BitConverter.GetBytes(attribute.Read<ulong[]>()[0]),
            4 => BitConverter.GetBytes(attribute.Read<uint[]>()[0]),
            2 => BitConverter.GetBytes(attribute.Read<ushort[]>()[0]),
            _ => attribute.Read<byte[]>(),
        };
        field.Decode(bytes, field.Bytes, value);
        return value[0].ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>PureHDF 2.2 neither swaps bytes nor shows their order, so that is taken from its record of the type.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        object? message = type.GetType().GetFields(Any).FirstOrDefault(field => field.FieldType.Name == "DatatypeMessage")?.GetValue(type);
        object? bits = message?.GetType().GetProperty("BitField", Any)?.GetValue(message);
        return bits?.GetType().GetProperty("ByteOrder", Any)?.GetValue(bits)?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new NotSupportedException("The order of its bytes is unknown."),
        };
    }
}
