using Deterioration.Repairable;
using Microsoft.Data.Analysis;

namespace Deterioration.Data;

public static partial class Datasets
{
    /// <summary>Nelson's valve seats: the ages in days at which 48 were replaced in 41 diesel engines. Twice, two were replaced on one day.</summary>
    public static FailureLog ValveSeats(Ties? ties = null) => FailureLog.Read(Read("valve-seats.csv"), "days", "replaced", "engine", null, ties);

    /// <summary>Tables 1 to 5 of Saito and Dohi as printed: 400 values in the order of the print, 300 of them with a relative error.</summary>
    public static DataFrame SaitoDohiTables() => Frame("published/trend-renewal-tables.csv");
}
