using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>
/// Makes the objects' modes for the estimators that follow: assigned, interlaced and with the window divided out (Sefusatti et al. 2016).
/// </summary>
internal sealed unsafe class ObjectModes(MeshScheme scheme) : IStep
{
    private readonly float[] inverseWindow = AxisTable(scheme, m => 1 / BSpline.Window(scheme.Order, m));
    private readonly float[] cosine = AxisTable(scheme, double.CosPi), sine = AxisTable(scheme, double.SinPi);

    private int Size => scheme.Box.Size;

    private int Meshes => scheme.Interlaced ? 2 : 1;

    public void Reserve(WorkspacePlan plan)
    {
        for (int i = 0; i < Meshes; i++)
            plan.ReserveGrid(Workspace.Scratch(i), Size);
    }

    public void Run(Realisation realisation)
    {
        Team team = realisation.Team;
        Grid<float>[] meshes = [.. Enumerable.Range(0, Meshes).Select(i => realisation.Workspace.Grid(Workspace.Scratch(i), Size))];
        using var weights = new PartialSums(realisation.Objects.Parts, 3);
        var sink = new MeshSink([.. meshes.Select((mesh, i) => new Deposit(mesh, scheme.Box.Length, scheme.Order, i / 2.0))], weights);
        foreach (Grid<float> mesh in meshes)
            mesh.Clear(team);

        // The kernel is 4 cells wide at most, the second mesh is half a cell off, and the rest allows for rounding.
        realisation.Objects.SendInSlabs(sink, 3.0 / Size, team);
        foreach (var (mesh, deposit) in meshes.Zip(sink.Deposits))
        {
            deposit.Fold(team);
            GridFft<float>.Forward(mesh, mesh, team, scheme.Shells.Radius);
        }

        team.For(Size, new Deconvolution(this, scheme.Shells, meshes[0], meshes[^1]));
        double[] sums = weights.Total();
        double weight = sums[0], volume = scheme.Box.Volume;
        if (weight == 0)
            throw new InputException($"Realisation {realisation.Index} has no objects to measure. Raise catalogue.density.");
        realisation.Modes = new ModeGrid(
            meshes[0], 1 / (Meshes * weight), volume * sums[1] / (weight * weight), volume * volume * sums[2] / Math.Pow(weight, 3));
    }

    /// <summary>A function of the signed wavenumber in cycles a cell, by index along an axis.</summary>
    private static float[] AxisTable(MeshScheme scheme, Func<double, double> function)
    {
        int n = scheme.Box.Size;
        return [.. Enumerable.Range(0, n + Padding.MaxLanes).Select(i => i < n ? (float)function((2 * i > n ? i - n : i) / (double)n) : 0)];
    }

    /// <param name="weights">Σw, Σw² and Σw³ of each part.</param>
    private sealed class MeshSink(Deposit[] deposits, PartialSums weights) : IObjectSink
    {
        public Deposit[] Deposits => deposits;

        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            foreach (Deposit deposit in deposits)
                deposit.Add<V>(chunk, worker);
            Span<double> sums = weights[chunk.Part];
            for (int i = 0; i < (chunk.Weight == null ? 1 : chunk.Count); i++)
            {
                double weight = chunk.Weight == null ? 1 : chunk.Weight[i], term = chunk.Weight == null ? chunk.Count : 1;
                foreach (ref double sum in sums)
                    sum += term *= weight;
            }
        }
    }

    /// <summary>First ← (First + e^(iπ(kx + ky + kz)/N) Second)/W(k). The phase undoes the shift, and odd aliases cancel.</summary>
    private sealed record Deconvolution(ObjectModes Tables, Shells Shells, Grid<float> First, Grid<float> Second) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            int half = First.Half;
            double share = First == Second ? 0 : 1;
            fixed (float* inverse = Tables.inverseWindow, cos = Tables.cosine, sin = Tables.sine)
            {
                for (int z = 0; z < First.Size; z++)
                {
                    V rowCos = V.Of(share * ((cos[x] * cos[z]) - (sin[x] * sin[z]))),
                        rowSin = V.Of(share * ((sin[x] * cos[z]) + (cos[x] * sin[z])));
                    V rowFactor = V.Of(inverse[x] * inverse[z]);
                    float* first = First.Row(x, z), second = Second.Row(x, z);
                    for (int y = 0, length = Shells.RowLength(First.Wavenumber(x), First.Wavenumber(z)); y < length; y += V.Count)
                    {
                        V c = V.MulSub(rowSin, V.Load(sin + y), rowCos * V.Load(cos + y)),
                            s = V.MulAdd(rowSin, V.Load(cos + y), rowCos * V.Load(sin + y));
                        V re = V.Load(second + y), im = V.Load(second + half + y), factor = rowFactor * V.Load(inverse + y);
                        V.Store(first + y, factor * V.MulSub(s, im, V.MulAdd(c, re, V.Load(first + y))));
                        V.Store(first + half + y, factor * V.MulAdd(s, re, V.MulAdd(c, im, V.Load(first + half + y))));
                    }
                }
            }
        }
    }
}
