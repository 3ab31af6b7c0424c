namespace SpdBench.Geometry.Lanes;

/// <summary>Work that can be compiled for lanes of any width.</summary>
internal interface IKernel
{
    void Run<T>()
        where T : unmanaged, ILanes<T>;
}
