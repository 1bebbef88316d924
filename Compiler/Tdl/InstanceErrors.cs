using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Tdl;

/// <summary>The static rules of templates, instances and parameters.</summary>
internal static class InstanceErrors
{
    public static Problem InputNotBound(string instance, string input, string template) => new(
        2050,
        $"The instance '{instance}' gives nothing to the input '{input}' of '{template}'. "
        + $"Add '{input} = <port or value>' to its arguments.");

    public static Problem ParameterNotGiven(string instance, string parameter, string template) => new(
        2051,
        $"The instance '{instance}' gives no value to the parameter '{parameter}' of '{template}', which has no "
        + $"default. Add '{parameter} = <value>' to its arguments.");

    public static Problem UnnamedArgument(string name, string value) =>
        new(2052, $"The arguments of an instance go by name, as in {Wording.Quote($"{name} = {value}")}.");

    public static Problem NotKnownAtBuildTime(string source, string description, string parameter) => new(
        2053,
        $"'{source}' is {description}, but the parameter '{parameter}' needs a value that is known at build time. "
        + $"Pass a constant, or declare '{parameter}' as an 'input' of the template.");

    public static Problem Recursive(IEnumerable<string> cycle) => new(
        2054,
        $"A template cannot contain an instance of itself, as in {string.Join(" -> ", cycle)}. "
        + "Declare the instances side by side in a module.");

    public static Problem NotATemplate(string module) => new(
        2055,
        $"'{module}' is a module, which exists once. To have instances of it, declare it as 'template {module}'.");

    public static Problem PortOfTemplate(string name, string template) => new(
        2056,
        $"'{name}' exists only in the instances of the template '{template}'. "
        + "Declare one in an 'instance' section, and put its name before the dot.");

    public static Problem InputOfModule(string input, string module) => new(
        2057,
        $"Only a template has inputs. Declare '{module}' as a 'template', make '{input}' a sensor, "
        + "or import the module whose output it needs.");

    public static Problem DefaultMissing(string parameter, string module) => new(
        2058,
        $"Nothing gives the parameter '{parameter}' a value, since '{module}' is no template. "
        + $"Add a default, as in '{parameter} = 1'.");

    public static Problem NameTaken(string instance) =>
        new(2059, $"The instance '{instance}' has the name of a module. Rename one of them.");

    public static Problem NeverPublic(string name, string description, string module) => new(
        2060,
        $"'{name}' is {description} of '{module}', and no other module can read that. "
        + "Pass the value on through the output of a public task.");
}
