namespace SpdBench.Models.Pipelines;

/// <summary>When a step learns from the test samples, without their labels. Each row of a report says so.</summary>
[Flags]
internal enum TestSampleUse
{
    /// <summary>A sample's result does not depend on the others that are tested with it.</summary>
    Never = 0,

    /// <summary>For a subject who has no sample in the training set.</summary>
    OfNewSubjects = 1,

    /// <summary>For a subject's session that has no sample in the training set.</summary>
    OfNewSessions = 2,

    Always = 4,

    /// <summary>It is handed the test samples before it learns, and what it does with them is its own affair.</summary>
    Unknown = 8,
}
