namespace HydroDaemon.Planning.Solvers.Linear;

/// <summary>Names the options of HiGHS that are used here, and their coded values. All are set as text.</summary>
internal static class HighsOptions
{
    public const string WriteLog = "output_flag";
    public const string Threads = "threads";
    public const string TimeLimitSeconds = "time_limit";
    public const string MipAbsoluteGap = "mip_abs_gap";
    public const string MipRelativeGap = "mip_rel_gap";

    /// <summary>By how much a solution may violate a bound.</summary>
    public const string PrimalTolerance = "primal_feasibility_tolerance";

    /// <summary>By how much a reduced cost may have the wrong sign in an optimal solution.</summary>
    public const string DualTolerance = "dual_feasibility_tolerance";

    /// <summary>The factor on the small changes of costs with which the dual simplex method breaks ties.</summary>
    public const string CostPerturbation = "dual_simplex_cost_perturbation_multiplier";

    /// <summary>Says whether a program is reduced before it is solved.</summary>
    public static class Presolve
    {
        public const string Option = "presolve";
        public const string Off = "off";
        public const string Automatic = "choose";
        public const string On = "on";
    }

    /// <summary>Says which method solves a linear program.</summary>
    public static class Method
    {
        public const string Option = "solver";
        public const string Automatic = "choose";
        public const string InteriorPoint = "ipm";
    }

    /// <summary>Says which variant of the simplex method is used.</summary>
    public static class Simplex
    {
        public const string Option = "simplex_strategy";
        public const string Dual = "1";
        public const string Primal = "4";
    }

    /// <summary>Says how rows and columns are scaled for the simplex method.</summary>
    public static class Scaling
    {
        public const string Option = "simplex_scale_strategy";
        public const string Off = "0";
        public const string Equilibration = "2";
        public const string MaxValue = "4";
    }

    /// <summary>Says by which rule the dual simplex method chooses the row that leaves the basis.</summary>
    public static class Pricing
    {
        public const string Option = "simplex_dual_edge_weight_strategy";
        public const string Automatic = "-1";
        public const string Dantzig = "0";
    }
}
