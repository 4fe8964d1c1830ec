namespace CovFlow.Stages;

/// <summary>What the set-up will find. Steps are made before it, so that a campaign's memory is known before any heavy work.</summary>
internal sealed class Pending<T>
    where T : class
{
    private T? found;

    public T Value
    {
        get => found ?? throw new InvalidOperationException($"The set-up has not made the {typeof(T).Name} yet.");
        set => found = value;
    }

    public static implicit operator Pending<T>(T value) => new() { Value = value };
}
