namespace VolKernel.Testing;

/// <summary>A test that needs a series that may not be redistributed; skipped when no folder for them is named.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute()
    {
        if (ReferenceData.ExternalFolder is null)
            Skip = $"Set {ReferenceData.Variable} to run this test.";
    }
}
