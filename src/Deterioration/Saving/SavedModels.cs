using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Deterioration.Saving;

/// <summary>The models that can be saved. They are found by their attributes, so a new one needs no line here.</summary>
internal sealed class SavedModels
{
    private static readonly ConcurrentDictionary<Assembly, SavedModels> ByAssembly = [];

    private SavedModels(Assembly assembly)
    {
        Records = assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(SavedModel)) && type.IsDefined(typeof(SavedAsAttribute)))
            .ToDictionary(type => type.GetCustomAttribute<SavedAsAttribute>()!.Name);
        Json = new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NameTheModels } },
        };
    }

    /// <summary>Each model's record, by the model's name.</summary>
    public IReadOnlyDictionary<string, Type> Records { get; }

    /// <summary>How a file that holds one of them is written and read.</summary>
    public JsonSerializerOptions Json { get; }

    /// <summary>Those that are compiled with a type of fit.</summary>
    public static SavedModels Beside(Type fit) => ByAssembly.GetOrAdd(fit.Assembly, assembly => new(assembly));

    public SavedModel Of(Fit fit)
    {
        if (!Records.TryGetValue(fit.ModelName, out var record))
        {
            throw new DeteriorationException($"A fit of the {fit.ModelName} model cannot be saved.");
        }

        var of = record.GetMethod("Of", [fit.GetType()]) ?? throw new MissingMethodException($"{record.Name} needs a static Of({fit.GetType().Name}).");
        return (SavedModel)of.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [fit], null)!;
    }

    private void NameTheModels(JsonTypeInfo info)
    {
        if (info.Type != typeof(SavedModel))
        {
            return;
        }

        info.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "name" };
        foreach (var (name, record) in Records)
        {
            info.PolymorphismOptions.DerivedTypes.Add(new(record, name));
        }
    }
}
