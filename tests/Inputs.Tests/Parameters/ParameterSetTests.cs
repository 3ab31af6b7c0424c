using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Inputs.Tests.Parameters;

public sealed class ParameterSetTests
{
    public enum Solver
    {
        Lbfgs,
        LibLinear,
    }

    [Theory]
    [InlineData("{}", """{"old":1}""")]
    [InlineData("{later: 0.5}", """{"old":1}""")]
    [InlineData("{later: 0.25}", """{"later":0.25,"old":1}""")]
    [InlineData("{later: null}", """{"later":null,"old":1}""")]
    public void A_later_parameter_is_in_the_canonical_form_only_away_from_its_default(string given, string expected) =>
        Assert.Equal(expected, ParameterSet.ToJson(ParameterSet.Bind<Grown>(Yaml.Parse(given), "grown")).ToJsonString());

    [Fact]
    public void Two_spellings_of_one_setting_have_one_canonical_form() => Assert.Equal(
        """{"dims":[3],"limit":7200,"lr":0.005,"max_steps":100,"memory":"1073741824B","solver":"lib_linear"}""",
        Assert.Single(new[] { "{dims: [3], solver: lib_linear, limit: 2h, memory: 1GiB}", "{MEMORY: 1024 Mi, Solver: LIB_LINEAR, lr: 5e-3, dims: 3.0, max_steps: 1e2, limit: 120 min}" }
            .Select(text => ParameterSet.ToJson(Bind(text)).ToJsonString()).Distinct()));

    [Theory]
    [InlineData("dims: [3]\nmax_step: 1", "line 2: unknown net parameter 'max_step'; did you mean 'max_steps'?")]
    [InlineData("lr: 1", "net needs 'dims'")]
    [InlineData("dims: [3, 0]", "must be at least 1")]
    [InlineData("dims: [2.5]", "whole number")]
    [InlineData("dims: [3]\nlr: 0,5", "Write decimals with a point")]
    [InlineData("dims: [3]\nlr: .nan", "must be a number")]
    [InlineData("dims: [3]\nsolver: lbgfs", "did you mean 'lbfgs'?")]
    [InlineData("dims: [3]\nmemory: 4", "is not a size")]
    [InlineData("dims: [3]\nlimit: -1s", "is not a time")]
    [InlineData("dims: [3]\nlimit: 3 weeks", "is not a time")]
    public void A_bad_value_is_named_with_its_line(string text, string expected) => Assert.Contains(expected, Assert.Throws<InputException>(() => Bind(text)).Message);

    private static Settings Bind(string text) => ParameterSet.Bind<Settings>(Yaml.Parse(text), "net");

    public sealed class Settings
    {
        [Parameter("Sizes.", Min = 1)]
        public required int[] Dims { get; init; }

        [Parameter("Rate.", Positive = true)]
        public double Lr { get; init; } = 0.005;

        [Parameter("Steps.")]
        public int MaxSteps { get; init; } = 100;

        [Parameter("Solver.")]
        public Solver Solver { get; init; }

        [Parameter("Time.")]
        public Duration? Limit { get; init; }

        [Parameter("Memory.")]
        public ByteSize? Memory { get; init; }
    }

    private sealed class Grown
    {
        [Parameter("There from the start.")]
        public int Old { get; init; } = 1;

        [Parameter("Added since.", AddedLater = true)]
        public double? Later { get; init; } = 0.5;
    }
}
