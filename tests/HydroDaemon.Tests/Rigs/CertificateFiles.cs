namespace HydroDaemon.Tests.Rigs;

/// <summary>The paths of a certificate and its private key, both as PEM.</summary>
internal sealed record CertificateFiles(string Certificate, string Key);
