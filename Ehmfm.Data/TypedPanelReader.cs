using System.Data.Common;
using Ehmfm.Schemas;
using Microsoft.Data.Analysis;

namespace Ehmfm.Data;

/// <summary>
/// Adds <c>PanelReader.Read&lt;T&gt;</c>, which reads a table through a record of covariates. The columns name the id, time and features.
/// The table must also have a column for each member of the record that is neither computed nor ignored.
/// </summary>
public static class TypedPanelReader
{
    extension(PanelReader)
    {
        /// <inheritdoc cref="PanelReader.Read(string, PanelColumns, CancellationToken)"/>
        public static Panel<T> Read<T>(string path, PanelColumns columns, CancellationToken cancellation = default)
            where T : ICovariates<T> => new(PanelReader.Read(path, RecordBinding.Stored(T.Schema, columns), cancellation));

        /// <inheritdoc cref="PanelReader.Read(IReadOnlyList{string}, PanelColumns, ReadOptions, CancellationToken)"/>
        public static Panel<T> Read<T>(IReadOnlyList<string> paths, PanelColumns columns, ReadOptions options, CancellationToken cancellation = default)
            where T : ICovariates<T> => new(PanelReader.Read(paths, RecordBinding.Stored(T.Schema, columns), options, cancellation));

        /// <inheritdoc cref="PanelReader.Read(TextReader, string, PanelColumns, ReadOptions, CancellationToken)"/>
        public static Panel<T> Read<T>(TextReader text, string name, PanelColumns columns, ReadOptions? options = null, CancellationToken cancellation = default)
            where T : ICovariates<T> => new(PanelReader.Read(text, name, RecordBinding.Stored(T.Schema, columns), options ?? new ReadOptions(), cancellation));

        /// <inheritdoc cref="PanelReader.Read(DbDataReader, PanelColumns, ReadOptions, CancellationToken)"/>
        public static Panel<T> Read<T>(DbDataReader reader, PanelColumns columns, ReadOptions? options = null, CancellationToken cancellation = default)
            where T : ICovariates<T> => new(PanelReader.Read(reader, RecordBinding.Stored(T.Schema, columns), options, cancellation));

        /// <inheritdoc cref="PanelReader.Read(DataFrame, PanelColumns, ReadOptions, CancellationToken)"/>
        public static Panel<T> Read<T>(DataFrame frame, PanelColumns columns, ReadOptions? options = null, CancellationToken cancellation = default)
            where T : ICovariates<T> => new(PanelReader.Read(frame, RecordBinding.Stored(T.Schema, columns), options, cancellation));
    }
}
