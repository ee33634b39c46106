import browser from 'webextension-polyfill';

/** Opens the options page at a route, beside `tab` and in its container. */
export async function openOptions(route: string, tab?: browser.Tabs.Tab) {
  const url = browser.runtime.getURL(`src/options/index.html#/${route}`);
  const container = tab?.cookieStoreId ? { cookieStoreId: tab.cookieStoreId, windowId: tab.windowId } : {};
  await browser.tabs.create({ url, ...container });
}
