import type { Browser } from 'webextension-polyfill';

declare const chrome: Pick<Browser, 'runtime' | 'storage'>;

/**
 * For code that also runs in Reddit's tabs. Its few calls return promises in both browsers as they
 * are, and the polyfill would add a fifth to what every tab loads.
 */
export const extension = chrome;

declare const SOURCE_HASH: string;

/** Rebuilding an unpacked extension changes its files under a worker that is still running. This tells them apart. */
export const BUILD = typeof SOURCE_HASH === 'string' ? SOURCE_HASH : 'unbuilt';
