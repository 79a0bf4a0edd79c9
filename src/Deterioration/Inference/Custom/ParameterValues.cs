using Deterioration.Reporting;

namespace Deterioration.Inference;

/// <summary>The values at which a <see cref="CustomModel{TRow}"/> is evaluated, by name or in the order that they were added.</summary>
public sealed class ParameterValues
{
    private readonly string[] names;
    private readonly double[] values;

    internal ParameterValues(string[] names, double[] values) => (this.names, this.values) = (names, values);

    /// <summary>A value by its place, from 0.</summary>
    public double this[int index] => index >= 0 && index < values.Length
        ? values[index]
        : throw new DeteriorationException($"There is no p[{Format.Plain(index)}]. The parameters, counted from 0, are {Format.List(names)}.");

    /// <summary>A value by its name.</summary>
    public double this[string name]
    {
        get
        {
            for (var i = 0; i < names.Length; i++)
            {
                if (names[i] == name)
                {
                    return values[i];
                }
            }

            throw new DeteriorationException(
                $"There is no parameter '{name}'. The parameters are {Format.List(names)}. Add one with WithReal, WithPositive or WithShare.");
        }
    }

    /// <summary>Each name with its value.</summary>
    public override string ToString() => string.Join(", ", names.Zip(values, (name, value) => $"{name} = {Format.Significant(value)}"));
}
