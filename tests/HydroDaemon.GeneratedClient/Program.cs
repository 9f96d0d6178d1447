// Drives the daemon at the address in the first argument through the generated types alone, and prints what it saw.
using System.Net;
using System.Text.Json;
using HydroDaemon.GeneratedClient;

const string CaseName = "plant";
const string LakeName = "lake";
const double MeasuredLevel = 70;

using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(args[0]) };
var client = new DaemonClient(http);
var seen = new Dictionary<string, object>();

await SendPriceAndLevelAsync();
await ReadTargetsAsync();
await AskWhatIfAsync();
await MakeMistakesAsync();
Console.WriteLine(JsonSerializer.Serialize(seen));

async Task SendPriceAndLevelAsync()
{
    var price = new MarketPrice
    {
        Id = "price",
        Series = "spot",
        Start = new DateTimeOffset(DateTime.UtcNow.Date),
        Resolution = "PT1H",
        Unit = "EUR/MWh",
        Values = [80, null, 95.5],
    };
    var priceReceipt = await client.SendMarketPriceAsync(price);
    seen["PriceVerdict"] = priceReceipt.Status.ToString();

    var levelReceipt = await client.SendReservoirLevelAsync(CreateLevel(MeasuredLevel));
    seen["LevelVerdict"] = levelReceipt.Status.ToString();
}

async Task ReadTargetsAsync()
{
    using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
    using var pollTimer = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
    while (await pollTimer.WaitForNextTickAsync(patience.Token))
    {
        var targets = await FindTargetsAsync();
        var knowsLevel = targets?.Inputs.Any(input => input.Kind == "level" && input.Until is not null);
        if (knowsLevel == true)
        {
            seen["PlannedLevel"] = targets!.Reservoirs.Single().Level;
            return;
        }
    }
}

async Task<ReservoirTargets?> FindTargetsAsync()
{
    try
    {
        return await client.GetTargetsAsync(CaseName);
    }
    catch (ApiException<Explanation> error) when (error.StatusCode == (int)HttpStatusCode.NotFound)
    {
        // The first plan is not ready yet.
        return null;
    }
}

async Task AskWhatIfAsync()
{
    var answer = await client.AskWhatIfAsync(CaseName, CreateQuestion(level: 20));
    var profit = answer.Figures.Single(figure => figure.Kind == WhatIfFigureKind.ExpectedProfit);
    seen["WhatIfLevel"] = answer.Reservoirs.Single().Level;
    seen["WhatIfProfitChange"] = profit.WhatIf - profit.Live;
}

async Task MakeMistakesAsync()
{
    seen["ReusedId"] = await DescribeErrorAsync(client.SendReservoirLevelAsync(CreateLevel(MeasuredLevel + 1)));
    seen["OverfullLake"] = await DescribeErrorAsync(client.AskWhatIfAsync(CaseName, CreateQuestion(level: 200)));
    seen["UnknownCase"] = await DescribeErrorAsync(client.GetTargetsAsync("plnt"));
}

static async Task<string> DescribeErrorAsync(Task call)
{
    try
    {
        await call;
        return "no error";
    }
    catch (ApiException<Receipt> error)
    {
        return $"{error.StatusCode} {error.Result.Status}";
    }
    catch (ApiException<Explanation> error)
    {
        return $"{error.StatusCode} {error.Result.Reason}";
    }
}

static ReservoirLevel CreateLevel(double level) =>
    new()
    {
        Id = "level",
        Case = CaseName,
        Reservoir = LakeName,
        Time = DateTimeOffset.UtcNow,
        Unit = "hm3",
        Value = level,
    };

static WhatIfRequest CreateQuestion(double level) =>
    new() { Levels = new Dictionary<string, double> { [LakeName] = level } };
