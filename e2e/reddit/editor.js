// Old Reddit's wiki pages and their editor, which work whether or not the API does.
import { readFileSync } from 'node:fs';
import { contentOf } from './api.js';
import { escapeHtml, html, redirect, refusal } from './replies.js';
import { wiki } from './wiki.js';

const PATH = /^\/r\/(\w+)\/(?:(api\/wiki\/edit)|wiki\/(edit\/|create\/)?(.+?))\/?$/;
const SCRIPT = '/editor-script.js';
const POLICY = { 'content-security-policy': "default-src 'self'" };

export const isEditor = ({ hostname, pathname }) =>
  hostname === 'old.reddit.com' && (pathname === SCRIPT || PATH.test(pathname));

function page(account, main, status = 200) {
  const user = account
    ? `<a href="https://old.reddit.com/user/${account.name}/">${account.name}</a>&nbsp;(1)`
    : 'Want to join? <a href="https://www.reddit.com/login">Log in</a>';
  const markup = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Practice Reddit</title>
    <link rel="stylesheet" href="/old-traits.css"><script defer src="${SCRIPT}"></script>
    <div id="header"><div id="header-bottom-right"><span class="user">${user}</span></div></div>
    <div class="content" role="main"><div class="wiki-page-content">${main}</div></div>`;
  return html(markup, status, POLICY);
}

const form = (account, subreddit, name, { id = '', text = '' } = {}) => `
  <div id="conflict" hidden>There was a conflict editing this page.</div><div id="special" hidden></div>
  <form method="post" id="editform" data-subreddit="${subreddit}" data-page="${name}" data-modhash="${account.modhash}">
    <textarea name="content" id="wiki_page_content" rows="20" cols="80">${escapeHtml(text)}</textarea><br>
    <label for="wiki_revision_reason">reason for revision</label>
    <input type="text" name="reason" maxlength="256" id="wiki_revision_reason" size="80">
    <input type="hidden" id="previous" name="previous" value="${id}"><br>
    <input type="submit" id="wiki_save_button" value="save page">
  </form>`;

async function save(world, account, incoming, subreddit) {
  const { form, bodyLength } = await contentOf(incoming);
  if (form.get('uh') !== account.modhash) return refusal(403, 'BAD_MODHASH');
  return wiki({ world, account, method: 'POST', form, bodyLength }, subreddit, 'api/wiki/edit');
}

export function editor(world, incoming, { pathname }, cookies) {
  if (pathname === SCRIPT) {
    return html(readFileSync(new URL(`.${SCRIPT}`, import.meta.url)), 200, { 'content-type': 'text/javascript' });
  }
  const [, subreddit, isSave, action, name] = PATH.exec(pathname);
  const account = world.accounts.get(world.sessions.get(cookies.reddit_session));
  if (!account || !world.may(account, subreddit, 'wiki')) return page(account, 'You may not see this page.', 403);
  if (isSave) return save(world, account, incoming, subreddit);

  const latest = world.page(subreddit, name)?.revisions.at(-1);
  if (action === 'edit/' && !world.page(subreddit, name)) return redirect(`/r/${subreddit}/wiki/create/${name}`);
  if (action) return page(account, form(account, subreddit, name, latest));
  if (!latest) return page(account, 'There is no such page.', 404);
  const link = `<a href="/r/${subreddit}/wiki/edit/${name}">edit</a>`;
  return page(account, `${link}<div class="md wiki"><p>${escapeHtml(latest.text)}</p></div>`);
}
