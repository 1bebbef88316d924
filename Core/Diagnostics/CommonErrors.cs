using Giotto.ECode;
using static Giotto.Text.Wording;

namespace Giotto.Diagnostics;

/// <summary>The rules of names, times and numbers that all languages share. A remedy that is a parameter begins with a space.</summary>
internal static class CommonErrors
{
    public static Problem UnknownName(string what, string name, string where, string remedy) =>
        new(2001, $"There is no {what} '{name}'{where}.{remedy}");

    public static Problem DuplicateName(string name, int line, string remedy) =>
        new(2002, $"'{name}' is already declared on line {line}.{remedy}");

    public static Problem WrongKind(string name, string actual, string wanted, string remedy) =>
        new(2003, $"'{name}' is {actual}, but {wanted} is needed here.{remedy}");

    public static Problem UsedBeforeDeclaration(string name, int line) =>
        new(2005, $"'{name}' is not known until its declaration on line {line} ends. Declare it before its first use.");

    public static Problem UnknownModule(string name, string remedy) => new(2006, $"There is no module '{name}'.{remedy}");

    public static Problem TimeTooLong(string limit = "2,147,483,647 us, about 35 minutes") =>
        new(2012, $"This time is beyond the limit of {limit}. Count several shorter ones instead.");

    public static Problem UnknownUnit(string unit, string remedy) => new(2015, $"'{unit}' is not a unit of time. {remedy}");

    public static Problem TimeNotWhole(string text) => new(2016, $"{Quote(text)} is not a whole number of microseconds. Round it to one.");

    public static Problem NumberTooLarge(string text) =>
        new(2017, $"{Quote(text)} is too large. An integer has 64 bits, and a number with a fraction is a double.");

    public static Problem ConstantDoesNotFit(ConstValue value, PortType type, string remedy) =>
        new(2018, $"The value {Quote($"{value}")} does not fit the type '{type}'. {remedy}");
}
