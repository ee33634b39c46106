import browser from 'webextension-polyfill';
import type { Event } from '../../messages';

export const REDDIT_PAGES = 'https://*.reddit.com/*';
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
    for (const { id } of await browser.tabs.query({ url: REDDIT_PAGES })) {
      if (id !== undefined) browser.tabs.sendMessage(id, event).catch(nobodyListens);
    }
  }, COALESCE_MS);
}
