using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace SpdBench.Harness;

/// <summary>A running <c>spdbench serve</c>, and a client of its API.</summary>
public sealed record Server(ChildProcess Process, Uri Url, string Gateway)
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, UseCookies = false }) { BaseAddress = new Uri(Url, "api/v1/") };

    /// <param name="path">Under <c>/api/v1/</c>.</param>
    public async Task<JsonNode> GetAsync(string path) => await ReadAsync(await Http.GetAsync(path));

    public async Task<JsonNode> PostAsync(string path, string body = "", string type = "application/yaml") => await ReadAsync(await Http.PostAsync(path, new StringContent(body, null, type)));

    /// <summary>Gives the sweep's id.</summary>
    public async Task<string> SubmitAsync(string sweep) => (string)(await PostAsync("sweeps", sweep))["id"]!;

    /// <summary>Waits until a sweep's status meets a condition, and gives that status.</summary>
    public async Task<JsonNode> UntilAsync(string id, Func<JsonNode, bool> condition, double seconds = 120)
    {
        JsonNode status = new JsonObject();
        await Eventually.TrueAsync(async () => condition(status = await GetAsync($"sweeps/{id}")), () => $"a change from {status.ToJsonString()}\n{Process}", seconds);
        return status;
    }

    /// <summary>Waits until a sweep has completed, and gives its report.</summary>
    public async Task<JsonNode> FinishAsync(string id, double seconds = 240)
    {
        await UntilAsync(id, status => (string?)status["state"] == "completed", seconds);
        return await GetAsync($"sweeps/{id}/report");
    }

    private static async Task<JsonNode> ReadAsync(HttpResponseMessage response)
    {
        using (response)
        {
            return response.IsSuccessStatusCode
                ? (await response.Content.ReadFromJsonAsync<JsonNode>())!
                : throw new HttpRequestException($"{response.RequestMessage?.RequestUri}: {(int)response.StatusCode} {await response.Content.ReadAsStringAsync()}");
        }
    }
}
