using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>Symmetric matrices as square .npy files, which are never whole in memory.</summary>
internal sealed class NpyTriangle(int largestSize, Team team)
{
    /// <summary>The rows that are made at a time. Right of the diagonal they are columns of the triangle, read this many at once.</summary>
    private const int BandRows = 32;

    private const int ColumnsAnItem = 512;

    private readonly double[] band = new double[BandRows * largestSize];

    public static double BytesOf(double size) => sizeof(double) * BandRows * size;

    /// <summary>The lower triangle of a file that <see cref="Write"/> made.</summary>
    /// <exception cref="IOException">It is not such a file.</exception>
    public static Triangle Read(string path, int size)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        byte[] expected = NpyHeader.Encode<double>([size, size]), header = new byte[expected.Length];
        file.ReadExactly(header);
        if (!header.AsSpan().SequenceEqual(expected))
            throw new IOException($"{path} is not a float64 matrix of {size} × {size}.");
        var triangle = new Triangle(size);
        for (int i = 0; i < size; i++)
        {
            file.Position = header.Length + ((long)i * size * sizeof(double));
            file.ReadExactly(MemoryMarshal.AsBytes(triangle.Row(i)));
        }

        return triangle;
    }

    /// <param name="element">Called with j ≤ i, from any of the team's threads.</param>
    public void Write(string path, int size, Func<int, int, double> element)
    {
        using var file = new NpyStream<double>(path, size);
        for (int start = 0; start < size; start += BandRows)
        {
            int firstRow = start, rows = Math.Min(BandRows, size - start);
            team.For((size + ColumnsAnItem - 1) / ColumnsAnItem, (item, _) => Fill(size, firstRow, rows, item * ColumnsAnItem, element));
            file.Append(band.AsSpan(0, rows * size));
        }

        file.Complete();
    }

    [MethodImpl(Jit.Kernel)]
    private void Fill(int size, int firstRow, int rows, int firstColumn, Func<int, int, double> element)
    {
        int endColumn = Math.Min(size, firstColumn + ColumnsAnItem);
        for (int row = 0; row < rows; row++)
        {
            for (int j = firstColumn; j < Math.Min(endColumn, firstRow + row + 1); j++)
                band[(row * size) + j] = element(firstRow + row, j);
        }

        for (int j = firstColumn; j < endColumn; j++)
        {
            for (int row = 0; row < Math.Min(rows, j - firstRow); row++)
                band[(row * size) + j] = element(j, firstRow + row);
        }
    }
}
