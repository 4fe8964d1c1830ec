using System.Globalization;
using PureHDF;

namespace CovFlow.Inputs;

/// <summary>The types and attributes of HDF5.</summary>
internal static class Hdf5Attributes
{
    /// <summary>Null for what is not a plain number. PureHDF refuses to read the other byte order.</summary>
    public static RecordField? FieldOf(IH5DataType type, int offset)
    {
        char kind = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            _ => 'V',
        };
        return new RecordField(offset, kind, type.Size, IsBigEndian: false) is { IsNumber: true } field ? field : null;
    }

    /// <summary>Each attribute that is one number or text, as "key = value".</summary>
    public static IEnumerable<string> RemarksOf(IH5Object owner) =>
        owner.Attributes().Select(attribute => TextOf(attribute) is { } text ? $"{attribute.Name} = {text}" : null).OfType<string>();

    public static string? TextOf(IH5Attribute attribute)
    {
        if (attribute.Space.Type == H5DataspaceType.Null || attribute.Space.Dimensions.Any(side => side != 1))
            return null;
        if (attribute.Type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength)
            return attribute.Read<string[]>()[0];
        if (FieldOf(attribute.Type, 0) is not { } field)
            return null;
        double[] value = new double[1];
        field.Decode(attribute.Read<byte[]>(), field.Bytes, value);
        return value[0].ToString(CultureInfo.InvariantCulture);
    }
}
