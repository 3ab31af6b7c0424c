using SpdBench.Sweeps.Reports;

namespace SpdBench.Exports.Tables;

/// <summary>Tables to <c>\input</c> into a paper; they need only the booktabs package.</summary>
internal static class LatexExport
{
    private static readonly Dictionary<char, string> MathSymbols = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ±×≤≥→"
        .Zip(("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
            + "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega pm times le ge to").Split(' '))
        .ToDictionary();

    public static string Write(SweepReport report) =>
        string.Join('\n', ResultTable.Of(report).SelectMany(Lines).Prepend(@"% Needs \usepackage{booktabs}.")) + "\n";

    private static IEnumerable<string> Lines(ResultTable table)
    {
        var columns = table.Columns;
        static string Row(IEnumerable<string> cells) => $@"    {string.Join(" & ", cells)} \\";
        static string Cell(
            ResultLine line,
            string text,
            bool numeric) => (Escape(numeric ? text.Replace('-', '−') : text), line.Best && numeric && text == line.Ours) switch
            {
                (var best, true) => $@"\textbf{{{best}}}",
                (var plain, false) => plain,
            };

        return
        [
            @"\begin{table}",
            @"  \centering\footnotesize\setlength{\tabcolsep}{4pt}",
            $@"  \caption{{{Escape(string.Join(". ", table.Footnotes().Prepend(table.Title)))}.}}",

            // Keeps a table that is a little wider than the text centred on it.
            @"  \makebox[\linewidth]{%",
            $@"  \begin{{tabular}}{{{string.Concat(columns.Select(column => column.Numeric ? 'r' : 'l'))}}}",
            @"    \toprule",
            Row(columns.Select(column => Escape(column.Heading))),
            @"    \midrule",
            .. table.Lines.Select(line => Row(columns.Select(column => Cell(line, column.Cell(line), column.Numeric)))),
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
