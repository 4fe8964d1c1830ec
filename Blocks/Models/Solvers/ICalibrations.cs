namespace CovFlow.Models;

/// <summary>A store of the few numbers that a long search in the set-up ends with, such as a fit's parameters.</summary>
/// <remarks>Samples depend on them, so a folder's own come first: a resume or a shard never searches again for other values.</remarks>
internal interface ICalibrations
{
    /// <param name="name">Names the search within its campaign.</param>
    /// <param name="problem">Every number that the search depends on.</param>
    double[] FindOrSearch(string name, IEnumerable<double> problem, Func<double[]> search);
}
