using System.Collections;

namespace Ehmfm.Generators;

/// <summary>A list that equals any other with equal items, so that the compiler can tell when a record has not changed.</summary>
internal sealed class Sequence<T>(IEnumerable<T> source) : IReadOnlyList<T>, IEquatable<Sequence<T>>
{
    private readonly T[] items = [.. source];

    public int Count => items.Length;

    public T this[int index] => items[index];

    public bool Equals(Sequence<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override bool Equals(object? obj) => Equals(obj as Sequence<T>);

    public override int GetHashCode() => items.Aggregate(0, (hash, item) => unchecked((31 * hash) + (item?.GetHashCode() ?? 0)));

    public IEnumerator<T> GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
