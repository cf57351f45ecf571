namespace VolKernel.Tests.Forecasting;

public sealed class CoverageTestsTests
{
    // The deviances of R's glm(hit ~ 0 + offset(qlogis(0.05))), glm(hit ~ 1) and glm(hit ~ previous), binomial family.
    [Fact]
    public void The_statistics_are_those_of_binomial_regressions()
    {
        bool[] exceeded = [.. Enumerable.Range(1, 250).Select(t => t % 23 is 0 or 1 || t % 60 == 7)];
        double[] expected = [11.8654663875, 17.7425780770];
        Close.Relative(expected, [CoverageTests.Kupiec(exceeded, 0.05).Statistic, CoverageTests.Independence(exceeded).Statistic], 1e-9);
        TestResult joint = CoverageTests.Christoffersen(exceeded, 0.05);
        Close.Relative(Math.Exp(-expected.Sum() / 2), joint.PValue, 1e-8);
    }

    [Theory]
    [InlineData(false, 0.99)]
    [InlineData(true, 0.01)]
    public void A_record_of_one_kind_has_finite_statistics(bool value, double chance)
    {
        bool[] exceeded = [.. Enumerable.Repeat(value, 100)];
        Close.Relative(-200 * Math.Log(chance), CoverageTests.Kupiec(exceeded, 0.01).Statistic, 1e-13);
        Assert.Equal((0, 1), (CoverageTests.Independence(exceeded).Statistic, CoverageTests.Independence(exceeded).PValue));
    }

    [Fact]
    public void An_empty_record_or_a_confidence_level_is_refused()
    {
        Assert.Contains("length of exceeded", Assert.Throws<ArgumentException>(() => CoverageTests.Independence([])).Message);
        Assert.Contains("give 0.01", Assert.Throws<ArgumentException>(() => CoverageTests.Kupiec([true, false], 0.99)).Message);
    }
}
