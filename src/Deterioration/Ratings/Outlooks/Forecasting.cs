using Deterioration.Data;
using Deterioration.Reporting;

namespace Deterioration.Ratings;

/// <summary>From inspections to a forecast of the stock, or to a test of such forecasts, in one call.</summary>
public static class Forecasting
{
    /// <summary>Fits a model that allows for repairs, and forecasts the number of assets in each rating.</summary>
    /// <param name="inspections">Histories: <see cref="Inspections"/> or <see cref="CriteriaInspections"/>.</param>
    /// <param name="until">The last year of the forecast.</param>
    /// <param name="options">The scenario, the model and the level.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    public static ConditionForecast Forecast(
        this Observations inspections, double until, ForecastOptions? options = null, CancellationToken cancellationToken = default)
    {
        options = Checked(options);
        var method = options.Model is { } model ? new Forecaster(Forecaster.OwnName, model) : Forecaster.Default;
        return Forecast(method, inspections, until, options, cancellationToken);
    }

    /// <summary>Forecasts the number of assets in each rating from a fit that exists.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="until">The last year of the forecast.</param>
    /// <param name="options">The scenario and the level.</param>
    /// <param name="inspections">The stock's histories. Default: those that were fitted.</param>
    public static ConditionForecast Forecast(this RatingFit fit, double until, ForecastOptions? options = null, Observations? inspections = null)
    {
        ArgumentNullException.ThrowIfNull(fit);
        options = Checked(options);
        if (options.Model is not null)
        {
            throw new DeteriorationException("A fit has its model already. Leave out the option Model, or forecast from the inspections.");
        }

        var data = inspections ?? fit.Pairs?.Archive.Source ?? throw new DeteriorationException("This fit holds no inspections. Give those of the stock.");
        return From(ChosenFit.Given(fit), data, until, options);
    }

    /// <summary>Goes back to earlier times, forecasts from what was known then, and compares with what was found later.</summary>
    /// <param name="inspections">Histories: <see cref="Inspections"/> or <see cref="CriteriaInspections"/>.</param>
    /// <param name="options">The origins, the horizons and the forecasters.</param>
    /// <param name="cancellationToken">Stops the test.</param>
    public static Backtest Backtest(this Observations inspections, BacktestOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        return new(inspections, options.Forecasters ?? [Forecaster.Default], options, cancellationToken);
    }

    internal static ConditionForecast Forecast(Forecaster method, Observations inspections, double until, ForecastOptions options, CancellationToken token)
    {
        Archive.Of(inspections).RequireVisits("A forecast of the stock");
        return From(method.Fit!(inspections, token), inspections, until, options);
    }

    internal static double RequireLevel(double level) => level is > 0 and < 1 ? level
        : throw new DeteriorationException($"The level must lie between 0 and 1, such as 0.9 for 90% limits, not {Format.Plain(level)}.");

    private static ConditionForecast From(ChosenFit chosen, Observations data, double until, ForecastOptions options) =>
        new(chosen, new Outlook(chosen.Fit, data), Archive.Of(data).RequireVisits("A forecast of the stock"), until, options);

    private static ForecastOptions Checked(ForecastOptions? options)
    {
        options ??= new();
        RequireLevel(options.Level);
        return Enum.IsDefined(options.Scenario) ? options : throw new DeteriorationException("The scenario is neither Maintained nor Alone.");
    }
}
