namespace SpdBench.Geometry.Riemannian;

/// <summary>A metric's maps between matrices and the symmetric matrices of a tangent space.</summary>
internal interface ITangentMap
{
    ChunkMap LogAt(DenseMatrix reference);

    ChunkMap ExpAt(DenseMatrix reference);
}
