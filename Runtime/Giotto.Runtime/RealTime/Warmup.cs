using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Giotto.RealTime;

/// <summary>
/// Compiles, before time 0 and without running it, the code that a run can reach. It follows the calls in IL from the
/// machine's loop and from every delegate that the machine holds, and resolves virtual calls by the objects that it holds.
/// This is the runtime's one use of reflection. A native build has nothing to compile, and drops it.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Harmless)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Harmless)]
[UnconditionalSuppressMessage("Trimming", "IL2072", Justification = Harmless)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Harmless)]
internal sealed class Warmup
{
    private const string Harmless = "What trimming removed cannot run, and so needs no preparing.";
    private const BindingFlags Declared = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // Bounds on the time that a program with a large library behind it spends here.
    private const int MostObjects = 200_000;
    private const int MostForeignMethods = 3_000;

    private readonly Dictionary<short, OperandType> _operands = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value, code => code.OperandType);

    private readonly HashSet<Type> _liveTypes = [];
    private readonly HashSet<MethodBase> _seen = [];
    private readonly Queue<MethodBase> _pending = [];
    private readonly List<MethodInfo> _virtualCalls = [];
    private int _roots;

    public static void Prepare(object machine, Delegate loop)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled)
        {
            var warmup = new Warmup();
            warmup.Add(loop.Method);
            warmup.Explore(machine);
            warmup.CompileAll();
        }
    }

    // The framework is precompiled, but not for every value type that its generics may be used with.
    private static bool IsFramework(Type? type) =>
        type?.Assembly.GetName().Name is not { } name || name.StartsWith("System", StringComparison.Ordinal)
            || name.StartsWith("Microsoft.", StringComparison.Ordinal);

    private static bool IsWorthFollowing(MethodBase method) =>
        !IsFramework(method.DeclaringType)
        || method.DeclaringType!.GenericTypeArguments.Concat(method.IsGenericMethod ? method.GetGenericArguments() : [])
            .Any(type => type.IsValueType && (!IsFramework(type) || IsMetric(method)));

    private static bool IsMetric(MethodBase method) => method.DeclaringType!.Namespace == "System.Diagnostics.Metrics";

    private static IEnumerable<Type> Lineage(Type? type) => IsFramework(type) ? [] : Lineage(type!.BaseType).Prepend(type);

    private void Explore(object root)
    {
        var visited = new HashSet<object>(ReferenceEqualityComparer.Instance);
        for (var objects = new Queue<object?>([root]); visited.Count < MostObjects && objects.TryDequeue(out var item);)
        {
            if (item is null or string || !visited.Add(item))
            {
                continue;
            }

            if (item is Delegate call)
            {
                Array.ForEach(call.GetInvocationList(), part => Add(part.Method));
                objects.Enqueue(call.Target);
                continue;
            }

            AddLive(item.GetType());
            foreach (var part in PartsOf(item))
            {
                objects.Enqueue(part);
            }
        }

        _roots = _pending.Count;
    }

    private static IEnumerable<object?> PartsOf(object item) => item switch
    {
        Array array => array.GetType().GetElementType()!.IsValueType ? [] : array.Cast<object?>().Take(MostObjects),
        _ => Lineage(item.GetType()).SelectMany(type => type.GetFields(Declared))
            .Where(field => !field.FieldType.IsValueType && !field.FieldType.IsPointer && !field.FieldType.IsFunctionPointer)
            .Select(field => field.GetValue(item)),
    };

    private void AddLive(Type type)
    {
        if (!IsFramework(type) && _liveTypes.Add(type))
        {
            _virtualCalls.ForEach(call => AddOverride(type, call));
        }
    }

    private void AddOverride(Type type, MethodInfo call)
    {
        if (!call.DeclaringType!.IsAssignableFrom(type))
        {
            return;
        }

        // By name, which also finds explicit implementations, and at worst compiles an overload too many.
        foreach (var method in Lineage(type).SelectMany(owner => owner.GetMethods(Declared)))
        {
            if (method.IsVirtual && method.Name.EndsWith(call.Name, StringComparison.Ordinal))
            {
                Add(method);
            }
        }
    }

    private void Add(MethodBase method)
    {
        if (_seen.Add(method))
        {
            _pending.Enqueue(method);
        }
    }

    private void CompileAll()
    {
        for (var left = (2 * _roots) + MostForeignMethods; left > 0 && _pending.TryDequeue(out var method); left--)
        {
            try
            {
                Compile(method);
                if (method is MethodInfo { IsVirtual: true, IsFinal: false } call && call.DeclaringType != typeof(object))
                {
                    _virtualCalls.Add(call);
                    _liveTypes.ToList().ForEach(type => AddOverride(type, call));
                }

                if (method.IsConstructor)
                {
                    AddLive(method.DeclaringType!);
                }

                if (IsWorthFollowing(method))
                {
                    AddCallees(method);
                }
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A method that cannot be loaded, such as one for another platform, fails when it is called, if it ever is.
            }
        }
    }

    private static void Compile(MethodBase method)
    {
        if (method is MethodInfo native && method.Attributes.HasFlag(MethodAttributes.PinvokeImpl))
        {
            // Only our own: loading another library runs its initializers.
            if (method.Module == typeof(Warmup).Module)
            {
                Marshal.Prelink(native);
            }
        }
        else if (!method.IsAbstract && !method.ContainsGenericParameters)
        {
            // A virtual method is passed over until it has an entry point.
            _ = method.MethodHandle.GetFunctionPointer();
            var arguments = method.DeclaringType!.GenericTypeArguments.Concat(method.IsGenericMethod ? method.GetGenericArguments() : []);
            RuntimeHelpers.PrepareMethod(method.MethodHandle, [.. arguments.Select(type => type.TypeHandle)]);
        }
    }

    private void AddCallees(MethodBase method)
    {
        var code = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var at = 0; at < code.Length;)
        {
            var operand = _operands[code[at++] == 0xFE ? unchecked((short)(0xFE00 | code[at++])) : code[at - 1]];
            if (operand == OperandType.InlineMethod)
            {
                var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
                Add(method.Module.ResolveMethod(BitConverter.ToInt32(code, at), method.DeclaringType!.GenericTypeArguments, methodArguments)!);
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
