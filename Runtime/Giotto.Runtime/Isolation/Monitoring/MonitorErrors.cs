using static Giotto.Text.Wording;

namespace Giotto.Isolation;

/// <summary>GIO5050 to GIO5059, and GIO6030 to GIO6039: what can go wrong between a run and its monitors.</summary>
internal static class MonitorErrors
{
    public static GiottoException Damaged(string name) => new(
        5050,
        $"What the app publishes as '{name}' is damaged. Look for native or unsafe code that writes astray.");

    public static GiottoException OtherVersion(string name, int theirs, int ours) => new(
        5051,
        $"The app publishes '{name}' in format {theirs}, and this tool reads format {ours}. "
        + "Use the tool of the release that the app was built with.");

    public static GiottoException NotSet(string message) => new(5052, message);

    public static GiottoException BadName(string name, int longest) => new(
        6030,
        $"{Quote(name)} is not a name for a monitor. Use up to {longest} ASCII letters, digits, '_', '-' and '.', "
        + "and begin with a letter or a digit.");

    public static GiottoException NameInUse(string name) => new(
        6031,
        $"Another run of this user is monitored as '{name}'. End that one, or choose another name.");

    public static GiottoException CannotUse(string folder, string reason) =>
        new(6032, $"The folder '{folder}', where apps and monitors meet, cannot be used: {reason}.");

    public static GiottoException MayNotSet() => new(
        6033,
        "The app does not let a monitor set its parameters. "
        + "Start it with --monitor-can-set, or with MachineOptions.MonitorCanSet.");

    public static GiottoException ValueTooLong(string parameter) =>
        new(6034, $"The value for {Quote(parameter)} is too long for a monitor to send. Use --set, or the configuration.");
}
