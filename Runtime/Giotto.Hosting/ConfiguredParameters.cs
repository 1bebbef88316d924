using Giotto.Kernel;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Primitives;

namespace Giotto.Hosting;

/// <summary>The values in and below a section of a configuration, as settings of parameters.</summary>
internal sealed class ConfiguredParameters(IConfiguration section) : ParameterSource
{
    public override List<ParameterSetting> Read()
    {
        var prefix = section is IConfigurationSection { Path: var path } ? $"{path}:" : "";
        return
        [
            .. from entry in section.AsEnumerable(makePathsRelative: true)
               where entry.Value is not null
               let place = $"configuration key '{prefix}{entry.Key}'"
               select new ParameterSetting(entry.Key.Replace(':', '.'), entry.Value, SettingOrigin.Configuration, place),
        ];
    }

    public override IDisposable Watch(Action changed) => ChangeToken.OnChange(section.GetReloadToken, changed);
}
