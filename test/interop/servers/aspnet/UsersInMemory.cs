using System.Collections.Concurrent;
using System.Security.Claims;
using Microsoft.AspNetCore.Identity;
using Token = Microsoft.AspNetCore.Identity.IdentityUserToken<string>;
using Login = Microsoft.AspNetCore.Identity.IdentityUserLogin<string>;

/// <summary>The base class of Entity Framework's store, over dictionaries. Entity Framework itself is a NuGet package.</summary>
class UsersInMemory() : UserStoreBase<IdentityUser, string, IdentityUserClaim<string>, Login, Token>(new())
{
    static readonly ConcurrentDictionary<string, IdentityUser> byId = new();
    static readonly ConcurrentDictionary<(string, string, string), Token> tokens = new();
    static readonly ConcurrentBag<(string UserId, Claim Claim)> claims = [];

    public override IQueryable<IdentityUser> Users => byId.Values.AsQueryable();

    public override async Task<IdentityResult> CreateAsync(IdentityUser user, CancellationToken _) =>
        byId.TryAdd(user.Id, user) ? IdentityResult.Success : IdentityResult.Failed();

    // The callers hold the stored objects themselves.
    public override async Task<IdentityResult> UpdateAsync(IdentityUser user, CancellationToken _) => IdentityResult.Success;

    public override async Task<IdentityUser?> FindByIdAsync(string id, CancellationToken _) => byId.GetValueOrDefault(id);

    public override async Task<IdentityUser?> FindByNameAsync(string name, CancellationToken _) =>
        byId.Values.SingleOrDefault(user => user.NormalizedUserName == name);

    public override async Task<IdentityUser?> FindByEmailAsync(string email, CancellationToken _) =>
        byId.Values.SingleOrDefault(user => user.NormalizedEmail == email);

    public override async Task<IList<Claim>> GetClaimsAsync(IdentityUser user, CancellationToken _) =>
        [.. claims.Where(each => each.UserId == user.Id).Select(each => each.Claim)];

    public override async Task AddClaimsAsync(IdentityUser user, IEnumerable<Claim> added, CancellationToken _)
    {
        foreach (var claim in added) claims.Add((user.Id, claim));
    }

    // The authenticator's key and the recovery codes are kept as tokens.
    protected override async Task<Token?> FindTokenAsync(IdentityUser user, string provider, string name, CancellationToken _) =>
        tokens.GetValueOrDefault((user.Id, provider, name));

    protected override async Task AddUserTokenAsync(Token token) => tokens[(token.UserId, token.LoginProvider, token.Name)] = token;

    // MapIdentityApi calls none of these.
    static NotSupportedException Unused => new();
    protected override Task RemoveUserTokenAsync(Token token) => throw Unused;
    public override Task<IdentityResult> DeleteAsync(IdentityUser user, CancellationToken _) => throw Unused;
    protected override Task<IdentityUser?> FindUserAsync(string id, CancellationToken _) => throw Unused;
    protected override Task<Login?> FindUserLoginAsync(string id, string provider, string key, CancellationToken _) => throw Unused;
    protected override Task<Login?> FindUserLoginAsync(string provider, string key, CancellationToken _) => throw Unused;
    public override Task AddLoginAsync(IdentityUser user, UserLoginInfo login, CancellationToken _) => throw Unused;
    public override Task RemoveLoginAsync(IdentityUser user, string provider, string key, CancellationToken _) => throw Unused;
    public override Task<IList<UserLoginInfo>> GetLoginsAsync(IdentityUser user, CancellationToken _) => throw Unused;
    public override Task ReplaceClaimAsync(IdentityUser user, Claim old, Claim claim, CancellationToken _) => throw Unused;
    public override Task RemoveClaimsAsync(IdentityUser user, IEnumerable<Claim> old, CancellationToken _) => throw Unused;
    public override Task<IList<IdentityUser>> GetUsersForClaimAsync(Claim claim, CancellationToken _) => throw Unused;
}
