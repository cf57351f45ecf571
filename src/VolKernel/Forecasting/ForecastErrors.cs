using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>
/// The variance of an autoregression's forecast error, and of the sum of those errors, one step after another. The shocks are
/// uncorrelated under every volatility model, so their expected variances are all it needs. A step costs p², whatever the horizon.
/// </summary>
internal sealed class ForecastErrors(double[] ar)
{
    // Covariances among the last p errors, the latest first, and of each with the running sum.
    private readonly double[][] _among = [.. ar.Select(_ => new double[ar.Length])];
    private readonly double[] _withSum = new double[ar.Length];
    private readonly double[] _withNew = new double[ar.Length];

    /// <summary>The variance of the latest error.</summary>
    public double Variance { get; private set; }

    /// <summary>The variance of the sum of all errors so far.</summary>
    public double SumVariance { get; private set; }

    /// <summary>Moves one step on, with a shock of this variance.</summary>
    public void Add(double shockVariance)
    {
        int p = ar.Length;
        if (p == 0)
        {
            (Variance, SumVariance) = (shockVariance, SumVariance + shockVariance);
            return;
        }

        for (int i = 0; i < p; i++)
            _withNew[i] = TensorPrimitives.Dot<double>(_among[i], ar);
        double sumWithNew = TensorPrimitives.Dot<double>(_withSum, ar);
        Variance = TensorPrimitives.Dot<double>(_withNew, ar) + shockVariance;
        SumVariance += (2 * sumWithNew) + Variance;
        for (int i = p - 1; i > 0; i--)
        {
            _among[i - 1].AsSpan(..^1).CopyTo(_among[i].AsSpan(1));
            _among[i][0] = _withNew[i - 1];
            _withSum[i] = _withSum[i - 1] + _withNew[i - 1];
        }

        _withNew.AsSpan(..^1).CopyTo(_among[0].AsSpan(1));
        (_among[0][0], _withSum[0]) = (Variance, sumWithNew + Variance);
    }
}
