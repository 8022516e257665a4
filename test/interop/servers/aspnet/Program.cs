// MapIdentityApi, set up as docs/backends/aspnet.md says. The routes under /test are the tests' way in.
using System.Collections.Concurrent;
using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.UI.Services;
using Users = Microsoft.AspNetCore.Identity.UserManager<Microsoft.AspNetCore.Identity.IdentityUser>;

var builder = WebApplication.CreateBuilder(args);
var given = builder.Configuration;
var outbox = new Outbox();

builder.Services
    .AddSingleton<TimeProvider>(new MovedClock(given["clockFile"]!))
    .AddSingleton<IEmailSender>(outbox)
    .AddScoped<IUserStore<IdentityUser>, UsersInMemory>()
    .AddAuthorization()
    .AddCors()
    .AddIdentityApiEndpoints<IdentityUser>(options => options.SignIn.RequireConfirmedEmail = given.GetValue<bool>("confirms"));
builder.Services.AddDataProtection().PersistKeysToFileSystem(new(given["folder"]!));

var app = builder.Build();
app.UseCors(cors => cors.WithOrigins(given["appOrigin"]!).AllowCredentials().AllowAnyMethod().AllowAnyHeader());
app.UseAuthentication().UseAuthorization();
app.MapIdentityApi<IdentityUser>();

var signedIn = app.MapGroup("").RequireAuthorization();
signedIn.MapGet("/things", () => Array.Empty<string>());
signedIn.MapPost("/logout", (SignInManager<IdentityUser> manager) => manager.SignOutAsync());
signedIn.MapGet("/me", (ClaimsPrincipal user) => new
{
    id = user.FindFirstValue(ClaimTypes.NameIdentifier),
    email = user.FindFirstValue(ClaimTypes.Email),
    roles = user.FindAll(ClaimTypes.Role).Select(claim => claim.Value),
});

var test = app.MapGroup("/test");
test.MapPost("/mails", (Person person) => outbox.Sent.Where(mail => mail.To == person.Email).Select(mail => mail.Text));
test.MapPost("/addUser", (Person person, Users users) =>
    users.CreateAsync(new() { UserName = person.Email, Email = person.Email, EmailConfirmed = true }, person.Password!));
test.MapPost("/giveRole", async (Person person, Users users) =>
    await users.AddClaimAsync(await person.In(users), new(ClaimTypes.Role, "admin")));
test.MapPost("/enrol", async (Person person, Users users) =>
{
    var user = await person.In(users);
    await users.ResetAuthenticatorKeyAsync(user);
    await users.SetTwoFactorEnabledAsync(user, true);
    var recoveryCodes = await users.GenerateNewTwoFactorRecoveryCodesAsync(user, 10);
    return new { secret = await users.GetAuthenticatorKeyAsync(user), recoveryCodes };
});
app.Run();

record Person(string Email, string? Password)
{
    public async Task<IdentityUser> In(Users users) => (await users.FindByEmailAsync(Email))!;
}

/// <summary>Keeps Identity's own mails, word for word.</summary>
class Outbox : IEmailSender
{
    public readonly ConcurrentQueue<(string To, string Text)> Sent = new();

    public async Task SendEmailAsync(string to, string subject, string html) =>
        Sent.Enqueue((to, WebUtility.HtmlDecode(html)));
}

/// <summary>Runs ahead by the seconds in the file of server-clock.js.</summary>
class MovedClock(string file) : TimeProvider
{
    public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddSeconds(int.Parse(File.ReadAllText(file)));
}
