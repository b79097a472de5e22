// Two OpenID providers that share a key, so that their tokens differ only in the issuer. Prints their addresses.
// Each has its token endpoint on a second origin too. POST /rotate gives it a new key, and POST /stop takes it down.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";

const newKey = () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
const sharedKey = newKey();

const configuration = {
  clients: [
    { client_id: "portal", client_secret: "secret", grant_types: ["client_credentials"], response_types: [], redirect_uris: [] },
    // A native client may come back to any port of the loopback address.
    {
      client_id: "page",
      application_type: "native",
      token_endpoint_auth_method: "none",
      grant_types: ["authorization_code", "refresh_token"],
      redirect_uris: ["http://127.0.0.1/screen/"],
    },
  ],
  clientBasedCORS: () => true,
  issueRefreshToken: () => true,
  findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
  extraTokenClaims: ({ oidc }, token) => ({ workspace: token.accountId ?? oidc.body.workspace, groups: oidc.body.groups?.split(",") }),
  ttl: { ClientCredentials: ({ oidc }) => Number(oidc.body.seconds ?? 600), AccessToken: 4 },
  features: {
    devInteractions: { enabled: false },
    clientCredentials: { enabled: true },
    resourceIndicators: { enabled: true, getResourceServerInfo: (_, audience) => ({ audience, scope: "", accessTokenFormat: "jwt" }) },
  },
};

// Whoever comes to sign in is let in, to the workspace "lab".
async function admit(provider, request, response) {
  const grant = new provider.Grant({ accountId: "lab", clientId: "page" });
  grant.addOIDCScope("openid");
  await provider.interactionFinished(request, response, { login: { accountId: "lab" }, consent: { grantId: await grant.save() } });
}

async function listen() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  return [server, `http://127.0.0.1:${server.address().port}`];
}

async function start() {
  const [server, issuer] = await listen();
  const [tokenServer, tokenOrigin] = await listen();

  function providerWith(key) {
    const made = new Provider(issuer, { ...configuration, jwks: { keys: [key] } });
    made.use(async (context, next) => {
      await next();
      if (context.oidc?.route === "discovery") context.body.token_endpoint = `${tokenOrigin}/token`;
    });
    return made;
  }

  let provider = providerWith(sharedKey);
  tokenServer.on("request", (request, response) => provider.callback()(request, response));
  server.on("request", (request, response) => {
    if (request.url.startsWith("/interaction/")) return admit(provider, request, response);
    if (request.url === "/rotate") provider = providerWith(newKey());
    else if (request.url === "/stop") response.on("finish", () => server.close().closeAllConnections());
    else return provider.callback()(request, response);
    response.end();
  });
  return issuer;
}

console.log("result", await start(), await start());
