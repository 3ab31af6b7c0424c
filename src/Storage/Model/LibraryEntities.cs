namespace SpdBench.Storage.Model;

/// <summary>A name given to some content. The same content may have several, and a name means its latest content.</summary>
public sealed class DatasetEntity
{
    public required string Hash { get; init; }

    public required string Name { get; init; }

    public long Bytes { get; init; }

    /// <summary><see cref="Sweeps.Plans.DatasetSummary"/> as JSON.</summary>
    public required string Summary { get; init; }

    /// <summary>A JSON list.</summary>
    public required string Warnings { get; set; }

    public DateTime AddedAt { get; set; }
}

/// <summary>A stored file, wherever its bytes are.</summary>
public sealed class FileEntity
{
    public required string Hash { get; init; }

    public long Bytes { get; init; }

    /// <summary>A new file is kept until then, though nothing refers to it yet.</summary>
    public DateTime? HeldUntil { get; set; }

    /// <summary>Set while its bytes are being deleted, when nothing may come to refer to it.</summary>
    public DateTime? DeletingSince { get; set; }
}

/// <summary>Something that all servers of a database must agree on.</summary>
public sealed class SettingEntity
{
    public required string Key { get; init; }

    public required string Value { get; set; }
}

/// <summary>A piece of a file that is kept in the database.</summary>
public sealed class ChunkEntity
{
    public const int MaxBytes = 1 << 20;
    public const string NoOwner = "";

    /// <summary>Not used. Earlier releases wrote a run's id, or <c>dataset</c>.</summary>
    public required string Owner { get; init; }

    public required string Hash { get; init; }

    public int Index { get; init; }

    public required byte[] Bytes { get; init; }
}

/// <summary>A published table that a user added.</summary>
public sealed class PaperEntity
{
    public required string Id { get; init; }

    /// <summary>The table as JSON.</summary>
    public required string Table { get; set; }

    public DateTime AddedAt { get; set; }
}

/// <summary>What a token may do; each role includes those before it. The numbers are stored.</summary>
public enum Role
{
    Read = 0,
    Submit = 1,
    Admin = 2,
}

public sealed class TokenEntity
{
    public required string Id { get; init; }

    public required string Name { get; init; }

    /// <summary>The secret's SHA-256. The secret itself is stored nowhere.</summary>
    public required string Hash { get; init; }

    public Role Role { get; init; }

    public DateTime CreatedAt { get; init; }

    public DateTime? RevokedAt { get; set; }
}
