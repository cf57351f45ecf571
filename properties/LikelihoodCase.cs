namespace VolKernel.Properties;

/// <summary>A random model of any form with a series that it simulated, and the vectorised likelihood of that series.</summary>
internal sealed class LikelihoodCase
{
    private static readonly string[] Equations = ["garch", "gjr", "tgarch", "aparch", "egarch", "arch-on-values"];

    public LikelihoodCase(Random random, bool isRobust, int longest = 20_000, bool withLaggedMean = true)
    {
        var spec = new ModelSpec
        {
            Volatility = VolatilitySpec.FromName(Equations[random.Next(Equations.Length - (isRobust ? 1 : 0))], random.Next(1, 4), random.Next(0, 3)),
            Mean = MeanSpec.Ar(withLaggedMean && random.Next(2) == 0 ? random.Next(1, 4) : 0, intercept: random.Next(3) > 0),
            Noise = isRobust ? NoiseFamily.Normal : (NoiseFamily)random.Next(4),
        };
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Draw(string name) => name.TrimEnd('1', '2', '3') switch
        {
            "mu" or "ar" => Between(-0.25, 0.25),
            "omega" => Between(0.1, 0.3),
            "gamma" => Between(0.01, spec.Volatility.Name == "aparch" ? 0.6 : 0.06 / spec.Volatility.P),
            "beta" => Between(0.3, 0.72) / spec.Volatility.Q,
            "delta" => Between(1.1, 2.4),
            "nu" => spec.Noise == NoiseFamily.Ged ? Between(1.6, 3) : Between(5, 12),
            "skew" => Between(-0.5, 0.5),
            _ => Between(0.08, 0.17) / spec.Volatility.P,
        };
        Model = SeriesModel.Create(spec, [.. spec.ParameterNames.Select(Draw)]).WithRobust(isRobust);
        int length = random.Next(8) == 0 ? random.Next(longest / 2, longest) : random.Next(2) == 0 ? random.Next(50, 130) : random.Next(130, 1500);
        Series = Model.Simulate(length, random.Next(), new() { OutlierRate = isRobust ? 0.03 : 0, OutlierSize = 6 });
        Scale = isRobust ? SampleStart.RobustLevel(Series, null).Sigma : 1;
        Canonical = [.. Model.Parameters.Values];
        new ParameterMap(spec.Layout, Scale, isRobust ? PropagationBound.NewsFactor(Model.Noise, Model.Power) : 1).Convert(Canonical, toCanonical: true);
    }

    public SeriesModel Model { get; }

    public double[] Series { get; }

    public double Scale { get; }

    public double[] Canonical { get; }

    public (double Value, double[] Gradient, double[] Hessian, double[] Outer) At(double[] canonical, LaneWidth width = LaneWidth.Best, RobustLoss? loss = null)
    {
        using Workspace.Frame frame = Workspace.Enter(null);
        var likelihood = new Likelihood(Model.Spec.Layout, Series, 0, Scale, Model.IsRobust ? loss ?? RobustLoss.For(Model.Noise) : null, frame, width);
        if (Model.IsRobust && Model.Spec.Mean.ArOrder > 0)
            likelihood.SetLags([.. Series.Select(value => Math.Clamp(value, -3, 3))], 0, Scale);
        double[] gradient = new double[canonical.Length], hessian = new double[canonical.Length * canonical.Length], outer = new double[hessian.Length];
        double value = likelihood.Value(canonical) - (likelihood.Count * Math.Log(Scale));
        likelihood.Differentiate(gradient, hessian);
        likelihood.OuterProduct(outer);
        return (value, gradient, hessian, outer);
    }
}
