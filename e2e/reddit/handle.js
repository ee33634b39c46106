import { randomUUID } from 'node:crypto';
import { api, isApi } from './api.js';
import { editor, isEditor } from './editor.js';
import { renderPage } from './pages/index.js';
import { redirect } from './replies.js';

const cookie = (name, value, maxAge = 86_400) =>
  `${name}=${value}; Domain=reddit.com; Path=/; Secure; Max-Age=${maxAge}`;

/** The whole practice Reddit, as a function from a Request to a Response. */
export async function handle(world, request) {
  const response = await answer(world, request);
  response.headers.set('date', new Date(world.now()).toUTCString());
  return response;
}

function answer(world, request) {
  const url = new URL(request.url);
  const cookies = Object.fromEntries((request.headers.get('cookie') ?? '').split('; ').map((pair) => pair.split('=')));
  if (isApi(url)) return api(world, request, url, cookies);
  if (isEditor(url)) return editor(world, request, url, cookies);

  const back = url.searchParams.get('to') ?? '/';
  if (url.pathname === '/switch') {
    world.signOut(cookies.reddit_session);
    const name = url.searchParams.get('account');
    const session = name ? cookie('reddit_session', world.signIn(name)) : cookie('reddit_session', '', 0);
    return redirect(back, { 'set-cookie': `${session}; HttpOnly` });
  }
  if (url.pathname === '/theme')
    return redirect(back, { 'set-cookie': cookie('theme', cookies.theme === 'dark' ? 'light' : 'dark') });
  if (url.hostname === 'mod.reddit.com') return redirect(`https://www.reddit.com${url.pathname}`);

  const response = renderPage(world, url, {
    account: world.sessions.get(cookies.reddit_session),
    isDark: cookies.theme === 'dark',
  });
  if (url.hostname === 'sh.reddit.com') response.headers.append('set-cookie', cookie('csrf_token', randomUUID()));
  return response;
}
