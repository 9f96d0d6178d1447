using HydroDaemon.Contracts;
using HydroDaemon.Service.Storage;

namespace HydroDaemon.Service.Alerts;

/// <param name="State">The state of the case with the alerts that are open now.</param>
/// <param name="Messages">The alerts to publish, for what has begun, changed or ended.</param>
internal sealed record AlertUpdate(CaseState State, IReadOnlyList<Alert> Messages);
