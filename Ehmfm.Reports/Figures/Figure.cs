namespace Ehmfm.Reports;

/// <summary>One of a report's figures.</summary>
public sealed class Figure
{
    internal Figure(string name, double width, string svg) => (Name, Width, Svg) = (name, width, svg);

    /// <summary>The file's name without its ending, such as <c>loadings-state-1</c>.</summary>
    public string Name { get; }

    /// <summary>The figure as an SVG document, with its text kept as text.</summary>
    public string Svg { get; }

    internal double Width { get; }
}
