using SpdBench.Inputs.Parameters;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Networks.Spd;

namespace SpdBench.Models.Networks.Layers;

[Layer(
    "domain_mix",
    "Mixes the channels by a matrix that is learned for each subject or session, and starts as the identity. "
    + "An unseen one takes their mean.",
    LayerKind.Signals,
    LayerKind.Matrices)]
internal sealed class DomainMix : Layer
{
    [Parameter("What has a matrix of its own.")]
    public DomainKind By { get; init; }

    public override Block Build(LayerContext context)
    {
        var input = context.Input;
        var channels = input.Dims[^2];
        var domains = context.Domains(By);
        var changes = context.Filled("change", 0, domains, channels, channels);
        var unseenWarning =
            $"some samples are of a {By.ToString().ToLowerInvariant()} that training has not seen; they take the mean matrix.";
        return new(input, (x, pass) =>
        {
            var membership = pass.Domains.Membership(By, domains).to(x.dtype);
            var unseen = 1 - membership.sum(1, keepdim: true);
            pass.WarnIf(unseen.gt(0), unseenWarning);
            var change = (membership + (unseen / domains)).matmul(changes(pass).flatten(1));
            var own = change.reshape([-1, .. Enumerable.Repeat(1L, input.Dims.Count - 2), channels, channels]);
            var mix = own + SpdOps.IdentityLike(own);
            return input.Kind == LayerKind.Signals ? mix.matmul(x) : SpdOps.Congruence(x, mix.mT);
        })
        {
            Work = input.Size * channels,
        };
    }
}
