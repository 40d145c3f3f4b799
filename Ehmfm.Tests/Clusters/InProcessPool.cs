using System.Collections.Concurrent;
using Ehmfm.Core;

namespace Ehmfm.Tests;

/// <summary>One worker that answers on the thread that asks, with no network. It fails once it has answered as many errands as it may.</summary>
internal sealed class InProcessPool(int mostErrands = int.MaxValue) : WorkerPool, ICrew, IWorker
{
    private readonly ConcurrentDictionary<Parcel, Lazy<IHolding>> held = new();
    private readonly ConcurrentQueue<ParcelKind> errands = new();

    public IReadOnlyCollection<ParcelKind> Errands => errands;

    public int Threads => 1;

    internal override ICrew Crew => this;

    public IWorker[] Workers(CancellationToken cancellation) => [this];

    public double[] Ask(Parcel parcel, double[] errand, CancellationToken cancellation)
    {
        if (errands.Count >= mostErrands)
        {
            throw new OperationCanceledException();
        }

        errands.Enqueue(parcel.Kind);
        return held.GetOrAdd(parcel, new Lazy<IHolding>(() => Open(parcel))).Value.Answer(Machines.Create(1, cancellation), errand);
    }

    Task<double[]> IWorker.Ask(Parcel parcel, double[] errand, CancellationToken cancellation) => Task.FromResult(Ask(parcel, errand, cancellation));

    public void Release(Parcel parcel)
    {
        if (held.TryRemove(parcel, out var holding))
        {
            holding.Value.Dispose();
        }
    }

    internal override void Disconnect() => held.Keys.ToList().ForEach(Release);

    private static IHolding Open(Parcel parcel)
    {
        var holding = Holdings.Open(parcel.Kind, parcel.Text);
        parcel.Pieces.ToList().ForEach(holding.Take);
        return holding;
    }
}
