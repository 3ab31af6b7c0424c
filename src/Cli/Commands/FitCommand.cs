using System.CommandLine;
using System.Text.Json.Nodes;
using SpdBench.Cli.Backends;
using SpdBench.Cli.Terminal;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;
using SpdBench.Planning;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;
using SpdBench.Worker.Running;

namespace SpdBench.Cli.Commands;

internal static class FitCommand
{
    private static readonly Option<string> Config = new("--config")
    {
        Description = "The configuration to train, as the sweep's table names it [default: the only one].",
        HelpName = "NAME",
    };
    private static readonly Option<string> Dataset = new("--dataset")
    {
        Description = "The data set to train on [default: the only one].",
        HelpName = "NAME",
    };
    private static readonly Option<string> Target = new("--output", "-o")
    {
        Description = "The file to write.",
        HelpName = "FILE",
        Required = true,
    };
    private static readonly Option<uint?> Seed = new("--seed")
    {
        Description = "The seed of the training [default: the sweep's first].",
        HelpName = "N",
    };
    private static readonly Option<string> Subject = new("--subject")
    {
        Description = "The subject whom rotate or mdwm adapts the model to.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Session = new("--session")
    {
        Description = "That subject's session, if they go by session.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Device = new("--device")
    {
        Description = "cpu or cuda:K [default: cpu].",
        HelpName = "DEVICE",
    };

    public static Command Create() => new Command("fit", "Train one configuration on all of a data set, and save it.")
    {
        Options.SweepFile, Config, Dataset, Target, Seed, Subject, Session, Device, Options.PathsFrom, Options.Reread,
        Options.Json,
    }.Does(RunAsync);

    private static async Task<int> RunAsync(ParseResult args, CancellationToken cancellation)
    {
        var target = args.GetRequiredValue(Target);
        RequireWritable(target);
        var home = args.HomeOf();
        var package = args.SweepOf();
        var planner = new FitPlanner(package, args.GetValue(Dataset));
        var data = await ReadAsync(args, planner, cancellation);
        var path = home.Data.PathOf(data.Hash);
        var plan = planner.Plan(args.GetValue(Config), data.Hash, path, home.Cache, cancellation);
        var pipeline = WholeFit.PipelineOf(plan.Job);
        ModelWriter.RequireBuiltIn(pipeline);
        var preparation = planner.PreparationOf(home.Downloads);
        var leadFields = package.PrepareLeadFields(Submissions.PackagerFor(args));

        using var progress = new ProgressLine();
        var context = new FitContext
        {
            Seed = args.GetValue(Seed) ?? planner.FirstSeed,
            Device = WorkerOptions.DeviceName(args.GetValue(Device) ?? "cpu"),
            Tested = AdaptedTo(args, pipeline),
            StoredFiles = [.. leadFields.Select(leadField => home.Data.PathOf(leadField.File.Hash))],
            Cancellation = cancellation,
            Warn = text => progress.Notice($"warning: {text}"),
            Report = point => progress.Show(point.Epoch / point.PlannedEpochs, $"epoch {point.Epoch:0} of {point.PlannedEpochs:0}"),
        };
        var fit = new WholeFit(path, Path.Combine(home.Cache, "worker"), context);
        var (job, searched) = plan.Search is null ? (plan.Job, null) : Search(plan.Search, fit, progress);
        var file = Train(fit, job);

        var provenance = file.Header.Provenance;
        provenance["sweep"] = planner.Sweep;
        provenance["config"] = plan.Config;
        provenance["dataset"] = planner.Dataset;
        provenance["data_hash"] = data.Hash;
        provenance["data_warnings"] = new JsonArray([.. data.Warnings.Select(text => JsonValue.Create(text))]);
        if (searched is not null)
        {
            provenance["chosen"]!["searched"] = searched.DeepClone();
        }

        var model = new TrainedModel(file with { Header = file.Header with { Preparation = preparation } });
        model.Save(target);
        progress.Dispose();
        Output.Result(model.Describe(), args.GetValue(Options.Json), () => ModelPrinter.Print(target, model));
        return ExitCode.Done;
    }

    /// <summary>Before the training, which may take hours.</summary>
    private static void RequireWritable(string target)
    {
        if (Directory.Exists(target) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(target))))
        {
            throw new InputException($"--output must name a file in a folder that exists, and '{target}' does not.");
        }

        if (File.Exists(target) && new FileInfo(target).Length > 0 && !ModelFile.Is(target))
        {
            throw new InputException($"'{target}' exists and is not a model. Choose another --output, or delete it.");
        }

        File.Create($"{target}.{Guid.NewGuid():N}.partial", 1, FileOptions.DeleteOnClose).Dispose();
    }

    private static async Task<PreparedDataset> ReadAsync(ParseResult args, FitPlanner planner, CancellationToken cancellation)
    {
        PreparedDataset data;
        if (planner.Upload is { } name)
        {
            using var backend = await LocalBackend.OpenAsync(args.HomeOf(), args.DatabaseOf(), cancellation);
            var stored = await backend.Get<IPlanSources>().FindDatasetAsync(name, cancellation) ?? throw new InputException(
                $"this home has no data set '{name}'. fit trains on this machine, so name the data's files.");
            data = new(stored.Hash, stored.Warnings);
        }
        else
        {
            data = await planner.ReadAsync(Submissions.PackagerFor(args), cancellation);
            DescriptionPrinter.Print(planner.Dataset, data.Description, Output.Note);
        }

        Array.ForEach([.. data.Warnings], Output.Warn);
        return data;
    }

    private static SampleLabels? AdaptedTo(ParseResult args, PipelineSpec pipeline)
    {
        var subject = args.GetValue(Subject);
        var session = args.GetValue(Session);
        var isNamed = (subject ?? session) is not null;
        return (pipeline.CalibratedSteps.FirstOrDefault(), isNamed) switch
        {
            (null, false) => null,
            (null, true) => throw new InputException(
                "--subject and --session are for rotate and mdwm, and this pipeline has neither. "
                + "To train on one subject, give the data set 'subjects'."),
            ({ } step, false) => throw new InputException(
                $"{step.Name()} adapts the model to one subject of the data. Name them with --subject."),
            _ => new(1) { Subjects = subject is null ? null : [subject], Sessions = session is null ? null : [session] },
        };
    }

    /// <summary>Runs the trials one after another, and gives the winner's job and values.</summary>
    private static (JobSpec Job, JsonObject? Best) Search(PlannedSearch search, WholeFit fit, ProgressLine progress)
    {
        var ended = new Dictionary<string, TrialResult>();
        var step = new SearchStep(search.Start, [], new HashSet<string>());
        while (step.Decision is null)
        {
            foreach (var trial in step.Runs)
            {
                progress.Show((double)ended.Count / search.Cost.Runs, $"{ended.Count:N0} of {search.Cost.Runs:N0} trial runs");
                ended[trial.Run.Id] = fit.Try(trial.Run);
            }

            step = new SearchPlanner().Advance(search, step.Report, ended);
        }

        Array.ForEach([.. SearchWarnings.Of([step.Report])], text => progress.Notice($"warning: {text}"));
        return step.Decision.Error is { } error
            ? throw new InputException(error)
            : (Json.Read<JobSpec>(step.Decision.Runs[0].Job.Json), step.Report.Best);
    }

    private static ModelFile Train(WholeFit fit, JobSpec job)
    {
        try
        {
            return fit.Train(job);
        }
        catch (ArithmeticException error)
        {
            throw new InputException(error.Message, inner: error);
        }
    }
}
