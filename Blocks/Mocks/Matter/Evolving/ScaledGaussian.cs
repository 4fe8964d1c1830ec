using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace CovFlow.Mocks;

/// <summary>The Gaussian field is multiplied by b(z) D(z), before it is transformed.</summary>
internal sealed class ScaledGaussian(LightCone cone, ConeSpectra spectra, FieldSolver solver, ModeDraw draw)
    : EvolvingField(cone, spectra, solver, draw)
{
    private const int SplinePoints = 33;

    public override Feature Feature { get; } = new("scaled_gaussian");

    public override void AddTo(Recipe recipe)
    {
        double[] anchors = ChooseAnchors(Redshifts);
        ReserveAnchors(anchors.Length, recipe);
        recipe.SetUpBytes += 2 * Octant.BytesFor(Box.Shape);
        Pending<FieldModel> model = Solver.SolveLater(Input.Spectrum, recipe);
        recipe.FieldStages.AddRange(Draw.StagesFor(Field, model, recipe));
        Pending<ICellMap[]> transform = recipe.Later<ICellMap[]>(setUp =>
        {
            LocalMap map = model.Value.Map;
            Predict(new(anchors, [.. anchors.Select(z => PowerAt(z, model.Value, setUp.Team))], _ => 1), setUp);
            var weakening = new RadialScaling(Cone.OnNodes(Relative));
            return [weakening, .. LocalTransform.KernelOf(map), Renormalisation(map, anchors.Min(Relative))];
        });
        recipe.FieldStages.Add(new("local transform", new LocalTransform(Field, transform)));
    }

    /// <summary>1 + δ, for a Gaussian field that is weaker by a factor.</summary>
    private static QuantileTable Weakened(LocalMap map, double factor) => QuantileTable.Of(deviate => 1 + map.At(factor * deviate));

    /// <summary>The transform of a weaker Gaussian field has another mean density, which is divided out.</summary>
    private RadialScaling Renormalisation(LocalMap map, double weakest)
    {
        double[] factors = Generate.LinearSpaced(SplinePoints, Math.Min(weakest, 0.99), 1);
        IInterpolation mean = Interpolate.CubicSpline(factors, factors.Select(factor => Weakened(map, factor).Mean));
        return new RadialScaling(Cone.OnNodes(InverseMean), Cone.OnNodes(z => InverseMean(z) - 1));

        double InverseMean(double redshift) => 1 / mean.Interpolate(Relative(redshift));
    }

    private double[] PowerAt(double redshift, FieldModel model, Team team)
    {
        QuantileTable contrast = Weakened(model.Map, Relative(redshift)).AsContrast();
        Octant gaussianPower = model.GaussianPower.Clone(team);
        gaussianPower.Scale(contrast.Moments.Variance / model.Map.GaussianVariance, team);
        using var weakened = new FieldModel(Box, new ScaledDistribution(contrast), gaussianPower, team);
        return PowerOf(weakened);
    }
}
