using System.Globalization;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>A template that a test starts alone. The run's settings stand in for the arguments of an instance.</summary>
internal static class LoneTemplate
{
    /// <summary>The values for those parameters that its tables use. The others are set once they have ports.</summary>
    public static List<Argument> ArgumentsOf(ECodeModule template, ParameterTable parameters)
    {
        List<Argument> arguments = [];
        foreach (var (id, port) in template.Ports.Index().Where(item => item.Item.Kind == PortKind.Parameter))
        {
            var name = $"{template.Name}.{port.Name}";
            var setting = parameters.StartValueOf(name);
            if (setting is null && port.Initial is null)
            {
                throw ParameterErrors.NoValue(name);
            }

            if (setting is not null && template.IsFixed(id))
            {
                var value = Read(setting.Text, port.Type);
                arguments.Add(value is not null && port.Type.Misfit(value) is null
                    ? new Argument(id, value)
                    : throw ParameterErrors.BadValue(setting, name, $"a value of the type '{port.Type}'"));
            }
        }

        return arguments;
    }

    private static ConstValue? Read(string text, PortType type) => type.Kind switch
    {
        ValueKind.Opaque => new MemberValue(type, text.Trim()),
        ValueKind.Char or ValueKind.String => new StringValue(text),
        ValueKind.Boolean => bool.TryParse(text, out var truth) ? new BooleanValue(truth) : null,
        ValueKind.Float or ValueKind.Double =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
                ? new RealValue(real)
                : null,
        _ => long.TryParse(Parameter.WithoutUnit(text.Trim(), typeof(long)), CultureInfo.InvariantCulture, out var whole)
            ? new IntegerValue(whole)
            : null,
    };
}
