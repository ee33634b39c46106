import { history, person, recentRevisions } from './history.js';
import { escapeHtml, html, json, notFound, refusal } from './replies.js';

const limitOf = (name) => (name === 'usernotes' ? 1_048_576 : 524_288);
const BLANK = { id: null, text: '', time: null, author: null };

/** A three-way merge by lines, for edits that keep the number of lines. Null is a conflict. */
function merge(base, ours, theirs) {
  if (base === theirs) return ours;
  if (base === ours) return theirs;
  const [a, b, c] = [base, ours, theirs].map((text) => text.split('\n'));
  if (a.length !== b.length || a.length !== c.length) return null;
  const lines = a.map((line, i) => (b[i] === line ? c[i] : c[i] === line || c[i] === b[i] ? b[i] : null));
  return lines.includes(null) ? null : lines.join('\n');
}

async function edit({ world, account, form, hasTrailingSlash, bodyLength }, subreddit) {
  const [name, reason, previous] = ['page', 'reason', 'previous'].map((field) => form.get(field));
  let content = form.get('content');
  if (bodyLength > (hasTrailingSlash ? 512_000 : 1_100_000)) return html('<h1>413 Too Big</h1>', 413);
  if (Buffer.byteLength(content) > limitOf(name))
    return refusal(403, 'CONTENT_LENGTH_ERROR', { max_length: limitOf(name) });
  if (reason && !/^[ -~]{0,256}$/.test(reason)) return refusal(400, 'BAD_STRING');
  if (world.editErrors) return json({ json: { errors: world.editErrors } });
  if (world.refusesNewPages && !subreddit.pages.has(name)) return refusal(400, 'WIKI_CREATE_ERROR');

  const revisions = subreddit.pages.get(name)?.revisions ?? [];
  const latest = revisions.at(-1);
  if (latest?.text === content) return json({});
  const base = revisions.findLast(({ id }) => id === previous);
  if (previous && !base) return refusal(404, 'INVALID_REVISION');
  if (latest && previous !== null && base !== latest) {
    content = merge(base?.text ?? '', content, latest.text);
    if (content === null) {
      return refusal(409, 'EDIT_CONFLICT', {
        newcontent: world.escapesConflicts ? escapeHtml(latest.text) : latest.text,
        newrevision: latest.id,
        diffcontent: '',
      });
    }
  }
  if (world.commitMs) await new Promise((resume) => setTimeout(resume, world.commitMs));
  world.put(subreddit.name, name, content, {
    author: account.name,
    reason,
    permlevel: 0,
    visibleAt: world.now() + world.staleMs,
  });
  return json({});
}

function read({ world, query }, page, latest) {
  const revision = query.has('v') ? page.revisions.findLast(({ id }) => id === query.get('v')) : latest;
  if (!revision) return refusal(404, 'INVALID_REVISION');
  const data = {
    content_md: query.get('raw_json') === '1' ? revision.text : escapeHtml(revision.text),
    content_html: `<div class="md wiki"><p>${escapeHtml(revision.text)}</p></div>`,
    may_revise: true,
    revision_id: world.omitsRevisionIds ? undefined : revision.id,
    revision_date: revision.time && Math.floor(revision.time / 1000),
    revision_by: person(revision.author),
  };
  return json({ kind: 'wikipage', data });
}

export function wiki(request, subredditName, rest) {
  const { world, account, method, form, query } = request;
  if (subredditName.startsWith('u_')) return notFound();
  if (world.isWikiDown) return refusal(403, 'WIKI_DOWN');
  const subreddit = world.subreddit(subredditName);
  const mayEdit = world.may(account, subredditName, 'wiki');
  if (subreddit.isWikiDisabled || (subreddit.isWikiOffForOthers && !mayEdit)) return refusal(403, 'WIKI_DISABLED');
  if (rest === 'api/wiki/edit') return mayEdit ? edit(request, subreddit) : refusal(403, 'MAY_NOT_REVISE');

  const latestOf = (page) =>
    page.revisions.findLast(({ visibleAt }) => visibleAt <= world.now()) ?? (page.beganBlank ? BLANK : undefined);
  const mayView = (page) => mayEdit || page.permlevel !== 2;
  const viewable = () => [...subreddit.pages].filter(([, page]) => mayView(page) && latestOf(page));
  if (rest === 'wiki/revisions')
    return world.hasSubredditRevisions ? recentRevisions(world, viewable(), query) : notFound();
  if (rest === 'wiki/pages') {
    const listed = viewable().filter(([, page]) => page.listed || !world.omitsUnlistedPages);
    return json({ kind: 'wikipagelisting', data: listed.map(([name]) => name) });
  }

  const [, aspect, name] = /^wiki\/(?:(revisions|settings)\/)?(.+)$/.exec(rest);
  const page = subreddit.pages.get(name);
  if (!page || (method === 'GET' && !latestOf(page)))
    return refusal(404, mayEdit ? 'PAGE_NOT_CREATED' : 'PAGE_NOT_FOUND');
  if (!mayView(page) || (!mayEdit && aspect === 'settings')) return refusal(403, 'MAY_NOT_VIEW');
  if (aspect === 'revisions') return history(world, name, page, query);
  if (!aspect) return read(request, page, latestOf(page));
  if (method === 'POST')
    Object.assign(page, { permlevel: Number(form.get('permlevel')), listed: form.get('listed') === 'true' });
  return json({ kind: 'wikipagesettings', data: { permlevel: page.permlevel, listed: page.listed, editors: [] } });
}
