namespace HydroDaemon.Web.Page.Shared;

/// <summary>Says who decided something, and whether a token vouches for the name.</summary>
internal static class AuthorText
{
    public static string Describe(string? name, bool? isAuthenticated)
    {
        if (name is null)
        {
            return "no name given";
        }

        return isAuthenticated == true ? $"{name} (authenticated)" : $"{name} (name not checked)";
    }
}
