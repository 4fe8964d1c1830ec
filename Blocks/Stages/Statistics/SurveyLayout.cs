using MathNet.Numerics.Interpolation;

namespace CovFlow.Stages.Statistics;

/// <summary>The bins of <see cref="SurveyPower"/>, their window matrices, and what a campaign's model predicts through those.</summary>
internal sealed class SurveyLayout(IReadOnlyList<ISurveySample> samples, Shells shells, Theory? theory, Team team)
{
    public const string MatrixName = "window_matrix", WavenumbersName = "window_k", EdgesName = "window_k_edges";

    public const string RedshiftName = "effective_redshift";

    private const int RedshiftNodes = 32;

    private readonly (int A, int B)[] pairs = AngularTheory.Pairs(samples.Count);

    private int BlockBins => 3 * shells.Count;

    public StatisticLayout Describe()
    {
        Block[] blocks = samples.All(sample => sample.Density is not null) ? [.. pairs.Select(Predict)] : [];
        List<Column> coordinates =
            [.. ShellColumns.Coordinates(shells, team).Select(Repeated), Each("ell", bin => 2 * (bin / shells.Count % 3))];
        List<string> notes =
        [
            "FKP multipoles of the survey, with its window in them, less shot noise: all of ell = 0, then 2, then 4.",
            "k is a bin's mean wavenumber in h/Mpc; modes counts k and -k of the whole box; power is in (Mpc/h)^3.",
        ];
        if (samples.Count > 1)
        {
            coordinates.Add(Each(TracerBlocks.FirstColumn, bin => pairs[bin / BlockBins].A));
            coordinates.Add(Each(TracerBlocks.SecondColumn, bin => pairs[bin / BlockBins].B));
            notes.Add(TracerBlocks.NoteOn(samples.Select(sample => sample.Tracer)));
        }

        if (blocks.Length > 0)
        {
            string redshifts = string.Join(", ", blocks.Select(block => FormattableString.Invariant($"{block.Redshift:F4}")));
            notes.Add($"{MatrixName}.npy takes P0, P2 and P4 at {WavenumbersName}.npy to these rows. Effective redshift: {redshifts}.");
        }

        Column[] predictions =
        [
            Each("expected", bin => blocks.ElementAtOrDefault(bin / BlockBins)?.Expected?[bin % BlockBins] ?? double.NaN),
            Each("table", bin => blocks.ElementAtOrDefault(bin / BlockBins)?.Table?[bin % BlockBins] ?? double.NaN),
            .. ShellColumns.Edges(shells, blocks: 3 * pairs.Length),
        ];
        NamedArray[] arrays = blocks.Length > 0 ? [.. ArraysOf(blocks), .. Selections()] : [];
        return new(SurveyPower.Key, coordinates, predictions) { Notes = notes, Arrays = arrays };
    }

    /// <summary>Each row of the matrix takes the theory of its own pair of tracers.</summary>
    private static NamedArray[] ArraysOf(Block[] blocks)
    {
        WindowMatrix first = blocks[0].Matrix;
        double[] values = [.. blocks.SelectMany(block => block.Matrix.Rows).SelectMany(row => row)];
        return
        [
            new(MatrixName, values, [blocks.Length * first.Rows.Length, 3 * first.K.Length]),
            new(WavenumbersName, first.K, [first.K.Length]),
            new(EdgesName, first.Edges, [first.Edges.Length]),
            new(RedshiftName, [.. blocks.Select(block => block.Redshift)], [blocks.Length]),
        ];
    }

    /// <summary>√P at a redshift. A spectrum with no weight there is not evaluated.</summary>
    private static double Amplitude(ConeSpectrum<PowerSpectrum> spectrum, double redshift, double k)
    {
        double sum = 0;
        foreach (var (index, each) in spectrum.Spectra.Index())
        {
            double weight = spectrum.WeightOf(index, redshift);
            if (weight > 0)
                sum += weight * Math.Sqrt(each.At(k));
        }

        return spectrum.Amplitude(redshift) * sum;
    }

    private NamedArray[] Selections()
    {
        Survey[] surveys = [.. samples.Select(sample => sample.Density!.Survey)];
        var distributions = new RedshiftDistributions(surveys);
        return
        [
            .. distributions.Counts([.. surveys.Select(survey => (survey, survey.ZMin, survey.ZMax))]),
            distributions.Densities([.. samples.Select(sample => sample.Density!)]),
        ];
    }

    private Column Each(string name, Func<int, double> value) =>
        new(name, [.. Enumerable.Range(0, pairs.Length * BlockBins).Select(value)]);

    private Column Repeated(Column column) => Each(column.Name, bin => column.Values[bin % shells.Count]);

    private Block Predict((int A, int B) pair)
    {
        SurveyDensity first = samples[pair.A].Density!, second = samples[pair.B].Density!;
        WindowFunction window = new WindowRays(first, second).Trace(team);
        if (first != second)
            window = window.MeanWith(new WindowRays(second, first).Trace(team));

        var matrix = new WindowMatrix(window, MeasuredBins.Of(shells, window, team), shells.Edges[^1].High);
        (double Redshift, double Weight)[] epochs =
        [
            .. from point in window.Points
               where point.Weight > 0
               group point by (int)(RedshiftNodes * (point.Place.Length - first.Near) / (first.Far - first.Near)) into slice
               let weight = slice.Sum(point => point.Weight)
               select (first.Survey.Distances.RedshiftAt(slice.Sum(point => point.Weight * point.Place.Length) / weight), weight),
        ];
        var block = new Block(matrix, epochs.Sum(epoch => epoch.Weight * epoch.Redshift));
        Theory? own = theory?.Tracers?.Each[pair.A] ?? theory, other = theory?.Tracers?.Each[pair.B] ?? theory;
        if (own?.Cone?.Table is not { } one || other?.Cone?.Table is not { } two)
            return block;

        bool isExact = first == second && own.Cone is { Velocities: null, Model.Spectra.Count: 1, Survey.PhotoZ: 0 };
        Func<double, double>? share = isExact ? ShareOfTable(own) : null;
        return block with
        {
            Table = matrix.Apply((ell, k) => ell == 0 ? Table(k) : 0),
            Expected = share is null ? null : matrix.Apply((ell, k) => ell == 0 ? share(k) * Table(k) : 0),
        };

        double Table(double k) => epochs.Sum(epoch => epoch.Weight * Amplitude(one, epoch.Redshift, k) * Amplitude(two, epoch.Redshift, k));
    }

    /// <summary>The objects' own spectrum over the input, which their grid's window and aliases set, out to twice Nyquist.</summary>
    private Func<double, double> ShareOfTable(Theory own)
    {
        const int Steps = 128;
        Box box = own.Box, twice = box with { Shape = box.Shape.Times(2) };
        var rings = new Shells(twice, MathNet.Numerics.Generate.LinearSpaced(Steps + 1, 0, twice.Nyquist));
        double[] k = rings.Wavenumbers(team), objects = rings.Average(team, own.ObjectPower(rings.Extent)!);
        double[] table = rings.Average(team, new IsotropicSpectrum(box, own.Evolution!.Strongest!).Rows(rings.Extent, team));
        var spline = LinearSpline.InterpolateSorted(k, [.. objects.Zip(table, (power, wanted) => wanted > 0 ? power / wanted : 0)]);
        return at => at > twice.Nyquist ? 0 : spline.Interpolate(Math.Clamp(at, k[0], k[^1]));
    }

    private sealed record Block(WindowMatrix Matrix, double Redshift)
    {
        public double[]? Table { get; init; }

        public double[]? Expected { get; init; }
    }
}
