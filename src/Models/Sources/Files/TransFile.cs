using SpdBench.Datasets.Binary;
using SpdBench.Inputs;
using SpdBench.Models.Sources.Heads;

namespace SpdBench.Models.Sources.Files;

/// <summary>Reads MNE's <c>-trans.fif</c>, which says itself whether it leads from the head or to it.</summary>
internal static class TransFile
{
    private const int Transform = 222;

    /// <summary>From MRI to head coordinates.</summary>
    public static RigidMotion Read(string path) => FifBlock.Read(path, Read);

    /// <summary>It may lie in any block, and among transforms between other frames.</summary>
    public static RigidMotion Read(FifBlock file)
    {
        foreach (var content in file.AndDescendants().SelectMany(block => block.Contents(Transform)))
        {
            var from = (Frame)content.Int32();
            var to = (Frame)content.Int32();
            if ((from, to) is (Frame.Mri, Frame.Head) or (Frame.Head, Frame.Mri))
            {
                var motion = ReadMotion(content);
                return to == Frame.Head ? motion : motion.Inverse();
            }
        }

        throw new InputException(
            "it holds no transform between head and MRI coordinates. Give the -trans.fif of the coregistration.");
    }

    private static RigidMotion ReadMotion(ByteReader content)
    {
        Point3 Next() => Point3.Of(content.Numbers(NumberType.Float32, 3));
        var motion = new RigidMotion(Next(), Next(), Next(), Next());
        if (!motion.IsRigid)
        {
            throw new InputException("its transform scales or mirrors. A coregistration may only turn and shift.");
        }

        FifBlock.RequireMetres("its shift", [motion.Shift]);
        return motion;
    }
}
