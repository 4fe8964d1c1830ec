using CovFlow;
using CovFlow.Service;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.Services.AddSingleton<Jobs>().AddHostedService(services => services.GetRequiredService<Jobs>());
WebApplication app = builder.Build();

app.MapPost("/campaigns", (Order order, Jobs jobs) =>
{
    try
    {
        Guid id = jobs.Start(order);
        return Results.Created($"/campaigns/{id}", new { id });
    }
    catch (InputException error)
    {
        return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
    }
});

// Server-sent events, until the run ends. A slow client skips to the latest.
app.MapGet("/campaigns/{id}/progress", (Guid id, Jobs jobs) =>
    jobs.Find(id) is { } job ? Results.ServerSentEvents(job.FollowAsync()) : Results.NotFound());

app.MapGet("/campaigns/{id}", async (Guid id, Jobs jobs) =>
    jobs.Find(id) is { } job ? Results.Ok(await job.SummaryAsync()) : Results.NotFound());

app.MapDelete("/campaigns/{id}", async (Guid id, Jobs jobs) =>
    await jobs.CancelAsync(id) is { } summary ? Results.Ok(summary) : Results.NotFound());

app.Run();
