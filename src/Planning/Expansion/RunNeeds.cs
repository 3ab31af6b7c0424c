using SpdBench.Planning.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Planning.Expansion;

/// <summary>What the runs of a sweep ask of a worker.</summary>
internal static class RunNeeds
{
    public static Needs Of(SweepSettings settings, IReadOnlyList<DatasetPlan> datasets, ConfigExpansion configs)
    {
        var resources = settings.Resources ?? new Resources();
        var needs = new Needs
        {
            Device = resources.Device == DeviceKind.Any ? null : Json.Word(resources.Device),
            Cpus = resources.Cpus,
            MemoryBytes = resources.Memory?.Bytes ?? 0,
            TimeLimitSeconds = settings.TimeLimit?.Seconds,
            Steps = configs.Steps,
            Programs = configs.Programs,
        };
        if (needs.Device is not null)
        {
            return needs;
        }

        var samples = datasets.ToDictionary(
            dataset => dataset.Name, dataset => dataset.FirstFolds.Max(fold => fold.Train.Length));
        var (config, days) = configs.Durations
            .Select(duration => (duration.Config, Days: duration.DaysPerSample * samples[duration.Dataset] / resources.Cpus))
            .DefaultIfEmpty()
            .MaxBy(duration => duration.Days);
        return days > NetworkOutline.MaxDaysOnCpu
            ? needs with
            {
                Device = "cuda",
                DeviceReason =
                    $"a run of '{config}' would take about {days:N0} days on a CPU; 'resources: {{device: cpu}}' allows that",
            }
            : needs;
    }
}
