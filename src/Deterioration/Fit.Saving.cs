using Deterioration.Saving;

namespace Deterioration;

public abstract partial class Fit
{
    /// <summary>Loads a fit that <see cref="Save"/> or --save wrote, of any model.</summary>
    /// <exception cref="DeteriorationException">The file is no saved fit, is damaged, or comes from a newer release.</exception>
    public static Fit Load(string file) => Load<Fit>(file);

    /// <summary>Loads a fit of a known model: <c>Fit.Load&lt;MarkovHazardFit&gt;("decks.fit")</c>.</summary>
    public static T Load<T>(string file)
        where T : Fit
    {
        var fit = FitFile.Read(file, SavedModels.Beside(typeof(T)));
        return fit as T ?? throw new DeteriorationException($"{file} holds a {fit.GetType().Name}, not a {typeof(T).Name}.");
    }

    /// <summary>
    /// Saves the model, prior, seed, draws and the observations used, so that the loaded fit gives the same answers. A file of that name is replaced
    /// only once the new one is whole. The file holds asset ids, ratings and covariates: share it as you would the data.
    /// </summary>
    public void Save(string file) => FitFile.Write(this, file);
}
