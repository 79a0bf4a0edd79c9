namespace Deterioration.Lifetimes;

// Forecasts for the fleet as it stands.
public sealed partial class WeibullFit
{
    /// <summary>The failures to come among the devices in service, with limits for the count that will be seen.</summary>
    /// <param name="horizon">How far to look, in the unit of the ages.</param>
    /// <param name="period">The time that each row covers. By default 1 for a whole horizon up to 50, and otherwise a tenth of the horizon.</param>
    /// <param name="replace">Whether each failed device is replaced at once by a new one of its type and covariates.</param>
    /// <param name="fleet">Other devices than those fitted. Its survivors are taken to be in service.</param>
    /// <param name="seed">The seed of the simulation that gives the limits.</param>
    public FailureForecast ForecastFailures(double horizon, double? period = null, bool replace = false, LifetimeData? fleet = null, int seed = 1) =>
        new(new StandingFleet(this, fleet), horizon, period, replace, seed);

    /// <summary>Each device in service, with its remaining life and its chance of failing soon.</summary>
    /// <param name="within">The time for which that chance is given, in the unit of the ages.</param>
    /// <param name="fleet">Other devices than those fitted. Its survivors are taken to be in service.</param>
    public RemainingLives RemainingLives(double within = 1, LifetimeData? fleet = null) => new(new StandingFleet(this, fleet), within);
}
