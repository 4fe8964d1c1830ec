using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>A spectrum on the modes of a box.</summary>
internal abstract class GridSpectrum(Box box)
{
    public Box Box => box;

    /// <summary>
    /// Writes rows of the spectrum for modes with |k|/k_f up to <paramref name="radius"/>. Where it is unknown, they are NaN.
    /// </summary>
    public abstract OctantRowAction Rows(int radius, Team team);

    public abstract GridSpectrum Scaled(double factor);

    /// <summary>The same in a cube of so many cells of the same size. One that is known only on its own grid stays there.</summary>
    public virtual GridSpectrum OnCells(int size) => this;

    /// <summary>Roughly the rms of one component of the displacement that has it as its divergence: ∫ P dk/6π², along one axis.</summary>
    public double RoughShift()
    {
        using var team = new Team(1);
        double[] line = new double[box.Shape.Y / 2];
        Rows(box.Shape.Longest / 2, team)(0, 0, line);
        return Math.Sqrt(line.Sum() * box.Wavenumber(0, 1, 0) / 6) / Math.PI;
    }

    /// <summary>The spectrum on the grid, with its aliases to the given order where it reaches past the grid.</summary>
    public virtual Octant OnGrid(int aliasOrder, Team team)
    {
        var octant = new Octant(box.Shape);
        octant.ForRows(team, Rows(box.Shape.Longest, team));
        return octant;
    }
}

internal sealed class IsotropicSpectrum(Box box, PowerSpectrum spectrum) : GridSpectrum(box)
{
    public PowerSpectrum Spectrum => spectrum;

    public override GridSpectrum Scaled(double factor) => new IsotropicSpectrum(Box, spectrum.Scaled(factor));

    public override GridSpectrum OnCells(int size) => new IsotropicSpectrum(new Box(size, size * Box.Spacing), spectrum);

    public override OctantRowAction Rows(int radius, Team team)
    {
        var table = new SquareTable(spectrum, Box.Fundamental, radius * radius, team);
        Sides sides = Box.Sides;
        return [MethodImpl(Jit.Kernel)] (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
                row[y] = table.At(sides.Square(x, y, z));
        };
    }

    public override Octant OnGrid(int aliasOrder, Team team) =>
        aliasOrder == 0 ? base.OnGrid(0, team) : AliasSum.Of(spectrum, Box, aliasOrder, team);
}

/// <summary>A spectrum that is known only on the grid's own modes, by their indices |kx|, |ky| and |kz|.</summary>
internal sealed class SampledSpectrum(Box box, Func<int, int, int, double> power) : GridSpectrum(box)
{
    public override GridSpectrum Scaled(double factor) => new SampledSpectrum(Box, (x, y, z) => factor * power(x, y, z));

    public override OctantRowAction Rows(int radius, Team team) => (x, z, row) =>
    {
        for (int y = 0; y < row.Length; y++)
            row[y] = 2 * x <= Box.Shape.X && 2 * y <= Box.Shape.Y && 2 * z <= Box.Shape.Z ? power(x, y, z) : double.NaN;
    };
}
