namespace Ehmfm.Generators;

/// <summary>Writes the two transition models. They unroll x'B, and leave the softmax and the matrix exponential to the engine.</summary>
internal static class TransitionEmitter
{
    private const string Vector = "global::System.Runtime.Intrinsics.Vector512";

    private static readonly (string Name, string Kind, string Formula)[] Models =
        [("Logits", "Discrete", "log(P_kj / P_kk) = x'B_kj"), ("Intensities", "Continuous", "log q_kj = x'B_kj, and P = exp(gap Q)")];

    public static void Structs(Code code, Declaration type) => code.Lines(Models.Select(model => $$"""

        /// <summary>{{model.Kind}} time on this record's terms: {{model.Formula}}.</summary>
        {{RecordEmitter.Public(type)}} readonly struct Transition{{model.Name}} : global::Ehmfm.ITransitionModel
        {
            /// <inheritdoc/>
            public global::Ehmfm.TransitionKind Kind => global::Ehmfm.TransitionKind.{{model.Kind}};

            /// <inheritdoc/>
            public void Evaluate(global::Ehmfm.TransitionBatch batch)
            {
                DesignMatrix.Predict(batch);
                batch.Apply{{model.Name}}();
            }
        }
        """));

    /// <summary>The sum runs in the order of the run-time kernel's, so the two round alike.</summary>
    public static void Predict(Code code, CovariateRecord record)
    {
        var terms = Enumerable.Range(0, record.Terms.Count).ToList();
        code.Line("// x'B for every move and row, with a row in each vector lane.")
            .Line("[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]")
            .Open("internal static void Predict(global::Ehmfm.TransitionBatch batch)")
            .Line("batch.RequireTerms(TermCount);")
            .Lines(terms.Select(term => $"var x{term} = batch.Term({term}); // {record.Terms[term].Property}"))
            .Open("for (var move = 0; move < batch.MoveCount; move++)")
            .Line("var b = batch.Coefficients(move);")
            .Lines(terms.Select(term => $"var b{term} = {Vector}.Create(b[{term}]);"))
            .Line("var predictor = batch.Predictor(move);")
            .Open("for (var i = 0; i < global::Ehmfm.TransitionBatch.Vectors; i++)")
            .Line("var sum = b0 * x0[i];")
            .Lines(terms.Skip(1).Select(term => $"sum = {Vector}.MultiplyAddEstimate(b{term}, x{term}[i], sum);"))
            .Line("predictor[i] = sum;")
            .Close()
            .Close()
            .Close();
    }
}
