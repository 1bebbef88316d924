using Giotto.Hosting;
using Microsoft.Extensions.Configuration;

namespace Giotto;

/// <summary>Connects the options of a run to .NET's configuration.</summary>
public static class MachineOptionsExtensions
{
    /// <summary>
    /// Sets TDL parameters from a section of a configuration, and in real time again whenever that is reloaded.
    /// <c>AddGiotto</c> does this for the section <c>Giotto:Parameters</c>.
    /// </summary>
    /// <param name="options">The options.</param>
    /// <param name="section">Has keys such as <c>Rover:left:kp</c> or <c>Rover.left.kp</c>.</param>
    /// <returns>The options.</returns>
    public static MachineOptions BindParameters(this MachineOptions options, IConfiguration section)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(section);
        options.ParameterSources.Add(new ConfiguredParameters(section));
        return options;
    }
}
