namespace CovFlow.Inputs;

/// <summary>One number of each row: a column, or one component of a column of vectors.</summary>
/// <param name="Name">Empty where the file has no names.</param>
/// <param name="Number">The column's place in the file, from 1. The components of a vector share it.</param>
internal sealed record FileColumn(string Name, int Number, string Unit = "", int Component = 0, int Width = 1)
{
    /// <summary>Wider columns hold spectra or images, and are not offered.</summary>
    public const int WidestVector = 64;

    /// <summary>The name in lower case, without its unit or punctuation.</summary>
    public string Key { get; } = ColumnNames.KeyOf(Name);

    public static IEnumerable<FileColumn> Components(string name, int number, string unit, long width) => width > WidestVector
        ? []
        : Enumerable.Range(0, (int)width).Select(component => new FileColumn(name, number, unit, component, (int)width));

    public override string ToString() => Name.Length == 0 ? $"column {Number}" : Excerpt.Of(Name) + (Width > 1 ? $"[{Component}]" : "");
}
