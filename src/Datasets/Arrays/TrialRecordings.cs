using SpdBench.Datasets.Events;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Recordings.Formats;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>
/// A continuous signal with the positions of its trials: BNCI Horizon's <c>data{i}.X</c>, <c>trial</c> and <c>y</c>,
/// or BBCI's <c>cnt</c> and <c>mrk</c>.
/// </summary>
internal sealed class TrialRecordings(VariableSet variables, NumericArray signal, NumericArray positions, DataFileContext file)
{
    private const double Rounding = 1e-3;

    /// <summary>From this rate on, positions that fit as seconds would as samples leave nearly all the signal unused.</summary>
    private const double MinRateToJudge = 20;

    private readonly VariableNames _names = file.Spec.Variables ?? new();

    private bool HasTrials => positions.Real.Length > 0;

    /// <summary>A variable named "trial" may as well number the rows of a table, or say which trial the file is.</summary>
    private bool IsPlausible => positions.Real.Length > 1
        && positions.Real.Zip(positions.Real.Skip(1)).All(pair => pair.Second >= pair.First)
        && positions.Real[^1] - positions.Real[0] > 2 * positions.Real.Length
        && (!signal.Shape.Contains(positions.Real.Length) || file.Spec.Window is not null);

    /// <summary>A recording for each run that has trials; null if the file is not laid out so.</summary>
    public static List<Recording>? Find(VariableSet variables, DataFileContext file)
    {
        var spec = file.Spec;
        var stated = spec.Variables?.Positions;
        if (stated is null
            && (spec.EventChannel is not null || (spec.Every is not null && !spec.HasEvents) || spec.Kind is SampleKind.Vectors))
        {
            return null;
        }

        var runs = variables.Elements.Prepend(variables).Select(fields => Of(fields, file)).OfType<TrialRecordings>().ToList();
        if (!runs.Exists(run => stated is null ? run.IsPlausible : run.HasTrials))
        {
            return stated is null ? null : throw new InputException(
                $"'variables: {{positions: {stated}}}' needs that variable, with a signal of two axes beside it; "
                + $"there are: {LabelText.List(variables.Names)}.");
        }

        if (spec.Window is null)
        {
            throw new InputException(
                "it holds a continuous signal with the positions of its trials. Give 'window': [start, end] in seconds from each.");
        }

        var used = runs.FindAll(run => run.HasTrials);
        var which = runs.Count == 1
            ? "a continuous signal"
            : $"continuous runs, of which {used.Count} of {runs.Count} have trials";
        file.Findings.Note(Description.Layout, which);
        return used.ConvertAll(run => run.Open());
    }

    private static TrialRecordings? Of(VariableSet variables, DataFileContext file)
    {
        var names = file.Spec.Variables ?? new();
        Variable? Look(string? given, params string[] usual) =>
            given is null || variables.Has(given) ? variables.Find(given, usual) : null;
        return Look(names.Positions, "mrk.pos", "mrk.time", "trial") is NumericArray positions
            && Look(names.X, "cnt", "cnt.x", "X") is NumericArray { Shape.Length: 2 } signal
                ? new(variables, signal, positions, file)
                : null;
    }

    private Recording Open()
    {
        var rate = ArraySamples.Rate(variables, file.Spec) ?? throw ArrayRecording.NoRate;
        var channelsFirst = file.Spec.Axes is [var firstAxis, _] ? firstAxis == Axis.Channels : signal.Shape[0] < signal.Shape[1];
        var channelAxis = channelsFirst ? 0 : 1;
        var count = Recording.ChannelCount(signal.Shape[channelAxis]);
        var given = variables.Find(_names.Channels, "clab", "channels", "ch_names") is { } found and not NumericArray
            ? found.Texts()
            : [];
        var names = given.Length == count ? given : ChannelNames.Numbered(count);
        double[][] Read(int[] channels)
        {
            var all = signal.Slices(channelAxis, 1 - channelAxis);
            return Array.ConvertAll(channels, channel => all[channel]);
        }

        if (variables.Find(null, "artifacts") is NumericArray flags && flags.Real.Count(flag => flag != 0) is > 0 and var flagged)
        {
            file.Warnings.Count("trials kept although their file marks them as artifacts", file.Name, flagged);
        }

        return new Recording([.. names.Select(name => new Channel(name, rate, ChannelRole.Signal))], Read)
        {
            Trials = Trials(rate, times: signal.Shape[1 - channelAxis]),
        };
    }

    private EventSource Trials(double rate, int times)
    {
        var labels = variables.Find(_names.Y, "mrk.y", "y");
        var codes = labels is null ? [.. positions.Real.Select(_ => "")] : OneHot.Labels(labels, first: 1);
        var name = variables.NameOf(positions);
        var onsets = Onsets(name, rate, times);
        if (codes.Length == times && codes.Length != onsets.Length)
        {
            // The P300 sets have a label for each moment, and their trials are whole letters.
            int[] starts =
                [.. Enumerable.Range(0, times)
                    .Where(time => codes[time] != "0" && (time == 0 || codes[time] != codes[time - 1]))];

            // Neighbouring trials of one class show no change of label, and only their positions part them.
            int[] listed = [.. onsets.Select(onset => (int)Math.Round(onset * rate))];
            var isLabelled = listed.All(time => time >= 0 && time < times && codes[time] != "0");
            if (starts.Length < listed.Length && isLabelled && !starts.Except(listed).Any())
            {
                starts = listed;
            }
            else
            {
                WarnOfFewerChanges(starts.Length, name);
                name = variables.NameOf(labels!);
            }

            onsets = Array.ConvertAll(starts, start => start / rate);
            codes = Array.ConvertAll(starts, start => codes[start]);
        }

        if (codes.Length != onsets.Length)
        {
            throw new InputException(
                $"it has {onsets.Length:N0} trials in '{name}' but {codes.Length:N0} labels. "
                + "Name the right ones under 'variables'.");
        }

        var meanings = ClassNames(codes);
        var trials = onsets.Zip(
            codes, (onset, code) => new Annotation(onset, 0, code) { Meaning = meanings.GetValueOrDefault(code) });
        return new EventSource(null, $"the positions in '{name}'", [.. trials]);
    }

    private void WarnOfFewerChanges(int changes, string name)
    {
        if (changes < positions.Real.Length)
        {
            file.Warnings.Count(
                "files with fewer changes of label than trials, so that neighbouring trials of one class may have become one; "
                + "save a label for each trial",
                $"{file.Name}: {changes:N0} changes, and {positions.Real.Length:N0} positions in '{name}'");
        }
    }

    /// <summary>BBCI's <c>mrk.time</c> is in milliseconds, and its markers may have a rate of their own.</summary>
    private double[] Onsets(string name, double rate, int times)
    {
        if (name.EndsWith("mrk.time", StringComparison.OrdinalIgnoreCase))
        {
            return Array.ConvertAll(positions.Real, time => (time / 1000) - (1 / rate));
        }

        var ownRate = variables.Find(null, "mrk.fs") is NumericArray { Real: [> 0 and var markerRate] } ? markerRate : rate;
        var fitsAsSeconds = ownRate >= MinRateToJudge && positions.Real.Length > 1 && positions.Real.Max() <= times / rate;
        if (fitsAsSeconds || positions.Real.Any(position => Math.Abs(position - Math.Round(position)) > Rounding))
        {
            throw new InputException(
                $"the positions in '{name}' ({LabelText.List(positions.Texts(), 3)}) look like seconds, "
                + "and must be whole samples. Multiply seconds by the sampling rate, round them, and add 1 in a MAT file.");
        }

        var first = FileKinds.Has(file.Path, ".mat") ? 1 : 0;
        return Array.ConvertAll(positions.Real, position => (position - first) / ownRate);
    }

    /// <summary>
    /// The names of the codes 1, 2, …, or of −1 and 1. Empty if the file has none, or they do not fit the codes.
    /// </summary>
    private Dictionary<string, string> ClassNames(string[] codes)
    {
        var names = variables.Find(null, "classes", "className") is { } found and (CellArray or TextArray) ? found.Texts() : [];
        string[] numbers = names.Length == 2 && codes.Contains("-1")
            ? ["-1", "1"]
            : [.. names.Select((_, index) => LabelText.Of(index + 1))];
        return codes.Except(["", .. numbers]).Any() ? [] : numbers.Zip(names).ToDictionary();
    }
}
