// The marks on the toolbar button. The browser remembers them while the worker sleeps.
import browser from 'webextension-polyfill';
import { hasAccess } from './jars';

const HIDDEN = '?';

let unsent = 0;
let failedBans = 0;
let painting = Promise.resolve();

function marksFor(isAllowed: boolean, areHidden: boolean) {
  const remarks = [
    !isAllowed && 'no access to reddit.com',
    unsent > 0 && `${unsent} unsent`,
    failedBans > 0 && `${failedBans} failed ${failedBans === 1 ? 'ban or removal' : 'bans or removals'}`,
    areHidden && 'no badge can be seen on this page',
  ].filter(Boolean);
  return {
    text: `${unsent + failedBans || ''}${isAllowed ? '' : '!'}${areHidden ? HIDDEN : ''}`,
    title: remarks.length ? `Sidenote: ${remarks.join('; ')}` : 'Sidenote',
  };
}

/** A tab's own marks cover the button's, so they repeat them. */
async function paintTab(tabId: number, areHidden: boolean) {
  const { text, title } = marksFor(await hasAccess(), areHidden);
  if (title === (await browser.action.getTitle({ tabId }))) return;
  await browser.action.setBadgeText({ tabId, text: areHidden ? text : null });
  await browser.action.setTitle({ tabId, title });
}

async function paintAll() {
  const { text, title } = marksFor(await hasAccess(), false);
  if (title === (await browser.action.getTitle({}))) return;
  await Promise.all([browser.action.setBadgeText({ text }), browser.action.setTitle({ title })]);
  const repaint = async (tabId = -1) =>
    paintTab(tabId, (await browser.action.getBadgeText({ tabId })).endsWith(HIDDEN));
  await Promise.allSettled((await browser.tabs.query({})).map(({ id }) => repaint(id)));
}

/** A tab, or the browser, can close at any point; a mark is not worth an error. */
function inTurn(paint: () => Promise<void>) {
  painting = painting.then(paint).catch(() => {});
  return painting;
}

/** To be called whenever the worker starts, too. */
export function showUnsent(count: number) {
  unsent = count;
  return inTurn(paintAll);
}

/** Counts in turn, so that an earlier count cannot replace a later one. */
export function showFailedBans(count: () => Promise<number>) {
  return inTurn(async () => {
    failedBans = await count();
    await paintAll();
  });
}

export const showBadgesHidden = (tabId: number, areHidden: boolean) => inTurn(() => paintTab(tabId, areHidden));

export function watchToolbar() {
  inTurn(() => browser.action.setBadgeBackgroundColor({ color: '#b3261e' }));
  for (const event of [browser.permissions.onAdded, browser.permissions.onRemoved]) {
    event.addListener(() => inTurn(paintAll));
  }
}
