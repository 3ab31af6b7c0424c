using SpdBench.Inputs;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>Tables to <c>\input</c> into a paper; they need only the booktabs package.</summary>
internal static class LatexExport
{
    private static readonly Dictionary<char, string> MathSymbols = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ±×≤≥→"
        .Zip(("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega pm times le ge to").Split(' '))
        .ToDictionary();

    public static string Write(SweepReport report)
    {
        var lines = ResultTable.Of(report).SelectMany(Lines).Concat(CurveTable.Of(report).SelectMany(Lines));
        return string.Join('\n', lines.Prepend(@"% Needs \usepackage{booktabs}.")) + "\n";
    }

    /// <exception cref="InputException">No score is a mean over subjects.</exception>
    public static string WriteSubjects(SweepReport report)
    {
        var tables = ResultTable.Of(report).Select(table => SubjectTable.Of(report, table)).OfType<SubjectTable>();
        List<string> lines = [.. tables.SelectMany(Lines)];
        return lines.Count > 0
            ? string.Join('\n', lines.Prepend(@"% Needs \usepackage{booktabs}.")) + "\n"
            : throw new InputException(
                "no score of this sweep is a mean over subjects, so there is no table of subjects.");
    }

    private static IEnumerable<string> Lines(SubjectTable table)
    {
        static string Number(string? text) => Escape(text?.Replace('-', '−') ?? "");
        static string Cell(SubjectCell? cell) =>
            cell?.Best == true ? $@"\textbf{{{Number(cell.Text)}}}" : Number(cell?.Text);
        return Table(
            [table.Title, .. table.Notes(), .. table.Source.CheckNotes()],
            "l" + new string('r', table.Methods.Count),
            table.Methods.Select(method => method.Config).Prepend(table.UnitHeading),
            [
                .. table.Lines.Select(line => line.Cells.Select(Cell).Prepend(Escape(line.Subject))),
                table.Methods.Select((_, column) => Number(table.MeanOf(column))).Prepend("Mean"),
            ]);
    }

    private static IEnumerable<string> Lines(ResultTable table)
    {
        var columns = table.Columns;
        static string Cell(
            ResultLine line,
            string text,
            bool numeric) => (Escape(numeric ? text.Replace('-', '−') : text), line.Best && numeric && text == line.Ours) switch
            {
                (var best, true) => $@"\textbf{{{best}}}",
                (var plain, false) => plain,
            };

        return Table(
            table.Footnotes().Prepend(table.Title),
            string.Concat(columns.Select(column => column.Numeric ? 'r' : 'l')),
            columns.Select(column => column.Heading),
            table.Lines.Select(line => columns.Select(column => Cell(line, column.Cell(line), column.Numeric))));
    }

    private static IEnumerable<string> Lines(CurveTable curve) => Table(
        curve.Footnotes().Prepend(curve.Title),
        "l" + new string('r', curve.Amounts.Count),
        curve.Headings,
        curve.Lines.Select(line => line.Select((cell, column) => Escape(column > 0 ? cell.Replace('-', '−') : cell))));

    /// <param name="rows">Escaped already.</param>
    private static IEnumerable<string> Table(
        IEnumerable<string> caption,
        string alignment,
        IEnumerable<string> headings,
        IEnumerable<IEnumerable<string>> rows)
    {
        static string Row(IEnumerable<string> cells) => $@"    {string.Join(" & ", cells)} \\";
        return
        [
            @"\begin{table}",
            @"  \centering\footnotesize\setlength{\tabcolsep}{4pt}",
            $@"  \caption{{{Escape(string.Join(". ", caption))}.}}",

            // Keeps a table that is a little wider than the text centred on it.
            @"  \makebox[\linewidth]{%",
            $@"  \begin{{tabular}}{{{alignment}}}",
            @"    \toprule",
            Row(headings.Select(Escape)),
            @"    \midrule",
            .. rows.Select(Row),
            @"    \bottomrule",
            @"  \end{tabular}}",
            @"\end{table}",
        ];
    }

    private static string Escape(string text) => string.Concat(text.Select((c, i) => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '−' => "$-$",
        '²' => @"\textsuperscript{2}",

        // These would be read as an argument of the line break before them, or join their neighbour in a ligature.
        '[' or '*' or '`' => $"{{{c}}}",
        '-' when i > 0 && text[i - 1] == '-' => "{}-",
        _ when MathSymbols.TryGetValue(c, out var name) => $"$\\{name}$",
        _ => char.IsControl(c) ? " " : $"{c}",
    }));
}
