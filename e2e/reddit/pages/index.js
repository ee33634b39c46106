import { readFileSync } from 'node:fs';
import { html } from '../replies.js';
import * as old from './old.js';
import * as shreddit from './shreddit.js';

const ASSETS = { '/client.js': 'text/javascript', '/style.css': 'text/css' };
// Stricter than Reddit's, so that nothing of ours depends on a page allowing inline styles or images.
const POLICY = { 'content-security-policy': "default-src 'self'" };
const HEAD =
  '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Practice Reddit</title><link rel="stylesheet" href="/style.css"><script type="module" src="/client.js"></script>';

function bar(world, url, account) {
  const isOld = url.hostname === 'old.reddit.com';
  const to = `to=${encodeURIComponent(url.pathname)}`;
  const places = isOld
    ? {
        Queue: '/r/mod/about/modqueue',
        Banned: '/r/PracticeGarden/about/banned',
        'New design': 'https://www.reddit.com/',
      }
    : {
        Queue: '/mod/queue',
        Modmail: '/mail/all/m1',
        Banned: '/mod/PracticeGarden/banned',
        'Old design': 'https://old.reddit.com/',
      };
  const link = ([text, href]) => `<a href="${href}">${text}</a>`;
  const accounts = [...world.accounts.keys(), ''].map((name) => [name || 'Sign out', `/switch?account=${name}&${to}`]);
  return `<a class="logo" href="/">practice reddit</a>${Object.entries({ ...places, Theme: `/theme?${to}` })
    .map(link)
    .join('')}
    <details><summary>${account ?? 'Signed out'}</summary><nav>${accounts.map(link).join('')}</nav></details>`;
}

export function renderPage(world, url, { account, isDark }) {
  const { pathname, hostname, searchParams } = url;
  if (ASSETS[pathname])
    return html(readFileSync(new URL(`.${pathname}`, import.meta.url)), 200, { 'content-type': ASSETS[pathname] });
  if (world.customPages.has(pathname)) return html(world.customPages.get(pathname), 200, POLICY);
  const design = hostname === 'old.reddit.com' ? old : shreddit;
  const [pattern, draw] = design.routes.find(([each]) => each.test(pathname));
  const main = draw(world, ...pattern.exec(pathname).slice(1));
  return html(
    searchParams.has('partial') ? main : HEAD + design.shell(bar(world, url, account), main, isDark),
    200,
    POLICY,
  );
}
