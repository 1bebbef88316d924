using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime;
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
    public const string Harmless = "What trimming removed cannot run, and so needs no preparing.";

    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    // Bounds on the time that a program with a large library behind it spends here.
    private const int MostObjects = 200_000;
    private const int MostForeignMethods = 3_000;

    // Optimised code has inlined a method with no more bytes of IL than this.
    private const int AlwaysInlined = 16;

    private static readonly Assembly Runtime = typeof(Warmup).Assembly;
    private static readonly bool IsPrecompiled = TestPrecompiled();

    private readonly CallScanner _scanner = new();
    private readonly Dictionary<Assembly, string> _assemblyNames = [];
    private readonly Dictionary<Type, List<FieldInfo>> _liveTypes = [];
    private readonly HashSet<MethodBase> _seen = [];
    private readonly List<MethodBase> _pending = [];
    private readonly List<MethodInfo> _virtualCalls = [];

    // A class of ours is absent if the machine has a field for it, but no instance, as for the node in a run that is none.
    private readonly HashSet<Type> _typesOfNullFields = [];
    private readonly List<MethodBase> _dormant = [];

    /// <param name="loops">What the run's threads will do.</param>
    /// <param name="owner">An object through which only the start and the end of the run are reached.</param>
    public static void Prepare(Delegate[] loops, object owner)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled)
        {
            var warmup = new Warmup();
            warmup.Explore(loops, owner);
            warmup.CompileAll();
        }
    }

    // A method that is not precompiled adds to the count at its first call in the process.
    private static bool TestPrecompiled() => JitInfo.GetCompiledMethodCount(currentThread: true) == CountCompiledMethods();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long CountCompiledMethods() => JitInfo.GetCompiledMethodCount(currentThread: true);

    private static Type[] GenericArguments(MethodBase method) =>
        [.. method.DeclaringType!.GenericTypeArguments, .. method.IsGenericMethod ? method.GetGenericArguments() : []];

    private static void Compile(MethodBase method)
    {
        if (method is MethodInfo native && method.Attributes.HasFlag(MethodAttributes.PinvokeImpl))
        {
            // Only our own: loading another library runs its initializers.
            if (method.Module.Assembly == Runtime)
            {
                Marshal.Prelink(native);
            }
        }
        else if (!method.IsAbstract
            && !method.ContainsGenericParameters
            && !method.DeclaringType!.IsSubclassOf(typeof(Delegate)))
        {
            var arguments = GenericArguments(method);
            var handles = new RuntimeTypeHandle[arguments.Length];
            for (var index = 0; index < handles.Length; index++)
            {
                handles[index] = arguments[index].TypeHandle;
            }

            // A virtual method is passed over until it has an entry point.
            _ = method.MethodHandle.GetFunctionPointer();
            RuntimeHelpers.PrepareMethod(method.MethodHandle, handles);
        }
    }

    private bool IsFramework([NotNullWhen(false)] Type? type)
    {
        if (type is null)
        {
            return true;
        }

        if (!_assemblyNames.TryGetValue(type.Assembly, out var name))
        {
            _assemblyNames[type.Assembly] = name = type.Assembly.FullName ?? "System";
        }

        return name.StartsWith("System", StringComparison.Ordinal) || name.StartsWith("Microsoft.", StringComparison.Ordinal);
    }

    // The framework is precompiled, but not for every value type that its generics may be used with.
    private bool IsWorthFollowing(MethodBase method)
    {
        var isMetric = method.DeclaringType!.Namespace == "System.Diagnostics.Metrics";
        return !IsFramework(method.DeclaringType)
            || Array.Exists(GenericArguments(method), type => type.IsValueType && (isMetric || !IsFramework(type)));
    }

    private void Explore(object root, object owner)
    {
        var visited = new HashSet<object>(ReferenceEqualityComparer.Instance) { owner };
        var objects = new Queue<object?>([root]);
        while (visited.Count < MostObjects && objects.TryDequeue(out var item))
        {
            if (item is null or string || !visited.Add(item))
            {
                continue;
            }

            if (item is Delegate call)
            {
                Array.ForEach(call.Target == owner ? [] : call.GetInvocationList(), part => Add(part.Method));
                objects.Enqueue(call.Target);
            }
            else
            {
                EnqueueParts(item, objects);
            }
        }
    }

    private void EnqueueParts(object item, Queue<object?> objects)
    {
        if (item is object?[] array)
        {
            for (var index = 0; index < Math.Min(array.Length, MostObjects); index++)
            {
                objects.Enqueue(array[index]);
            }
        }
        else if (item is not Array && !IsFramework(item.GetType()))
        {
            foreach (var field in AddLive(item.GetType()))
            {
                var value = field.GetValue(item);
                objects.Enqueue(value);
                if (value is null && field.FieldType.IsSealed && field.FieldType.Assembly == Runtime)
                {
                    _typesOfNullFields.Add(field.FieldType);
                }
            }
        }
    }

    // Returns the type's fields that hold objects.
    private List<FieldInfo> AddLive(Type type)
    {
        if (_liveTypes.TryGetValue(type, out var fields))
        {
            return fields;
        }

        _liveTypes[type] = fields = [];
        for (var part = type; !IsFramework(part); part = part.BaseType)
        {
            fields.AddRange(Array.FindAll(part.GetFields(Declared), field =>
                field.FieldType is { IsValueType: false, IsPointer: false, IsFunctionPointer: false }));
        }

        _virtualCalls.ForEach(call => AddOverride(type, call));
        _pending.AddRange(_dormant.FindAll(method => method.DeclaringType == type));
        return fields;
    }

    private void AddOverride(Type type, MethodInfo call)
    {
        for (var part = call.DeclaringType!.IsAssignableFrom(type) ? type : null; !IsFramework(part); part = part.BaseType)
        {
            // By name, which also finds explicit implementations, and at worst compiles an overload too many.
            foreach (var method in part.GetMethods(Declared))
            {
                if (method.IsVirtual && method.Name.EndsWith(call.Name, StringComparison.Ordinal))
                {
                    Add(method);
                }
            }
        }
    }

    private void Add(MethodBase method)
    {
        if (_seen.Add(method))
        {
            var type = method.DeclaringType!;
            var isDormant = !method.IsStatic && !method.IsConstructor
                && _typesOfNullFields.Contains(type) && !_liveTypes.ContainsKey(type);
            (isDormant ? _dormant : _pending).Add(method);
        }
    }

    private void CompileAll()
    {
        var most = (2 * _pending.Count) + MostForeignMethods;
        for (var index = 0; index < Math.Min(_pending.Count, most); index++)
        {
            try
            {
                CompileAndFollow(_pending[index]);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // A method that cannot be loaded, such as one for another platform, fails when it is called, if it ever is.
            }
        }
    }

    private void CompileAndFollow(MethodBase method)
    {
        var code = IsWorthFollowing(method) ? method.GetMethodBody()?.GetILAsByteArray() : null;
        if (!(IsPrecompiled && method.Module.Assembly == Runtime && code?.Length <= AlwaysInlined && !method.IsVirtual))
        {
            Compile(method);
        }

        if (method is MethodInfo { IsVirtual: true, IsFinal: false } call && call.DeclaringType != typeof(object))
        {
            _virtualCalls.Add(call);
            new List<Type>(_liveTypes.Keys).ForEach(type => AddOverride(type, call));
        }

        if (method.IsConstructor && !IsFramework(method.DeclaringType))
        {
            AddLive(method.DeclaringType);
        }

        if (code is not null)
        {
            _scanner.Scan(method, code, Add);
        }
    }
}
