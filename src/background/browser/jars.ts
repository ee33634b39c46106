// Cookie jars: the default one, Firefox's containers, and private windows.
import browser from 'webextension-polyfill';
import { fail } from '../../problems';
import { RedditError } from '../../reddit/errors';
import type { Login } from '../../reddit/transport';

const IS_FIREFOX = browser.runtime.getURL('').startsWith('moz-extension:');
const DEFAULT_JAR = IS_FIREFOX ? 'firefox-default' : '0';
const PRIVATE_JAR = IS_FIREFOX ? 'firefox-private' : '1';
/** In a Firefox that never remembers history, the worker is private too. */
const OWN_JAR = browser.extension.inIncognitoContext ? PRIVATE_JAR : DEFAULT_JAR;
/** Chrome and Firefox for Android open our pages in normal windows. This in the address makes one act for incognito. */
const FOR_INCOGNITO = '?incognito';

const STAY_AWAKE_MS = 20_000;

export const SESSION_COOKIE = 'reddit_session';

/** Without it no cookie can be read, which would look like being signed out. */
export const hasAccess = () =>
  browser.permissions.contains({ origins: browser.runtime.getManifest().host_permissions });

export function jarOf(tab?: browser.Tabs.Tab) {
  const isForIncognito = tab?.url?.startsWith(browser.runtime.getURL(`src/options/index.html${FOR_INCOGNITO}`));
  return tab?.cookieStoreId ?? (tab?.incognito || isForIncognito ? PRIVATE_JAR : OWN_JAR);
}

/** How to open one of our pages so that it has the jar of `tab`. */
export function placeBeside(tab?: browser.Tabs.Tab): { search?: string; cookieStoreId?: string; windowId?: number } {
  if (tab?.cookieStoreId) return { cookieStoreId: tab.cookieStoreId, windowId: tab.windowId };
  return tab && jarOf(tab) === PRIVATE_JAR ? { search: FOR_INCOGNITO } : {};
}

export const isPrivate = (jar: string) => jar === PRIVATE_JAR;
export const allJars = async () => [OWN_JAR, ...(await browser.cookies.getAllCookieStores()).map(({ id }) => id)];

type Place = { storeId: string; firstPartyDomain?: string };

const cookieIn = async (place: Place, name: string, url = 'https://www.reddit.com') =>
  (await browser.cookies.get({ ...place, name, url }))?.value;

async function findSession(storeId: string): Promise<{ place: Place; session?: string }> {
  if (!(await hasAccess())) fail('no-access');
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
 * A worker's `fetch` sends only its own jar. For any other, it sends no cookies at all, and a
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

/** A browser stops a worker that has called none of its extension APIs for 30 seconds, even in the midst of an upload. */
function stayAwake() {
  const timer = setInterval(() => browser.runtime.getPlatformInfo(), STAY_AWAKE_MS);
  return () => clearInterval(timer);
}

async function sha256(text: string) {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return btoa(String.fromCharCode(...new Uint8Array(digest)));
}

/** Null when the jar is signed out. `id` changes with the session cookie, and does not reveal it. */
export async function loginIn(jar: string): Promise<(Login & { id: string }) | null> {
  const { place, session } = await findSession(jar);
  if (!session) return null;
  const isOwnJar = jar === OWN_JAR && !place.firstPartyDomain;
  return {
    id: await sha256(jar + session),
    // Another jar's requests keep no cookies, so it has this one only once a tab of its own has been given it.
    csrfToken: () => cookieIn(place, 'csrf_token', 'https://sh.reddit.com'),
    stayAwake,
    async fetch(url, init) {
      if ((await findSession(jar)).session !== session) throw new RedditError('signed-out', 'the session changed');
      return isOwnJar || init.credentials === 'omit' ? fetch(url, init) : fetchWithCookies(place, url, init);
    },
  };
}
