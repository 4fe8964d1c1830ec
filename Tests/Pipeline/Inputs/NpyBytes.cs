using System.Runtime.InteropServices;
using System.Text;

namespace CovFlow.Tests.Inputs;

/// <summary>Makes .npy files byte by byte, so that tests can have any header.</summary>
internal static class NpyBytes
{
    public static byte[] Of(string type, string shape, byte[] data, bool isFortranOrder = false, byte version = 1)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': {isFortranOrder}, 'shape': {shape}, }}  \n");
        return [0x93, .. "NUMPY"u8, version, 0, .. BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)], .. header, .. data];
    }

    public static byte[] Of(string shape, double[] values, bool isFortranOrder = false) =>
        Of("'<f8'", shape, MemoryMarshal.AsBytes(values.AsSpan()).ToArray(), isFortranOrder);

    public static string SaveIn(this byte[] bytes, TestFiles files)
    {
        File.WriteAllBytes(files.PathOf("array.npy"), bytes);
        return files.PathOf("array.npy");
    }
}
