using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Deterioration.Numerics;

/// <summary>A number with its derivatives in up to eight inputs, which travel in one vector register.</summary>
internal readonly struct Dual(double value, Vector512<double> slopes)
{
    public readonly double Value = value;
    public readonly Vector512<double> Slopes = slopes;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [MethodImpl(Inline)]
    public static implicit operator Dual(double constant) => new(constant, default);

    [MethodImpl(Inline)]
    public static Dual operator +(Dual x, Dual y) => new(x.Value + y.Value, x.Slopes + y.Slopes);

    [MethodImpl(Inline)]
    public static Dual operator +(Dual x, double y) => new(x.Value + y, x.Slopes);

    [MethodImpl(Inline)]
    public static Dual operator -(Dual x, Dual y) => new(x.Value - y.Value, x.Slopes - y.Slopes);

    [MethodImpl(Inline)]
    public static Dual operator *(Dual x, Dual y) => new(x.Value * y.Value, (x.Slopes * y.Value) + (y.Slopes * x.Value));

    [MethodImpl(Inline)]
    public static Dual operator *(double x, Dual y) => new(x * y.Value, y.Slopes * x);

    [MethodImpl(Inline)]
    public static Dual operator /(Dual x, Dual y)
    {
        var reciprocal = 1 / y.Value;
        return new(x.Value * reciprocal, (x.Slopes - (y.Slopes * (x.Value * reciprocal))) * reciprocal);
    }

    /// <summary>The input of this index.</summary>
    [MethodImpl(Inline)]
    public static Dual Input(double value, int index) =>
        new(value, Vector512.Equals(Vector512<double>.Indices, Vector512.Create((double)index)) & Vector512<double>.One);

    /// <summary>A function of this number, from the function's value and derivative.</summary>
    [MethodImpl(Inline)]
    public Dual Through(double value, double derivative) => new(value, Slopes * derivative);

    [MethodImpl(Inline)]
    public Dual Exp()
    {
        var exp = Math.Exp(Value);
        return new(exp, Slopes * exp);
    }

    [MethodImpl(Inline)]
    public Dual Log() => new(Math.Log(Value), Slopes * (1 / Value));

    [MethodImpl(Inline)]
    public Dual ReciprocalSqrt()
    {
        var root = 1 / Math.Sqrt(Value);
        return new(root, Slopes * (-0.5 * root * root * root));
    }
}
