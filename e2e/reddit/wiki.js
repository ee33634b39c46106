import { escapeHtml, html, json, listing, refusal } from './replies.js';

const limitOf = (name) => (name === 'usernotes' ? 1_048_576 : 524_288);
const person = (name) => name && { kind: 't2', data: { name } };

/** A three-way merge by lines, for edits that keep the number of lines. Null is a conflict. */
function merge(base, ours, theirs) {
  if (base === theirs) return ours;
  if (base === ours) return theirs;
  const [a, b, c] = [base, ours, theirs].map((text) => text.split('\n'));
  if (a.length !== b.length || a.length !== c.length) return null;
  const lines = a.map((line, i) => (b[i] === line ? c[i] : c[i] === line || c[i] === b[i] ? b[i] : null));
  return lines.includes(null) ? null : lines.join('\n');
}

function edit({ world, account, form, hasTrailingSlash, bodyLength }, subreddit) {
  const [name, reason, previous] = ['page', 'reason', 'previous'].map((field) => form.get(field));
  let content = form.get('content');
  if (bodyLength > (hasTrailingSlash ? 512_000 : 1_100_000)) return html('<h1>413 Too Big</h1>', 413);
  if (Buffer.byteLength(content) > limitOf(name))
    return refusal(403, 'CONTENT_LENGTH_ERROR', { max_length: limitOf(name) });
  if (reason && !/^[ -~]{0,256}$/.test(reason)) return refusal(400, 'BAD_STRING');

  const revisions = subreddit.pages.get(name)?.revisions ?? [];
  const latest = revisions.at(-1);
  if (latest?.text === content) return json({});
  const base = revisions.find(({ id }) => id === previous);
  if (previous && !base) return refusal(404, 'INVALID_REVISION');
  if (latest && previous !== null && base !== latest) {
    content = merge(base?.text ?? '', content, latest.text);
    if (content === null) {
      return refusal(409, 'EDIT_CONFLICT', {
        newcontent: escapeHtml(latest.text),
        newrevision: latest.id,
        diffcontent: '',
      });
    }
  }
  world.put(subreddit.name, name, content, {
    author: account.name,
    reason,
    permlevel: 0,
    visibleAt: Date.now() + world.staleMs,
  });
  return json({});
}

function read({ world, query }, page, visible) {
  const revision = query.has('v') ? page.revisions.find(({ id }) => id === query.get('v')) : visible.at(-1);
  if (!revision) return refusal(404, 'INVALID_REVISION');
  const data = {
    content_md: query.get('raw_json') === '1' ? revision.text : escapeHtml(revision.text),
    content_html: `<div class="md wiki"><p>${escapeHtml(revision.text)}</p></div>`,
    may_revise: true,
    revision_id: world.omitsRevisionIds ? undefined : revision.id,
    revision_date: Math.floor(revision.time / 1000),
    revision_by: person(revision.author),
  };
  return json({ kind: 'wikipage', data });
}

export function wiki(request, subredditName, rest) {
  const { world, account, method, form, query } = request;
  const subreddit = world.subreddit(subredditName);
  const permissions = Object.entries(account.moderates).find(
    ([name]) => name.toLowerCase() === subredditName.toLowerCase(),
  )?.[1];
  if (subreddit.isWikiDisabled) return refusal(403, 'WIKI_DISABLED');
  const mayEdit = permissions?.includes('all') || permissions?.includes('wiki');
  if (rest === 'api/wiki/edit') return mayEdit ? edit(request, subreddit) : refusal(403, 'MAY_NOT_REVISE');
  if (rest === 'wiki/pages')
    return json({ data: [...subreddit.pages].filter(([, page]) => page.listed).map(([name]) => name) });

  const [, aspect, name] = /^wiki\/(?:(revisions|settings)\/)?(.+)$/.exec(rest);
  const page = subreddit.pages.get(name);
  const visible = page?.revisions.filter(({ visibleAt }) => visibleAt <= Date.now()) ?? [];
  if (!page || (method === 'GET' && !visible.length))
    return refusal(404, mayEdit ? 'PAGE_NOT_CREATED' : 'PAGE_NOT_FOUND');
  if (!mayEdit && (page.permlevel === 2 || aspect === 'settings')) return refusal(403, 'MAY_NOT_VIEW');
  if (aspect === 'revisions') {
    const items = visible.map(({ id, time, reason, author }) => ({
      id,
      timestamp: Math.floor(time / 1000),
      reason,
      author: person(author),
      page: name,
    }));
    return listing(items.reverse(), query, ({ id }) => `WikiRevision_${id}`);
  }
  if (!aspect) return read(request, page, visible);
  if (method === 'POST')
    Object.assign(page, { permlevel: Number(form.get('permlevel')), listed: form.get('listed') === 'true' });
  return json({ kind: 'wikipagesettings', data: { permlevel: page.permlevel, listed: page.listed, editors: [] } });
}
