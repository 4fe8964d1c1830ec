using CsCheck;

namespace CovFlow.Tests;

internal static class SeededProperty
{
    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases)
    {
        for (uint stream = 0; stream < cases; stream++)
            generator.Sample(property, seed: new PCG(stream, 0x9e3779b97f4a7c15 * (stream + 1)).ToString(), iter: 1, threads: 1);
    }
}
