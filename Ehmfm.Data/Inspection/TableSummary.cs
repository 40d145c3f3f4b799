namespace Ehmfm.Data;

/// <summary>What a column would be read as.</summary>
/// <param name="Name">Its name in the header.</param>
/// <param name="Kind">What most of its cells are, or null if all are missing.</param>
/// <param name="MissingShare">The share of rows in which it is missing.</param>
/// <param name="Content">Its range or its first levels, and any cell that is unlike the others.</param>
public sealed record ColumnSummary(string Name, ColumnKind? Kind, double MissingShare, string Content);

/// <summary>The least, median and greatest of some numbers.</summary>
/// <param name="Least">The least.</param>
/// <param name="Median">The median.</param>
/// <param name="Greatest">The greatest.</param>
public readonly record struct Extent(double Least, double Median, double Greatest);

/// <summary>Who a table's rows belong to, and how they are spaced.</summary>
/// <param name="Columns">The columns with a role. Unless they were named, the id and time are guesses.</param>
/// <param name="Subjects">The number of subjects.</param>
/// <param name="Rows">The rows of each subject.</param>
/// <param name="Gaps">The gaps between a subject's rows, whose median leaves out those of 0. Null without times, or without gaps.</param>
/// <param name="AreEven">Whether all gaps are equal, so that a fit would be in discrete time.</param>
/// <param name="TimeUnit">The unit of the gaps, or null if times are plain numbers.</param>
public sealed record PanelSummary(PanelColumns Columns, int Subjects, Extent Rows, Extent? Gaps, bool AreEven, string? TimeUnit);

/// <summary>What was understood of a table.</summary>
/// <param name="Files">Each file's name and format.</param>
/// <param name="Rows">The rows that are not blank.</param>
/// <param name="Columns">Every column.</param>
/// <param name="Panel">The subjects and gaps, or null if no id column was named or could be guessed.</param>
/// <param name="Notes">What was understood without being said.</param>
/// <param name="Warnings">What may have been misread.</param>
public sealed record TableSummary(
    IReadOnlyList<(string Name, string Format)> Files, long Rows, IReadOnlyList<ColumnSummary> Columns, PanelSummary? Panel, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings);
