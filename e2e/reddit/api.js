import { randomUUID } from 'node:crypto';
import { withFaults } from './faults.js';
import { modNotes } from './mod-notes.js';
import { html, json, listing, refusal } from './replies.js';
import { wiki } from './wiki.js';

export const isApi = ({ hostname, pathname }) =>
  hostname === 'oauth.reddit.com' || pathname.endsWith('.json') || pathname === '/svc/shreddit/token';

function issueToken({ world, cookies, body }) {
  const isValid = cookies.csrf_token && JSON.parse(body).csrf_token === cookies.csrf_token;
  if (world.isTokenRouteDown || !isValid || !world.sessions.has(cookies.reddit_session))
    return html('<h1>Forbidden</h1>');
  const token = `token-${randomUUID()}`;
  world.tokens.set(token, cookies.reddit_session);
  return json({ token, expires: Date.now() + 24 * 3600_000 });
}

function user({ world, query }, name, aspect) {
  const known = world.users.get(name.toLowerCase()) ?? {};
  if (known.state === 'deleted') return json({ message: 'Not Found', error: 404 }, 404);
  const isSuspended = known.state === 'suspended';
  if (aspect === 'about')
    return json({ kind: 't2', data: { name: known.name ?? name, ...(isSuspended && { is_suspended: true }) } });
  const times = known.lastActive === null ? [] : [known.lastActive ?? Date.now() / 1000];
  return isSuspended
    ? refusal(403, 'FORBIDDEN')
    : listing(
        times.map((time) => ({ kind: 't1', data: { created_utc: time } })),
        query,
        String,
      );
}

function route(request) {
  const { account, path, query, isOauth } = request;
  if (path === '/api/v1/me') return json({ name: account.name, id: account.name });
  if (path === '/api/me') return json({ kind: 't2', data: { name: account.name, modhash: account.modhash } });
  if (path === '/subreddits/mine/moderator') {
    const items = Object.entries(account.moderates).map(([name, permissions]) => ({
      kind: 't5',
      data: { display_name: name, mod_permissions: permissions },
    }));
    return listing(items, query, ({ data }) => `t5_${data.display_name}`);
  }
  if (isOauth && path.startsWith('/api/mod/notes')) return modNotes(request);
  const [, subreddit, rest] = /^\/r\/(\w+)\/(api\/wiki\/edit|wiki\/.+)$/.exec(path) ?? [];
  if (subreddit) return wiki(request, subreddit, rest);
  const [, name, aspect] = /^\/user\/([\w-]+)\/(about|overview)$/.exec(path) ?? [];
  return name ? user(request, name, aspect) : html('<h1>Not found</h1>', 404);
}

function limited(request) {
  const { account, world } = request;
  const { requests, windowMs } = world.rateLimit;
  if (Date.now() >= account.resetAt) Object.assign(account, { used: 0, resetAt: Date.now() + windowMs });
  const response = ++account.used > requests ? json({ message: 'Too Many Requests', error: 429 }, 429) : route(request);
  response.headers.set('x-ratelimit-remaining', Math.max(0, requests - account.used).toFixed(1));
  response.headers.set('x-ratelimit-reset', Math.ceil((account.resetAt - Date.now()) / 1000));
  return response;
}

function answer(request) {
  const { account, path, method, form, isOauth } = request;
  if (path === '/svc/shreddit/token') return issueToken(request);
  if (!account && isOauth) return json({ message: 'Unauthorized', error: 401 }, 401);
  if (!account) return path === '/api/me' ? json({}) : json({ message: 'Forbidden', error: 403 }, 403);
  if (!isOauth && method === 'POST' && form.get('uh') !== account.modhash) return refusal(403, 'BAD_MODHASH');
  return limited(request);
}

export async function api(world, incoming, url, cookies) {
  const { method, headers } = incoming;
  const isOauth = url.hostname === 'oauth.reddit.com';
  const session = isOauth
    ? world.tokens.get(headers.get('authorization')?.replace(/^bearer /i, ''))
    : cookies.reddit_session;
  const body = Buffer.from(await incoming.arrayBuffer());
  const isForm = headers.get('content-type')?.includes('form');
  const request = {
    world,
    method,
    cookies,
    isOauth,
    body,
    bodyLength: body.length,
    form: isForm ? await new Response(body, { headers }).formData() : new FormData(),
    path: url.pathname.replace(/\.json$/, '').replace(/\/$/, ''),
    hasTrailingSlash: /\/(\.json)?$/.test(url.pathname),
    query: url.searchParams,
    account: world.accounts.get(world.sessions.get(session)),
  };
  const entry = { method, host: url.hostname, path: request.path, query: url.search, account: request.account?.name };
  world.log.push(entry);
  const response = await withFaults(world, `${method} ${request.path}`, async () => answer(request));
  entry.status = response.status;
  return response;
}
