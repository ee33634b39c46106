import { fileURLToPath } from 'node:url';
import puppeteer from 'puppeteer-core';
import { firefoxPath } from './find.js';

export const FIREFOX_BUILD = fileURLToPath(new URL('../../dist/firefox', import.meta.url));

/** Firefox with the unmodified build, behind a proxy that leads only to the practice Reddit. */
export async function launchFirefox(reddit, { extension = FIREFOX_BUILD, prefs = {}, allowsPrivate = false } = {}) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: firefoxPath(),
    acceptInsecureCerts: true,
    defaultViewport: { width: 1280, height: 800 },
    extraPrefsFirefox: {
      'network.proxy.type': 1,
      'network.proxy.http': '127.0.0.1',
      'network.proxy.http_port': reddit.proxyPort,
      'network.proxy.ssl': '127.0.0.1',
      'network.proxy.ssl_port': reddit.proxyPort,
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
      'network.trr.mode': 5,
      'network.dns.disabled': true,
      ...prefs,
    },
  });
  await browser.connection.send('webExtension.install', {
    extensionData: { type: 'path', path: extension },
    'moz:allowPrivateBrowsing': allowsPrivate,
  });
  return browser;
}
