// Cookie jars: the default one, Firefox's containers, and private windows.
import browser from 'webextension-polyfill';
import { RedditError } from '../../reddit/errors';
import type { Login } from '../../reddit/session';

const IS_FIREFOX = browser.runtime.getURL('').startsWith('moz-extension:');
const DEFAULT_JAR = IS_FIREFOX ? 'firefox-default' : '0';
const PRIVATE_JAR = IS_FIREFOX ? 'firefox-private' : '1';

export const SESSION_COOKIE = 'reddit_session';

export const jarOf = (tab?: browser.Tabs.Tab) => tab?.cookieStoreId ?? (tab?.incognito ? PRIVATE_JAR : DEFAULT_JAR);
export const isPrivate = (jar: string) => jar === PRIVATE_JAR;
export const allJars = async () => [DEFAULT_JAR, ...(await browser.cookies.getAllCookieStores()).map(({ id }) => id)];

type Place = { storeId: string; firstPartyDomain?: string };

const cookieIn = async (place: Place, name: string, url = 'https://www.reddit.com') =>
  (await browser.cookies.get({ ...place, name, url }))?.value;

async function findSession(storeId: string): Promise<{ place: Place; session?: string }> {
  const read = async (place: Place) => ({ place, session: await cookieIn(place, SESSION_COOKIE) });
  return (
    read({ storeId })
      // Firefox's first-party isolation insists on being told the site.
      .catch(() => read({ storeId, firstPartyDomain: 'reddit.com' }))
      // A private window's jar goes with the window.
      .catch(() => ({ place: { storeId } }))
  );
}

/**
 * A worker's `fetch` sends only the default jar. For any other, it sends no cookies at all, and a
 * rule that matches this one request adds the right ones; if that fails, nobody is signed in.
 */
async function fetchWithCookies(place: Place, address: string, init: RequestInit) {
  const url = new URL(address);
  const cookies = await browser.cookies.getAll({ ...place, url: url.origin + url.pathname });
  const marker = crypto.randomUUID();
  url.searchParams.set('sidenote', marker);
  const value = cookies.map((cookie) => `${cookie.name}=${cookie.value}`).join('; ');
  const id = 1 + Math.floor(Math.random() * 2 ** 30);
  await browser.declarativeNetRequest.updateSessionRules({
    addRules: [
      {
        id,
        condition: { urlFilter: marker, requestDomains: [url.hostname], tabIds: [-1] },
        action: { type: 'modifyHeaders', requestHeaders: [{ header: 'cookie', operation: 'set', value }] },
      },
    ],
  });
  try {
    return await fetch(url, { ...init, credentials: 'omit' });
  } finally {
    await browser.declarativeNetRequest.updateSessionRules({ removeRuleIds: [id] });
  }
}

async function sha256(text: string) {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return btoa(String.fromCharCode(...new Uint8Array(digest)));
}

/** Null when the jar is signed out. `id` changes with the session cookie, and does not reveal it. */
export async function loginIn(jar: string): Promise<(Login & { id: string }) | null> {
  const { place, session } = await findSession(jar);
  if (!session) return null;
  const isOwnJar = jar === DEFAULT_JAR && !place.firstPartyDomain;
  return {
    id: await sha256(jar + session),
    csrfToken: () => cookieIn(place, 'csrf_token', 'https://sh.reddit.com'),
    async fetch(url, init) {
      if ((await findSession(jar)).session !== session) throw new RedditError('signed-out', 'the session changed');
      return isOwnJar || init.credentials === 'omit' ? fetch(url, init) : fetchWithCookies(place, url, init);
    },
  };
}
