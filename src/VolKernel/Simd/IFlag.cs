namespace VolKernel;

/// <summary>A choice made at compile time, so that a kernel's loop holds only the branch it needs.</summary>
internal interface IFlag
{
    static abstract bool IsSet { get; }
}

/// <summary>The flag that is set.</summary>
internal readonly struct Yes : IFlag
{
    public static bool IsSet => true;
}

/// <summary>The flag that is not set.</summary>
internal readonly struct No : IFlag
{
    public static bool IsSet => false;
}
