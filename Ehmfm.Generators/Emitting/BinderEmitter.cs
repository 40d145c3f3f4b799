namespace Ehmfm.Generators;

/// <summary>Writes the record's side of <c>ICovariates</c>, which includes making a record from a table's row.</summary>
internal static class BinderEmitter
{
    public static void Emit(Code code, CovariateRecord record)
    {
        var type = record.Declaration.FullName;
        var contract = $"global::Ehmfm.ICovariates<{type}>";
        code.Line($"static global::Ehmfm.Schemas.CovariateSchema {contract}.Schema => DesignMatrix.Schema;").Line();
        Read(code, record, $"static {type} {contract}.Read(global::Ehmfm.Schemas.CovariateRow row) =>");
        code.Line($"""

            static void {contract}.WriteValues({type} covariates, {Code.Span} values) =>
                DesignMatrix.WriteValues(covariates, values);

            static void {contract}.WriteTerms({Code.ReadOnlySpan} values, {Code.Span} row) =>
                DesignMatrix.WriteTerms(values, row);

            static void {contract}.WriteRow({type} covariates, {Code.Span} row) =>
                DesignMatrix.WriteRow(covariates, row);
            """);
    }

    private static void Read(Code code, CovariateRecord record, string header)
    {
        string Value(Setting setting) => setting.Member is { } member ? Cell(member, record.IndexOf(member)) : setting.Placeholder;

        if (record.Arguments is null)
        {
            code.Line($"{header} throw new global::System.NotSupportedException(); // See the error EHM009.");
            return;
        }

        var closing = record.Initializers.Count == 0 ? ");" : ")";
        code.Line($"{header} new({(record.Arguments.Count == 0 ? closing : "")}")
            .List(record.Arguments.Select(argument => $"{Code.Identifier(argument.Target)}: {Value(argument)}"), closing);
        if (record.Initializers.Count > 0)
        {
            code.Line("{").List(record.Initializers.Select(property => $"{Code.Identifier(property.Target)} = {Value(property)}"), ",").Line("};");
        }
    }

    private static string Cell(Member member, int index)
    {
        var arms = member.Levels.Select((level, which) => $"{(which < member.Levels.Count - 1 ? Code.Number(which) : "_")} => {level.Constant}");
        var value = member switch
        {
            { Kind: MemberKind.Number } => $"row.Number<{member.Type}>({index})",
            { Type: "string" } => $"row.Text({index})",
            _ => $"row.Level({index}) switch {{ {string.Join(", ", arms)} }}",
        };
        return member.Optional ? $"row.IsMissing({index}) ? null : {value}" : value;
    }
}
