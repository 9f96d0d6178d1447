namespace HydroDaemon.Planning.Cases.Horizons;

/// <summary>
/// Horizon settings say what the stages of a case are, and where its scenarios come from. They are either an
/// <see cref="ExplicitHorizon"/> or a <see cref="LiveHorizon"/>.
/// </summary>
internal abstract record HorizonSettings;
