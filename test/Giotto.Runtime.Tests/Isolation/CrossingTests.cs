using System.Collections;
using System.Reflection;
using Giotto.App;
using Giotto.Isolation;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>What crosses to a child, and what is refused before one is started.</summary>
[TestClass]
public sealed class CrossingTests
{
    /// <summary>An option that is added must cross, or be named here and be handled in <see cref="Crossing"/>.</summary>
    private static readonly string[] StayInTheApp =
        ["Isolated", "Listeners", "OnOverrun", "OnMiss", "Services", "Device", "Output", "Bus", "Node"];

    [TestMethod]
    public void EveryOptionThatIsAValueReachesTheChild()
    {
        var sent = new MachineOptions();
        var received = new MachineOptions();
        ChangeAll(sent);
        ChangeAll(sent.Node);
        var message = new Message();
        new Launch(sent).Transfer(message);
        new Launch(received).Transfer(new Message(message.Written.ToArray()));
        Lines.AreEqual([.. Describe(sent), .. Describe(sent.Node)], [.. Describe(received), .. Describe(received.Node)]);
    }

    [TestMethod]
    public void AnObjectOfTheAppIsRefusedWithTheWayOut()
    {
        (string Named, Action<MachineOptions> Supply)[] cases =
        [
            ("'Script'", options => options.Use(new Script())),
            ("Device", options => options.Device = new Device()),
            ("Output", options => options.Output = TextWriter.Null),
            ("Bus", options => options.Node.Bus = new EmbeddedBus()),
            ("Services", options => options.Services = new System.ComponentModel.Design.ServiceContainer()),
        ];
        foreach (var (named, supply) in cases)
        {
            var error = Refusal(supply, "GIO6021");
            Assert.Contains(named, error);
            Assert.Contains("MachineOptions.SetUp", error);
        }
    }

    [TestMethod]
    public void WhatWasHandedOverIsDisposedWhenItIsRefused()
    {
        var book = new Logbook();
        Refusal(options => options.HandOver(new Valve(book, "valve")), "GIO6021");
        Assert.AreEqual(1, book.Count("valve.Dispose"));
    }

    [TestMethod]
    public void ASetUpMethodThatHoldsOnToTheAppIsRefused()
    {
        var script = new Script();
        void Wire(MachineSetup setup) => setup.Use(script);

        Assert.StartsWith("The lambda", Refusal(options => options.SetUp(setup => setup.Use(script)), "GIO6022"));
        Assert.Contains("'Wire'", Refusal(options => options.SetUp(Wire), "GIO6022"));
    }

    [TestMethod]
    public void ATestHostAndAWholePlacementAreRefused()
    {
        Assert.Contains("test host", Refusal(_ => { }, "GIO6020"));
        Assert.Contains("--node", Refusal(options => options.Node.PlacementFile = "nodes.properties", "GIO6024"));
    }

    [TestMethod]
    public void AChildOfAnotherProgramOrVersionIsRefused()
    {
        using var other = new Mirrored(Definition<Gantry>());
        var launch = new Launch(new MachineOptions()) { Catalog = other.Catalog };
        var views = new SharedViews(other.Child, launch, mailbox: null, new Reporter(channel: null!));
        var error = Assert.Throws<GiottoException>(() => Simulation.Start<Echo>(options => options.Attachment = views));
        Assert.AreEqual("GIO5032", error.Code);

        var message = new Message();
        launch.Transfer(message);
        var bytes = message.Written.ToArray();
        bytes[0]++;
        Assert.AreEqual("GIO5032", Assert.Throws<GiottoException>(() => launch.Transfer(new Message(bytes))).Code);
    }

    [TestMethod]
    public void ATemplateAloneIsRefused() => InApp.Run(static () =>
        Assert.AreEqual("GIO6023", Assert.Throws<GiottoException>(() => InApp.Options().Start<Axis>()).Code));

    [TestMethod]
    public void WithoutIsolationTheSetUpMethodRunsHereBeforeTheConstructors()
    {
        var book = new Logbook();
        Simulation.Start<Furnace>(options =>
            options.SetUp(setup => setup.Use(book).HandOver(new Valve(book, "valve")))).Dispose();
        Assert.AreEqual("Dispose valve.Dispose", string.Join(' ', book.Entries.TakeLast(2)));

        var error = Assert.Throws<GiottoException>(
            () => Simulation.Start<Furnace>(options => options.SetUp(_ => throw new IOException("no pins"))));
        Assert.AreEqual("The set-up method threw at logical time 0 us: IOException: no pins", error.Message);
    }

    private static string Refusal(Action<MachineOptions> configure, string code)
    {
        var error = Assert.Throws<GiottoException>(
            () => EMachine.Start<Echo>(configure + (options => options.Isolated = true)));
        Assert.AreEqual(code, error.Code, error.Message);
        return error.Message;
    }

    private static IEnumerable<PropertyInfo> Values(object options) =>
        options.GetType().GetProperties().Where(property => !StayInTheApp.Contains(property.Name));

    private static IEnumerable<string> Describe(object options) => Values(options).Select(property =>
        $"{property.Name} {(property.GetValue(options) is IList list ? string.Join(',', list.Cast<object>()) : property.GetValue(options))}");

    private static void ChangeAll(object options)
    {
        var number = 1;
        foreach (var property in Values(options))
        {
            var old = property.GetValue(options);
            if (old is IList list)
            {
                list.Add(Other(property.PropertyType.GenericTypeArguments[0], null, ++number));
            }
            else
            {
                property.SetValue(options, Other(
                    Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType, old, ++number));
            }
        }
    }

    private static object Other(Type type, object? old, int number) => type.Name switch
    {
        nameof(String) => $"text {number}",
        nameof(Boolean) => old is not true,
        nameof(Int32) => number,
        nameof(Int64) => 5_000_000_000L + number,
        nameof(Double) => 1.0 / number,
        nameof(TimeSpan) => TimeSpan.FromTicks(number),
        _ when type.IsEnum => Enum.ToObject(type, 1),
        _ => throw new AssertFailedException($"An option of the type {type} neither crosses nor is listed as staying."),
    };
}
