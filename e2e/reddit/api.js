import { randomUUID } from 'node:crypto';
import { identity, me, moderated, things, user } from './account.js';
import * as bans from './bans.js';
import { withFaults } from './faults.js';
import { modLog } from './history.js';
import { modNotes } from './mod-notes.js';
import { blocked, forbidden, html, json, refusal } from './replies.js';
import { wiki } from './wiki.js';

/** Each handler is given the request, then the pattern's groups. */
const ROUTES = [
  ...(bans.routes ?? []),
  [/^\/api\/v1\/me$/, identity],
  [/^\/api\/me$/, me],
  [/^\/subreddits\/mine\/moderator$/, moderated],
  [/^\/user\/([\w-]+)\/(about|overview)$/, user],
  [/^(?:\/r\/\w+)?\/(?:api\/info$|comments\/(\w+))/, things],
  [/^\/api\/mod\/notes(?:\/recent)?$/, modNotes],
  [/^\/r\/([\w-]+)\/(api\/wiki\/edit|wiki\/.+)$/, wiki],
  [/^\/r\/([\w+-]+)\/about\/log$/, modLog],
  [/^\/r\/(\w+)\/about\/(banned|muted|moderators)$/, bans.people],
  [/^\/r\/(\w+)\/api\/friend$/, bans.friend],
  [/^\/r\/(\w+)\/api\/unfriend$/, bans.unfriend],
];

export const isApi = ({ hostname, pathname }) =>
  hostname === 'oauth.reddit.com' || pathname.endsWith('.json') || pathname === '/svc/shreddit/token';

function tellBudget(response, { remaining, reset }) {
  response.headers.set('x-ratelimit-remaining', Math.max(0, remaining).toFixed(1));
  response.headers.set('x-ratelimit-reset', reset);
  return response;
}

function issueToken({ world, cookies, body }) {
  const isValid = cookies.csrf_token && JSON.parse(body).csrf_token === cookies.csrf_token;
  if (world.isTokenRouteDown || !isValid || !world.sessions.has(cookies.reddit_session))
    return html('<h1>Forbidden</h1>');
  const token = `token-${randomUUID()}`;
  world.tokens.set(token, cookies.reddit_session);
  const expires = world.now() + world.tokenLifeMs;
  world.tokenExpiry.set(token, expires);
  return tellBudget(json({ token, expires }), world.tokenRateLimit);
}

const isRefused = ({ world, path, way, method }) =>
  world.refusedWays.some(
    (refused) => refused.way === way && refused.path.test(path) && method === (refused.method ?? method),
  );

function route(request) {
  const { path } = request;
  if (isRefused(request)) return blocked();
  const [pattern, handler] = ROUTES.find(([each]) => each.test(path)) ?? [];
  return handler ? handler(request, ...pattern.exec(path).slice(1)) : html('<h1>Not found</h1>', 404);
}

async function limited(request) {
  const { account, world } = request;
  const budget = world.spend(account.name, 1);
  const isOver = budget.remaining < 0;
  const response = isOver ? json({ message: 'Too Many Requests', error: 429 }, 429) : await route(request);
  const tells = world.rateLimitHeaders === 'always' || (world.rateLimitHeaders === 'not on 429' && !isOver);
  return tells ? tellBudget(response, budget) : response;
}

function answer(request) {
  const { world, account, path, method, way, modhash, token } = request;
  if (world.isApiClosed) return blocked();
  if (path === '/svc/shreddit/token') return issueToken(request);
  const hasExpired = world.tokenExpiry.get(token) <= world.now();
  if (hasExpired && world.expiredTokenGets === 403) return blocked();
  if (way === 'token' && (hasExpired || !account)) return json({ message: 'Unauthorized', error: 401 }, 401);
  if (!account && isRefused(request)) return blocked();
  if (!account) return /^\/api(\/v1)?\/me$/.test(path) ? json({}) : forbidden();
  const needsModhash = way !== 'token' && method !== 'GET';
  if (needsModhash && modhash !== account.modhash) return refusal(403, 'BAD_MODHASH');
  return limited(request);
}

/** A part's boundary and heading, less its name. */
const PART_BYTES = 87;

/** A test in this process may give a `body` of text or FormData as it is, which spares encoding and parsing it. */
export async function contentOf(incoming) {
  const { headers, body: given } = incoming;
  if (given instanceof FormData) {
    const fields = [...given].map(([name, value]) => [name, value.replace(/\r\n?|\n/g, '\r\n')]);
    const bodyLength = fields.reduce((sum, field) => sum + PART_BYTES + Buffer.byteLength(field.join('')), PART_BYTES);
    return { form: new URLSearchParams(fields), bodyLength };
  }
  const body = Buffer.from(incoming instanceof Request ? await incoming.arrayBuffer() : (given ?? ''));
  const isForm = headers.get('content-type')?.includes('form');
  return {
    body,
    bodyLength: body.length,
    form: isForm ? await new Response(body, { headers }).formData() : new FormData(),
  };
}

function wayOf({ hostname }, headers) {
  if (hostname !== 'oauth.reddit.com') return 'cookies';
  return headers.has('authorization') ? 'token' : 'oauth-cookies';
}

export async function api(world, incoming, url, cookies) {
  const { method, headers } = incoming;
  const way = wayOf(url, headers);
  const token = headers.get('authorization')?.replace(/^bearer /i, '');
  const session = way === 'token' ? world.tokens.get(token) : cookies.reddit_session;
  const { body, bodyLength, form } = await contentOf(incoming);
  const request = {
    world,
    method,
    cookies,
    token,
    body,
    bodyLength,
    form,
    way,
    modhash: headers.get('x-modhash') ?? form.get('uh'),
    path: url.pathname.replace(/\.json$/, '').replace(/\/$/, ''),
    hasTrailingSlash: /\/(\.json)?$/.test(url.pathname),
    query: url.searchParams,
    account: world.accounts.get(world.sessions.get(session)),
  };
  const { path, account } = request;
  const entry = { method, host: url.hostname, path, query: url.search, account: account?.name, way, time: world.now() };
  world.log.push(entry);
  const response = await withFaults(world, `${method} ${path}`, async () => answer(request));
  entry.status = response.status;
  return response;
}
