using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>A table that is made as it is written.</summary>
internal interface ITableRows
{
    TableColumn[] Columns { get; }

    /// <summary>Passes on some whole rows at a time, always in the same order.</summary>
    void Send(Realisation realisation, Action<ReadOnlySpan<double>> take);
}
