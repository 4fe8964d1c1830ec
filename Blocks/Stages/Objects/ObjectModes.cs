using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>
/// Makes the objects' modes for the estimators that follow: assigned, interlaced and with the window divided out (Sefusatti et al. 2016).
/// </summary>
/// <param name="hubbleRate">aH, to measure the objects in redshift space; null for real space.</param>
internal sealed unsafe class ObjectModes(Tracer tracer, MeshScheme scheme, double? hubbleRate = null) : IStep
{
    private readonly GridLease[] meshLeases =
    [
        .. Enumerable.Range(0, scheme.Interlaced ? 2 : 1)
            .Select(i => new GridLease($"mesh {i} of {tracer.Name}{(hubbleRate is null ? "" : " in redshift space")}", scheme.Box)),
    ];

    private readonly Interlacing interlacing = new(scheme.Box.Shape, (_, cycles) => 1 / BSpline.Window(scheme.Order, cycles));

    public ModesOf Product => new(tracer, hubbleRate is null ? Space.Real : Space.Redshift, scheme.Box);

    public IReadOnlyList<Product> Inputs => [tracer.Objects];

    /// <summary>The way that modes are made and their noise is counted, as a feature of a ledger.</summary>
    public static Feature FeatureOf(ModesOf modes) => modes.Tracer?.Noise switch
    {
        null => new("field_modes"),
        NoiseModel.Poisson => new("poisson_modes"),
        _ => new("particle_modes", 2, "particles no longer have Poisson shot noise subtracted, which they do not have"),
    };

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(meshLeases);
        plan.Make(Product, meshLeases[0]);
    }

    public void Run(Realisation realisation)
    {
        Team team = realisation.Team;
        Grid<float>[] meshes = meshLeases.In(realisation);
        ObjectSource objects = realisation.Get(tracer.Objects);
        if (hubbleRate is { } rate)
            objects = objects.Through(next => new RedshiftSpace(rate, scheme.Box, next));
        using var weights = new PartialSums(objects.Parts, 3);
        var sink = new MeshSink([.. meshes.Select((mesh, i) => new Deposit(mesh, scheme.Box.Sides, scheme.Order, i / 2.0))], weights);
        foreach (Grid<float> mesh in meshes)
            mesh.Clear(team);

        // The kernel is 4 cells wide at most, the second mesh is half a cell off, and the rest allows for rounding.
        objects.SendInSlabs(sink, 3.0 / scheme.Box.Shape.X, team);
        foreach (Grid<float> mesh in meshes)
        {
            Deposit.Fold(mesh, team);
            GridFft<float>.Forward(mesh, mesh, team, scheme.Shells.Sphere);
        }

        interlacing.Combine(meshes[0], meshes[^1], scheme.Shells, team);
        double[] sums = weights.Total();
        double weight = sums[0], volume = scheme.Box.Volume;
        if (weight == 0)
            throw new InputException($"Realisation {realisation.Index} has no objects to measure. Raise catalogue.density.");
        bool isPoisson = tracer.Noise == NoiseModel.Poisson;
        double shotNoise = isPoisson ? volume * sums[1] / (weight * weight) : 0;
        double tripleNoise = isPoisson ? volume * volume * sums[2] / Math.Pow(weight, 3) : 0;
        realisation.Set(Product, new ModeGrid(meshes[0], 1 / (meshes.Length * weight), shotNoise, tripleNoise));
    }

    /// <param name="weights">Σw, Σw² and Σw³ of each part.</param>
    private sealed class MeshSink(Deposit[] deposits, PartialSums weights) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            foreach (Deposit deposit in deposits)
                deposit.Add<V>(chunk, worker);
            Span<double> sums = weights[chunk.Part];
            if (chunk.Weight == null)
            {
                TensorPrimitives.Add(sums, chunk.Count, sums);
                return;
            }

            for (int i = 0; i < chunk.Count; i++)
            {
                double weight = chunk.Weight[i];
                sums[0] += weight;
                sums[1] += weight * weight;
                sums[2] += weight * weight * weight;
            }
        }
    }
}
