using Microsoft.Build.Framework;

namespace Giotto.Tasks;

/// <summary>Logs the warnings of a target that was skipped, since they are as true as in the build before.</summary>
public sealed class GiottoRepeatWarnings : Microsoft.Build.Utilities.Task
{
    /// <summary>The file in which the target's task stored them.</summary>
    [Required]
    public string WarningsFile { get; set; } = "";

    /// <inheritdoc/>
    public override bool Execute()
    {
        StoredWarnings.Repeat(WarningsFile, Log);
        return !Log.HasLoggedErrors;
    }
}
