using Microsoft.Extensions.DependencyInjection;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Service;

public static class ServiceRegistration
{
    /// <summary>Needs the storage services beside it.</summary>
    public static IServiceCollection AddBenchmarks(this IServiceCollection services, ISweepPlanner planner) => services
        .AddSingleton(planner).AddSingleton<IPlanSources, PlanSources>().AddSingleton<ClusterView>()
        .AddSingleton<SweepService>().AddSingleton<DatasetService>().AddSingleton<PaperService>().AddSingleton<ReportService>()
        .AddSingleton<PredictionReader>().AddSingleton<ComparisonService>()
        .AddSingleton<DatasetInbox>().AddSingleton<HousekeepingService>()
        .AddSingleton<LeaderboardService>().AddSingleton<ProfileService>().AddSingleton<ReproductionService>();
}
