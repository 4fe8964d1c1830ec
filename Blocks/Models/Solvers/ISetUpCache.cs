namespace CovFlow.Models;

/// <summary>A store of what set-ups have found. It is only ever a saving: what it lacks is found again, with the same result.</summary>
internal interface ISetUpCache
{
    string KeyOf(GaussianSpectrum problem, Octant target);

    Solution? Find(string key, GridShape shape);

    void Store(string key, Solution solution);
}
