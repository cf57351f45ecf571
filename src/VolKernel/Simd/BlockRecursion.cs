using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Solves y_t = x_t + Σ g_j y_{t−j} on a <see cref="BlockGrid"/>, or its transpose backward in time. One sweep runs every block from
/// zero. By linearity, a block's true end is that end plus a transfer matrix times its true start, which gives every start exactly;
/// a second sweep runs from those.
/// </summary>
internal ref struct BlockRecursion
{
    private const int Blocks = BlockGrid.Blocks;

    private readonly BlockGrid _grid;
    private readonly bool _backward;
    private readonly int _scratch;
    private readonly Span<Term> _feedback;
    private readonly Span<Term> _terms;
    private readonly Span<double> _transfer;
    private bool _inRegisters;

    /// <summary>A recursion of an order, whose input has at most <paramref name="mostTerms"/> terms.</summary>
    public BlockRecursion(BlockGrid grid, int order, int mostTerms, bool backward, int scratchColumn, Workspace.Frame frame)
    {
        _grid = grid;
        (_backward, _scratch) = (backward, scratchColumn);
        _feedback = frame.Take<Term>(order);
        _terms = frame.Take<Term>(order + mostTerms);
        _transfer = frame.Doubles(order * order * Blocks);
    }

    private readonly int Order => _feedback.Length;

    /// <summary>Takes gains that do not change with time.</summary>
    public void SetGains(scoped ReadOnlySpan<double> gains)
    {
        for (int j = 0; j < Order; j++)
            _feedback[j] = new((Before(j) * Blocks) - Origin, gains[j]);
        _inRegisters = Order == 1;
        if (_inRegisters)
            _transfer[0] = Math.Pow(gains[0], _grid.Rows);
        else
            FindTransfer();
    }

    /// <summary>Takes gains from equally spaced columns: at time t, column j holds the effect of y_t on y_{t+j+1}.</summary>
    public void SetGains(int firstColumn, int spacing)
    {
        for (int j = 0; j < Order; j++)
            _feedback[j] = new((Before(j) * Blocks) - Origin, 0, firstColumn + (j * spacing) + (_backward ? 0 : Before(j) * Blocks));
        _inRegisters = false;
        FindTransfer();
    }

    /// <summary>Solves for the input constant + Σ terms, and fills the halo on the side that the recursion comes from.</summary>
    /// <param name="destination">The column of y. It may be the column of a single term.</param>
    /// <param name="constant">The constant of the input.</param>
    /// <param name="terms">The terms of the input.</param>
    /// <param name="carry">The values of y before the first step, nearest first; it receives the last ones.</param>
    [MethodImpl(Lanes.Hot)]
    public readonly void Solve(int destination, double constant, scoped ReadOnlySpan<Term> terms, scoped Span<double> carry)
    {
        if (Order == 0)
        {
            _grid.Combine(destination, constant, terms);
            return;
        }

        if (_inRegisters ? terms.Length is 0 or > 2 : terms is [Term only] && only.Column == destination)
        {
            _grid.Combine(_scratch, constant, terms);
            Solve(destination, 0, [new Term(_scratch, 1)], carry);
            return;
        }

        if (_inRegisters)
        {
            FirstOrderScan.Run(_grid, destination, constant, terms, _feedback[0].Factor, _transfer[0], _backward, carry);
            return;
        }

        ClearHalo(destination);
        Sweep(destination, constant, terms);
        Carry(destination, carry);
        Sweep(destination, constant, terms);
    }

    private readonly int Origin => _backward ? _grid.Size - Blocks : 0;

    private readonly int Before(int j) => _grid.Before(j, _backward);

    private readonly int Last(int j) => _grid.Last(j, _backward);

    private readonly void ClearHalo(int column)
    {
        for (int j = 0; j < Order; j++)
            _grid.Row(column, Before(j)).Clear();
    }

    private readonly void Sweep(int destination, double constant, scoped ReadOnlySpan<Term> terms)
    {
        terms.CopyTo(_terms);
        for (int j = 0; j < Order; j++)
            _terms[terms.Length + j] = _feedback[j] with { Column = destination + _feedback[j].Column };
        _grid.Combine(destination, constant, _terms[..(terms.Length + Order)], _backward);
    }

    private readonly void FindTransfer()
    {
        for (int j = 0; j < Order; j++)
        {
            ClearHalo(_scratch);
            _grid.Row(_scratch, Before(j)).Fill(1);
            Sweep(_scratch, 0, []);
            for (int i = 0; i < Order; i++)
                _grid.Row(_scratch, Last(i)).CopyTo(_transfer[(((i * Order) + j) * Blocks)..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private readonly void Carry(int column, scoped Span<double> carry)
    {
        Span<double> cells = _grid.Cells;
        for (int k = 0; k < Blocks; k++)
        {
            int block = _backward ? Blocks - 1 - k : k, top = column + block;
            for (int j = 0; j < Order; j++)
                cells[top + (Before(j) * Blocks)] = carry[j];
            for (int i = 0; i < Order; i++)
            {
                double end = cells[top + (Last(i) * Blocks)];
                for (int j = 0; j < Order; j++)
                    end += _transfer[(((i * Order) + j) * Blocks) + block] * cells[top + (Before(j) * Blocks)];
                carry[i] = end;
            }
        }
    }
}
