// What the worker does in tabs: telling them of events, opening our pages, and the right-click menu.
import browser from 'webextension-polyfill';
import { userIn } from '../../codec/links';
import type { Event } from '../../messages';
import { placeBeside } from './jars';

const REDDIT_PAGES = 'https://*.reddit.com/*';
const COALESCE_MS = 10;

const queued = new Set<string>();
const nobodyListens = () => {};

/** Tells every tab and page. An event carries no notes: each asks for what its own account may see. */
export function broadcast(event: Event) {
  const key = JSON.stringify(event);
  if (queued.has(key)) return;
  queued.add(key);
  setTimeout(async () => {
    queued.delete(key);
    browser.runtime.sendMessage(event).catch(nobodyListens);
    for (const { id } of await browser.tabs.query({ url: REDDIT_PAGES }).catch(() => [])) {
      if (id !== undefined) browser.tabs.sendMessage(id, event).catch(nobodyListens);
    }
  }, COALESCE_MS);
}

/** Opens the options page at a route, acting as the account of `tab`. */
export async function openOptions(route: string, tab?: browser.Tabs.Tab) {
  const { search = '', ...place } = placeBeside(tab);
  await browser.tabs.create({ url: browser.runtime.getURL(`src/options/index.html${search}#/${route}`), ...place });
}

/** Firefox for Android has no such menu. */
export const hasMenu = () => browser.contextMenus !== undefined;

export async function createMenu() {
  if (!hasMenu()) return;
  await browser.contextMenus.removeAll();
  browser.contextMenus.create({
    id: 'look-up',
    title: 'Usernotes for this user',
    contexts: ['link'],
    documentUrlPatterns: [REDDIT_PAGES],
    targetUrlPatterns: ['*://*.reddit.com/user/*', '*://*.reddit.com/u/*'],
  });
}

export async function onMenuClick({ linkUrl }: browser.Menus.OnClickData, tab?: browser.Tabs.Tab) {
  const user = userIn(linkUrl);
  if (!user || tab?.id === undefined) return;
  // A tab that was open before Sidenote was installed has nobody listening.
  await browser.tabs
    .sendMessage(tab.id, { event: 'look-up', user } satisfies Event)
    .catch(() => openOptions(`look-up/${user}`, tab));
}
