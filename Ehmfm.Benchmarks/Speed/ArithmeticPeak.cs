using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Ehmfm.Benchmarks;

/// <summary>What one core can do when nothing is loaded or stored: twelve independent chains of multiply-adds, at its widest vectors.</summary>
internal static class ArithmeticPeak
{
    private const int Steps = 2_000_000;
    private const int Chains = 12;

    private interface IWidth<T>
    {
        static abstract T MultiplyAdd(T a, T b, T c);
    }

    public static double MultiplyAddsPerSecond() => Enumerable.Range(0, 50).Max(_ =>
    {
        var began = Stopwatch.GetTimestamp();
        var lanes = Vector512.IsHardwareAccelerated
            ? Spin<Vector512<double>, Wide>(Vector512.Create(0.5), new Vector512<double>[1])
            : Spin<Vector<double>, Usual>(new Vector<double>(0.5), new Vector<double>[1]);
        return (double)lanes * Steps * Chains / Stopwatch.GetElapsedTime(began).TotalSeconds;
    });

    /// <summary>Gives the lanes of a vector. It makes no call, not even to the clock, since one would push the chains out of the registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Spin<T, TWidth>(T x, T[] result)
        where TWidth : IWidth<T>
    {
        // Each chain starts from the one before, so that the compiler cannot merge them.
        var a = x;
        var b = TWidth.MultiplyAdd(x, x, a);
        var c = TWidth.MultiplyAdd(x, x, b);
        var d = TWidth.MultiplyAdd(x, x, c);
        var e = TWidth.MultiplyAdd(x, x, d);
        var f = TWidth.MultiplyAdd(x, x, e);
        var g = TWidth.MultiplyAdd(x, x, f);
        var h = TWidth.MultiplyAdd(x, x, g);
        var i = TWidth.MultiplyAdd(x, x, h);
        var j = TWidth.MultiplyAdd(x, x, i);
        var k = TWidth.MultiplyAdd(x, x, j);
        var l = TWidth.MultiplyAdd(x, x, k);
        for (var step = 0; step < Steps; step++)
        {
            a = TWidth.MultiplyAdd(x, x, a);
            b = TWidth.MultiplyAdd(x, x, b);
            c = TWidth.MultiplyAdd(x, x, c);
            d = TWidth.MultiplyAdd(x, x, d);
            e = TWidth.MultiplyAdd(x, x, e);
            f = TWidth.MultiplyAdd(x, x, f);
            g = TWidth.MultiplyAdd(x, x, g);
            h = TWidth.MultiplyAdd(x, x, h);
            i = TWidth.MultiplyAdd(x, x, i);
            j = TWidth.MultiplyAdd(x, x, j);
            k = TWidth.MultiplyAdd(x, x, k);
            l = TWidth.MultiplyAdd(x, x, l);
        }

        // Stored, or the compiler would drop the loop.
        var left = TWidth.MultiplyAdd(TWidth.MultiplyAdd(a, b, c), TWidth.MultiplyAdd(d, e, f), g);
        result[0] = TWidth.MultiplyAdd(left, TWidth.MultiplyAdd(h, i, j), TWidth.MultiplyAdd(k, l, x));
        return Unsafe.SizeOf<T>() / sizeof(double);
    }

    private readonly struct Wide : IWidth<Vector512<double>>
    {
        public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.MultiplyAddEstimate(a, b, c);
    }

    private readonly struct Usual : IWidth<Vector<double>>
    {
        public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);
    }
}
