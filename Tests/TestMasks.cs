using System.Buffers.Binary;
using CovFlow.Sinks;

namespace CovFlow.Tests;

/// <summary>HEALPix masks for tests.</summary>
internal static class TestMasks
{
    /// <summary>Writes a RING map of nside 32 with a function of the direction (x, y, z).</summary>
    public static string Write(string path, Func<Point, double> completeness)
    {
        var grid = new Healpix(32);
        byte[] data = new byte[grid.Pixels * sizeof(float)];
        for (int nested = 0; nested < grid.Pixels; nested++)
        {
            var (x, y, z) = grid.CentreOfNested(nested);
            Span<byte> pixel = data.AsSpan(sizeof(float) * grid.RingFromNested(nested));
            BinaryPrimitives.WriteSingleBigEndian(pixel, (float)completeness(new(x, y, z)));
        }

        using FileStream file = File.Create(path);
        file.Write(FitsHeader.Encode([("SIMPLE", true), ("BITPIX", 8), ("NAXIS", 0), ("EXTEND", true)]));
        file.Write(FitsHeader.Encode(
        [
            ("XTENSION", "BINTABLE"), ("BITPIX", 8), ("NAXIS", 2), ("NAXIS1", 4), ("NAXIS2", grid.Pixels), ("PCOUNT", 0), ("GCOUNT", 1),
            ("TFIELDS", 1), ("TTYPE1", "MASK"), ("TFORM1", "E"), ("PIXTYPE", "HEALPIX"), ("ORDERING", "RING"), ("NSIDE", grid.Nside),
        ]));
        file.Write(data);
        FitsHeader.EndData(file);
        return path;
    }

    /// <summary>A patch about the x axis, some 70° by 35°.</summary>
    public static string Patch(TestFiles files) => Write(files.PathOf("patch.fits"), n => n.X > 0.8 && Math.Abs(n.Z) < 0.3 ? 1 : 0);
}
