namespace CovFlow.Stages;

/// <summary>Puts weighted objects on a survey's padded mesh, as a field whose modes up to the flat wavenumber are their own sums.</summary>
/// <remarks>It is interlaced PCS with the window divided out (Sefusatti et al. 2016), and tapered to nothing at Nyquist.</remarks>
internal sealed unsafe class SurveyField(SurveyMesh mesh)
{
    private const int Order = 4;

    private readonly Interlacing interlacing = new(mesh.Padded.Shape, (axis, cycles) =>
    {
        double flat = mesh.FlatK * mesh.Padded.SpacingAlong(axis) / (2 * Math.PI), past = Math.Max(0, Math.Abs(cycles) - flat);
        double taper = Math.Pow(double.CosPi(past / (1 - (2 * flat))), 2);

        // Each axis also takes its share of the two meshes' mean, and of the inverse transform's factor.
        return taper / (BSpline.Window(Order, cycles) * mesh.Padded.Shape[axis] * Math.Cbrt(2));
    });

    /// <param name="send">Passes the objects to a sink.</param>
    public SurveySums Make(Func<IObjectSink, SurveySums> send, Grid<float> field, Grid<float> work, Team team)
    {
        Grid<float>[] meshes = [field, work];
        foreach (Grid<float> grid in meshes)
            grid.Clear(team);

        Deposit[] deposits = [.. meshes.Select((grid, i) => new Deposit(grid, mesh.Padded.Sides, Order, shift: i / 2.0))];
        SurveySums sums = send(new Sink(mesh.Origin, deposits));
        foreach (Grid<float> grid in meshes)
        {
            Deposit.Fold(grid, team);
            GridFft<float>.Forward(grid, grid, team);
        }

        interlacing.Combine(field, work, within: null, team);
        GridFft<float>.Inverse(field, team);
        return sums;
    }

    private sealed class Sink(Point origin, Deposit[] deposits) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                float* positions = chunk.Along(axis);
                V corner = V.Of(origin[axis]);
                for (int i = 0; i < chunk.Count; i += V.Count)
                    V.Store(positions + i, V.Load(positions + i) - corner);
            }

            foreach (Deposit deposit in deposits)
                deposit.Add<V>(chunk, worker);
        }
    }
}
