namespace Deterioration.Lifetimes;

/// <summary>The product-limit estimate of survival. A device is at risk after its entry, up to and including its exit.</summary>
internal static class KaplanMeier
{
    /// <summary>The estimate just after each age at which a device failed.</summary>
    public static List<(double Age, double Survival)> Of(IReadOnlyList<Device> devices)
    {
        double[] entries = [.. devices.Select(device => device.Entry).Order()];
        var (steps, survival, entered, left) = (new List<(double, double)>(), 1.0, 0, 0);
        foreach (var tied in devices.GroupBy(device => device.Time).OrderBy(tied => tied.Key))
        {
            while (entered < entries.Length && entries[entered] < tied.Key)
            {
                entered++;
            }

            if (tied.Count(device => device.Failed) is > 0 and var failures)
            {
                survival *= 1 - (failures / (double)(entered - left));
                steps.Add((tied.Key, survival));
            }

            left += tied.Count();
        }

        return steps;
    }
}
