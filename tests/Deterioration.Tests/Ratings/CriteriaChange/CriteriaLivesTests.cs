using Deterioration.Data;
using Deterioration.Ratings;

namespace Deterioration.Tests.Ratings.CriteriaChange;

public sealed class CriteriaLivesTests
{
    [Fact]
    public void FromLives_StatedLivesAndShares_AreThoseOfTheFit()
    {
        var (pattern, old, scale) = ("1=1;2=1,2;3=2", RatingScale.Numbered(2), RatingScale.Numbered(3));
        var fit = CriteriaChangeModel.FromLives([10, 8], pattern, old, scale, 0.6);
        Assert.Equal(18, fit.At().Life.Value, 1e-12);
        Assert.Equal(0.4, fit.Conversion()[2, 2].Value, 1e-12);
        Assert.Contains("each of the ratings 1, 2", Examples.Refusal(() => CriteriaChangeModel.FromLives([10, 8, 0.6], pattern, old, scale)));
    }
}
