using System.Text.Json.Nodes;
using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Sleep;
using SpdBench.Models.Sleep.Network;
using SpdBench.Models.Tests.Networks;
using static SpdBench.Testing.SleepVectors;
using static TorchSharp.torch;

namespace SpdBench.Models.Tests.Sleep;

[Collection(UsesLibtorch.Name)]
public sealed class NetworkVectorTests : IDisposable
{
    private const double Exact = 1e-10;

    // The authors build their table of sinusoids in single precision.
    private const double WithSinusoids = 1e-6;

    private readonly WeightStore _weights = Stores.On();
    private readonly RandomState _random = new(0);

    public void Dispose() => _weights.Dispose();

    [Theory]
    [InlineData("sp_mha_2_heads")]
    [InlineData("sp_mha_3_heads")]
    public void Structure_preserving_attention_matches(string name)
    {
        var vector = Case(name);
        var attention = Attention.Of(_weights, "block", _random, Sizes(vector["params"], ""));
        CheckBlock(vector, x => attention.Apply(x, Dropout.Off), Exact);
    }

    [Theory]
    [InlineData("encoder_layer_sp")]
    [InlineData("encoder_layer_classic")]
    public void An_encoder_layer_matches(string name)
    {
        var vector = Case(name);
        var layer = new EncoderLayer(_weights, "block", _random, Sizes(vector["params"], ""));
        CheckBlock(vector, x => layer.Apply(x, Dropout.Off), Exact);
    }

    [Fact]
    public void The_position_block_matches()
    {
        var vector = Case("position_block_odd_d");
        AssertClose(vector["expected"]["sinusoids"], PositionBlock.Sinusoids(7, 15), WithSinusoids);
        CheckBlock(vector, new PositionBlock(_weights, "block", _random, 7, 15).Apply, WithSinusoids);
    }

    [Theory]
    [InlineData("model_sp")]
    [InlineData("model_classic")]
    public void The_whole_model_matches(string name)
    {
        using var scope = NewDisposeScope();
        var vector = Case(name);
        var (sizes, expected) = (vector["params"], vector["expected"]);
        int Size(string key) => (int)sizes[key];
        var network = new StagingNetwork(_weights, _random, new NetworkSizes(
            Size("channels") * Size("segments"), Size("token_size"), Size("L"), Size("t"), Sizes(sizes, "intra_"), Sizes(sizes, "inter_"), Size("head_width"), Size("classes")));
        Load(vector, "");

        var tokens = Input(vector["inputs"]["tokens"]).requires_grad_();
        var windows = tokens.transpose(1, 2).flatten(2, 3);
        var pooled = network.Encode(windows.flatten(0, 1), Dropout.Off).view(2, -1, Size("d"));
        var logits = network.Apply(windows, Dropout.Off);
        var loss = new CrossEntropy((double)sizes["label_smoothing"]).Sum(logits, Input(vector["inputs"]["labels"]), null) / 2;
        loss.backward();

        Check(expected["embedded"], network.Embed(windows), WithSinusoids);
        Check(expected["pooled"], pooled, WithSinusoids);
        Check(expected["inter_output"], network.Relate(pooled, Dropout.Off), WithSinusoids);
        Check(expected["logits"], logits, WithSinusoids);
        Check(expected["loss"], loss, WithSinusoids);
        CheckGradients(expected, tokens, "", WithSinusoids);
    }

    [Fact]
    public void The_layers_of_a_stage_start_as_copies()
    {
        _ = new Encoder(_weights, "stage", _random, 4, new EncoderSizes(AttentionKind.Sp, 6, 2, 2, 10));
        Assert.All(["attention.query.weight", "attention.head_mix", "ff2.bias"], name => Assert.True(_weights[$"stage.layer0.{name}"].Equals(_weights[$"stage.layer1.{name}"])));
        Assert.False(_weights["stage.layer0.attention.query.weight"].Equals(_weights["stage.layer0.attention.key.weight"]));
    }

    private static EncoderSizes Sizes(JsonNode sizes, string stage) => new(
        Enum.Parse<AttentionKind>((string)sizes["attention"] ?? "sp", ignoreCase: true),
        (int)sizes["d"],
        (int?)sizes[$"{stage}layers"] ?? 1,
        (int)sizes[$"{stage}heads"],
        (int?)sizes["feed_forward"] ?? 0);

    private static Tensor Input(JsonNode values) => tensor(Flat(values), Shape(values));

    private static void Check(JsonNode expected, Tensor actual, double tolerance) => AssertClose(expected, actual.detach().contiguous().data<double>().ToArray(), tolerance);

    private void CheckBlock(JsonNode vector, Func<Tensor, Tensor> block, double tolerance)
    {
        using var scope = NewDisposeScope();
        Load(vector, "block.");
        var x = Input(vector["inputs"]["x"]).requires_grad_();
        var output = block(x);
        (output * Input(vector["inputs"]["cotangent"])).sum().backward();
        Check(vector["expected"]["output"], output, tolerance);
        CheckGradients(vector["expected"], x, "block.", tolerance);
    }

    private void CheckGradients(JsonNode expected, Tensor input, string prefix, double tolerance)
    {
        Check(expected["input_gradient"], input.grad, tolerance);
        Assert.Equal(_weights.Learned.Count, expected["weight_gradients"].AsObject().Count);
        Assert.All(expected["weight_gradients"].AsObject(), entry => Check(entry.Value, _weights[prefix + entry.Key].grad, tolerance));
    }

    private void Load(JsonNode vector, string prefix)
    {
        using var frozen = no_grad();
        foreach (var (name, values) in vector["params"]["weights"].AsObject())
        {
            Assert.Equal(Shape(values), _weights[prefix + name].shape);
            _weights[prefix + name].copy_(Input(values));
        }
    }
}
