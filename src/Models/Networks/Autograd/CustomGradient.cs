using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>Gives the gradient of each input, or null for one that needs none.</summary>
internal delegate Tensor?[] Pullback(Tensor cotangent, IReadOnlyList<Tensor> saved);

/// <summary>
/// Gives an operation a backward pass of our own. libtorch calls that from native code, which an exception must not cross,
/// and on CUDA from a thread of its own, which has no dispose scope. <see cref="Backward"/> takes care of both.
/// </summary>
internal sealed class CustomGradient : autograd.SingleTensorFunction<CustomGradient>
{
    [ThreadStatic]
    private static Leftovers? t_leftovers;

    public override string Name => nameof(CustomGradient);

    /// <summary>Joins a result that was computed without gradients to its inputs.</summary>
    public static Tensor Attach(Tensor result, Tensor[] inputs, Tensor[] saved, Pullback pullback) =>
        is_grad_enabled() && inputs.Any(input => input.requires_grad)
            ? apply([new Operation(result, saved, pullback, inputs.Length, t_leftovers ??= new()), .. inputs])
            : result;

    /// <summary>Use it in place of <c>loss.backward()</c>, on the thread of the forward pass.</summary>
    public static void Backward(Tensor loss)
    {
        try
        {
            loss.backward();
        }
        finally
        {
            t_leftovers?.Settle();
        }
    }

    public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
    {
        var operation = (Operation)vars[0];
        ctx.save_for_backward([.. operation.Saved]);
        ctx.save_data(nameof(Operation), operation);
        return operation.Result;
    }

    public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output)
    {
        var operation = (Operation)ctx.get_data(nameof(Operation));
        using var scope = NewDisposeScope();
        scope.Attach(grad_output);
        var gradients = new Tensor?[operation.Inputs];
        try
        {
            gradients = operation.Pullback(grad_output, ctx.get_saved_variables());
        }
        catch (Exception error)
        {
            operation.Leftovers.Error ??= ExceptionDispatchInfo.Capture(error);
        }

        foreach (var gradient in gradients.OfType<Tensor>())
        {
            operation.Leftovers.Gradients.Enqueue(scope.Detach(gradient));
        }

        // The first argument was the operation, which has no gradient.
        return [null!, .. gradients.Select(gradient => gradient!)];
    }

    private sealed record Operation(Tensor Result, Tensor[] Saved, Pullback Pullback, int Inputs, Leftovers Leftovers);

    /// <summary>
    /// What backward passes leave for the thread that started them. A gradient must outlive the call that returns it.
    /// </summary>
    private sealed class Leftovers
    {
        public ConcurrentQueue<Tensor> Gradients { get; } = [];

        public ExceptionDispatchInfo? Error { get; set; }

        public void Settle()
        {
            while (Gradients.TryDequeue(out var gradient))
            {
                gradient.Dispose();
            }

            var error = Error;
            Error = null;
            error?.Throw();
        }
    }
}
