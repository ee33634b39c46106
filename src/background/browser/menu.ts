import browser from 'webextension-polyfill';
import { userIn } from '../../codec/links';
import type { Event } from '../../messages';
import { REDDIT_PAGES } from './broadcast';
import { openOptions } from './pages';

export async function createMenu() {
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
