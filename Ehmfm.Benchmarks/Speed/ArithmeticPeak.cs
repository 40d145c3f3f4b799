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

    public static double MultiplyAddsPerSecond() => Enumerable.Range(0, 50).Max(_ => Vector512.IsHardwareAccelerated
        ? Vector512<double>.Count * Rate<Vector512<double>, Wide>(Vector512.Create(0.5))
        : Vector<double>.Count * Rate<Vector<double>, Usual>(new Vector<double>(0.5)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Rate<T, TWidth>(T x)
        where TWidth : IWidth<T>
    {
        // Each chain starts from the one before, so that the compiler cannot merge them.
        static T Next(T sum, T x) => TWidth.MultiplyAdd(x, x, sum);
        T a = x, b = Next(a, x), c = Next(b, x), d = Next(c, x), e = Next(d, x), f = Next(e, x);
        T g = Next(f, x), h = Next(g, x), i = Next(h, x), j = Next(i, x), k = Next(j, x), l = Next(k, x);
        var began = Stopwatch.GetTimestamp();
        for (var step = 0; step < Steps; step++)
        {
            (a, b, c, d, e, f) = (Next(a, x), Next(b, x), Next(c, x), Next(d, x), Next(e, x), Next(f, x));
            (g, h, i, j, k, l) = (Next(g, x), Next(h, x), Next(i, x), Next(j, x), Next(k, x), Next(l, x));
        }

        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        GC.KeepAlive(new[] { a, b, c, d, e, f, g, h, i, j, k, l });
        return (double)Steps * Chains / seconds;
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
