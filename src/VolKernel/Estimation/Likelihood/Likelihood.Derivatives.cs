using System.Numerics.Tensors;

namespace VolKernel;

// The derivatives. The state's first derivatives (tangents) follow its own recursion, one for each parameter. Its second derivatives are
// never formed: they enter the Hessian only as Σ ℓ_s ∂²s, which equals Σ λ ∂²(one step), and the adjoint λ is one backward recursion.
internal ref partial struct Likelihood
{
    private const int ChunkCells = 512;

    /// <summary>The gradient and the row-major Hessian at the parameters of the last <see cref="Value"/>. Call it once for each.</summary>
    public void Differentiate(Span<double> gradient, Span<double> hessian)
    {
        _cross.Clear();
        Span<double> carry = Carry(StateSlot), ahead = Carry(0);
        carry.Clear();
        ahead.Clear();
        if (!_nonlinear)
            _backward.SetGains(_theta.Slice(_layout.Beta, _layout.Q));
        for (int segment = _segments - 1; segment >= 0; segment--)
        {
            Select(segment);
            if (_nonlinear)
                _backward.SetGains(Kept(_firstGain), _stride);
            _backward.Solve(Adjoint, 0, [new(Adjoint, 1)], carry);
            if (!_nonlinear && _layout.P > _layout.Q)
                Grid.Link(Adjoint, ahead, backward: true);
        }

        AddPresampleCurvature();
        _gradient = gradient;
        gradient.Clear();
        Assemble(Pass.Hessian, hessian);
    }

    /// <summary>The sum of the outer products of the terms' gradients, after <see cref="Differentiate"/>.</summary>
    public void OuterProduct(Span<double> matrix)
    {
        _cross.Clear();
        Assemble(Pass.OuterProduct, matrix);
    }

    private void Assemble(Pass pass, Span<double> matrix)
    {
        _matrix = matrix;
        matrix.Clear();
        StartTangentCarries();
        Run(pass);
        for (int i = 0, size = _layout.Count; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                matrix[(j * size) + i] = matrix[(i * size) + j] += _cross[(i * size) + j] + _cross[(j * size) + i];
        }
    }

    private void Accumulate<TForm, TDensity>(TDensity density, Pass pass)
        where TForm : struct, INewsForm
        where TDensity : struct, IDensity
    {
        bool isHessian = pass == Pass.Hessian, bends = isHessian && (NewsHasMean || TForm.HasPower || TForm.IsLogarithmic);
        if (isHessian || _segments > 1)
            WriteTangents();
        for (int side = 0; side < _sides && bends; side++)
        {
            _terms[0] = new(Mask, side == 0 ? _presampleEffect.Plus : _presampleEffect.Minus);
            for (int lag = 0; lag < _layout.P; lag++)
                _terms[lag + 1] = new(Adjoint + ((lag + 1) * Blocks), _theta[NewsIndex(side, lag)]);
            Grid.Combine(_columns.Of(Column.EffectPlus + side), 0, _terms[..(_layout.P + 1)]);
        }

        int chunks = (Grid.Size + ChunkCells - 1) / ChunkCells, cells = (Grid.Rows + chunks - 1) / chunks * Blocks;
        for (int start = 0; start < Grid.Size; start += cells)
        {
            var chunk = new Chunk(start, Math.Min(cells, Grid.Size - start), Residual, _presampleEffect.State);
            if (_layout.Omega > 0)
                WriteWeights<TForm, TDensity, Yes>(chunk, density);
            else
                WriteWeights<TForm, TDensity, No>(chunk, density);
            if (bends)
                AddNewsCurvature(chunk);
            AddChannels(chunk, isHessian);
            if (isHessian)
                AddCoefficientCurvature(chunk);
        }
    }

    private void WriteTangents()
    {
        if (_nonlinear)
            _forward.SetGains(Kept(_firstGain), _stride);
        for (int i = 0; i < _layout.Shape; i++)
        {
            scoped ReadOnlySpan<Term> input = [new(Mask, 0)];
            if (i >= _layout.Plus && i < _layout.Beta)
                input = [new(_columns.Of(Column.NewsPlus + ((i - _layout.Plus) / _layout.P)) - ((((i - _layout.Plus) % _layout.P) + 1) * Blocks), 1)];
            else if (i >= _layout.Beta && i < _layout.Delta)
                input = [new(_columns.Of(Column.State) - ((i - _layout.Beta + 1) * Blocks), 1)];
            else if (i == _layout.Delta || (i < _layout.Omega && NewsHasMean))
                input = NewsSlopeTerms(i);
            _forward.Solve(_columns.Of(Column.Tangent + i), i == _layout.Omega ? 1 : 0, input, TangentCarry(i, StateSlot));
        }
    }

    private readonly Span<Term> NewsSlopeTerms(int parameter)
    {
        int source = parameter == _layout.Delta ? Column.NewsDPlus : parameter < _layout.Ar ? Column.NewsMPlus : Column.SourcePlus;
        for (int side = 0; side < _sides; side++)
        {
            if (source == Column.SourcePlus)
                Grid.Combine(_columns.Of(source + side), 0, [new(_channelColumns[parameter], 0, _columns.Of(Column.NewsMPlus + side))]);
            Grid.Link(_columns.Of(source + side), TangentCarry(parameter, side));
        }

        return NewsTerms(source);
    }

    private readonly void WriteWeights<TForm, TDensity, TMean>(Chunk chunk, TDensity density)
        where TForm : struct, INewsForm
        where TDensity : struct, IDensity
        where TMean : struct, IFlag
    {
        var kernel = new WeightKernel<TForm, TDensity, TMean>(_columns, chunk, density);
        Lanes.Run(ref kernel, Grid.Width);
    }

    private readonly void AddNewsCurvature(Chunk chunk)
    {
        bool isLogarithmic = _layout.Equation.IsLogarithmic, hasPower = _layout.HasDelta;
        ReadOnlySpan<bool> present = [NewsHasMean, NewsHasMean && isLogarithmic, isLogarithmic, NewsHasMean && hasPower, _bounded && hasPower, hasPower];
        for (int pair = 0; pair < present.Length; pair++)
        {
            if (!present[pair])
                continue;
            var kernel = new NewsBendKernel(_columns, chunk, _sides == 2, Column.NewsMM + pair, Column.Bend + pair);
            Lanes.Run(ref kernel, Grid.Width);
        }
    }

    // Σ weight × (column of one channel) × (column of another), for every pair of channels.
    private readonly void AddChannels(Chunk chunk, bool isHessian)
    {
        for (Channel a = Channel.Mean; a <= Channel.Skew; a++)
        {
            ReadOnlySpan<int> rows = ColumnsOf(a);
            if (rows.IsEmpty)
                continue;
            Span<double> slope = _columns[Columns.Slope(a)][..chunk.Length];
            if (isHessian)
                Dots(slope, Mask, chunk.Start, rows, _gradient[FirstOf(a)..]);
            for (Channel b = Channel.Mean; b <= a; b++)
            {
                ReadOnlySpan<int> columns = ColumnsOf(b);
                if (columns.IsEmpty)
                    continue;
                Span<double> weight = _columns[Columns.Bend(a, b)][..chunk.Length];
                if (!isHessian)
                    TensorPrimitives.Multiply(slope, _columns[Columns.Slope(b)][..chunk.Length], weight);
                for (int i = 0; a == b && i < rows.Length; i++)
                    Dots(weight, rows[i], chunk.Start, rows[..(i + 1)], _matrix[(((FirstOf(a) + i) * _layout.Count) + FirstOf(a))..]);
                (Channel few, Channel many) = rows.Length < columns.Length ? (a, b) : (b, a);
                for (int i = 0; a != b && i < ColumnsOf(few).Length; i++)
                    Dots(weight, ColumnsOf(few)[i], chunk.Start, ColumnsOf(many), CrossRow(FirstOf(few) + i)[FirstOf(many)..]);
            }
        }
    }

    // A coefficient multiplies news or a state, which move with the other parameters.
    private readonly void AddCoefficientCurvature(Chunk chunk)
    {
        for (int lag = 0; lag < _lags.Length; lag++)
        {
            ReadOnlySpan<double> adjoint = Grid.Cells.Slice(Adjoint + ((lag + 1) * Blocks) + chunk.Start, chunk.Length);
            if (lag < _layout.Q)
                Dots(adjoint, Mask, chunk.Start, ColumnsOf(Channel.State), CrossRow(_layout.Beta + lag));
            for (int side = 0; side < _sides && lag < _layout.P; side++)
            {
                Span<double> row = CrossRow(NewsIndex(side, lag));
                if (NewsHasMean)
                    Dots(adjoint, _columns.Of(Column.NewsMPlus + side), chunk.Start, ColumnsOf(Channel.Mean), row);
                if (_nonlinear)
                    Dots(adjoint, _columns.Of(Column.NewsSPlus + side), chunk.Start, ColumnsOf(Channel.State), row);
                if (_layout.HasDelta)
                    Dots(adjoint, _columns.Of(Column.NewsDPlus + side), chunk.Start, ColumnsOf(Channel.Power), row[_layout.Delta..]);
            }
        }
    }

    // A channel's derivative in each of its parameters, which are consecutive.
    private readonly ReadOnlySpan<int> ColumnsOf(Channel channel) => channel switch
    {
        Channel.Mean => _channelColumns[.._layout.Omega],
        Channel.State => _channelColumns[_layout.Omega..^1],
        Channel.Power => _layout.HasDelta ? _channelColumns[^1..] : [],
        _ => !_bounded && FirstOf(channel) < _layout.Count ? _channelColumns[^1..] : [],
    };

    private readonly int FirstOf(Channel channel) =>
        channel <= Channel.State ? 0 : channel == Channel.Power ? _layout.Delta : _layout.Shape + (channel - Channel.Nu);

    private readonly Span<double> CrossRow(int parameter) => _cross.Slice(parameter * _layout.Count, _layout.Count);

    private readonly void Dots(int a, int b, scoped ReadOnlySpan<int> columns, scoped Span<double> sums) => Dots(Grid[a], b, 0, columns, sums);

    private readonly void Dots(ReadOnlySpan<double> a, int b, int start, scoped ReadOnlySpan<int> columns, scoped Span<double> sums) =>
        TripleDots.Add(a, Grid.Cells[(b + start)..], Grid.Cells[start..], columns, sums, Grid.Width);
}
