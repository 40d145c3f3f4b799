using System.Globalization;
using OxyPlot;

namespace Ehmfm.Reports;

/// <summary>Measures text by the widths of Helvetica that OxyPlot carries, so that no font need be installed.</summary>
internal sealed class Lettering : RenderContextBase
{
    public const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    public const double Size = 12;

    public override int ClipCount => 0;

    /// <summary>Beyond Latin-1 the widths are not known, so they are taken generously.</summary>
    public static double Width(string text, double size = Size, bool bold = false)
    {
        var font = bold ? StandardFonts.Helvetica.BoldFont : StandardFonts.Helvetica.RegularFont;
        font.Measure(string.Concat(text.Where(letter => letter is >= ' ' and <= '\u00FF')), size, out var known, out _);
        return known + (size * text.Sum(letter => letter <= '\u00FF' ? 0 : letter < '\u2000' ? 0.72 : 1.05));
    }

    /// <summary>
    /// A name from the data as a label: no wider than given, which cuts it in the middle since names often differ only at the end,
    /// and without the pairs that OxyPlot reads as a subscript or superscript.
    /// </summary>
    public static string Label(string name, double width = 150, double size = Size, bool bold = false)
    {
        var whole = new StringInfo(Format.Printable(name));
        var (label, letters) = (whole.String, whole.LengthInTextElements);
        for (var kept = Math.Min(letters - 1, 120); kept > 1 && Width(label, size, bold) > width; kept--)
        {
            label = $"{whole.SubstringByTextElements(0, (kept + 1) / 2)}…{whole.SubstringByTextElements(letters - (kept / 2))}";
        }

        return label.Replace("_{", "_\u200B{", StringComparison.Ordinal).Replace("^{", "^\u200B{", StringComparison.Ordinal);
    }

    /// <summary>Names that stand side by side, as labels. Those that the cut would make alike begin instead where they differ.</summary>
    public static string[] Labels(IEnumerable<string> names, double width = 150, double size = Size)
    {
        string[] all = [.. names];
        var labels = all.Distinct().ToDictionary(name => name, name => Label(name, width, size));
        foreach (var alike in labels.GroupBy(label => label.Value, label => label.Key).Where(alike => alike.Count() > 1).ToList())
        {
            foreach (var name in alike)
            {
                var shared = alike.Where(other => other != name).Max(other => name.AsSpan().CommonPrefixLength(other));
                labels[name] = Label($"…{name[StringInfo.ParseCombiningCharacters(name).LastOrDefault(start => start <= shared - 3)..]}", width, size);
            }
        }

        // Where even that fails, a name's place tells it apart.
        var owners = labels.ToLookup(label => label.Value);
        return Array.ConvertAll(all, name => owners[labels[name]].Count() == 1 ? labels[name] : Label($"{name} ({Array.IndexOf(all, name) + 1})", width, size));
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Width(text, fontSize, fontWeight > FontWeights.Normal), 1.15 * fontSize);

    // OxyPlot's exporter takes a whole render context, and only measures with it.
    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize) =>
        throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
