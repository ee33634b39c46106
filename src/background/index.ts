// The worker's entry. Listeners are added before anything is awaited, or a wake-up would miss them.
import browser from 'webextension-polyfill';
import { BUILD } from '../extension';
import { fail, type ProblemKind, problem } from '../problems';
import { Session, type SessionState } from '../reddit/session';
import { cache, disk, privateCache } from './browser/database';
import { allJars, isPrivate, jarOf, loginIn, SESSION_COOKIE } from './browser/jars';
import { broadcast, createMenu, hasMenu, onMenuClick, openOptions } from './browser/tabs';
import { showBadgesHidden, showFailedBans, showUnsent, watchToolbar } from './browser/toolbar';
import { errorLog, explain } from './failure';
import { countFailedBans } from './panel/stored-orders';
import type { Entry } from './saving/entry';
import { optional } from './storage';
import { createMemo } from './turns';
import { type Host, startWorker } from './worker';

// It lives in memory, outlasts the worker, and is closed to content scripts.
const memory = browser.storage.session;
const once = createMemo();
const ignore = () => {};

/** The session of a cookie store. `remember` keeps its account's name on disk, so that it is known while offline. */
async function sessionIn(jar: string) {
  const login = (await loginIn(jar)) ?? fail('signed-out');
  return once(login.id, async () => {
    const [key, store] = [`login/${jar}`, optional(isPrivate(jar) ? privateCache : cache)];
    const [stored, known] = await Promise.all([memory.get(key), store.get<{ id: string; name: string }>(key)]);
    const kept = stored[key] as { id: string; state: SessionState } | undefined;
    const session = new Session(login, {
      state: kept?.id === login.id ? kept.state : undefined,
      account: known?.id === login.id ? known.name : undefined,
      keep: (state) => void memory.set({ [key]: { id: login.id, state } }).catch(ignore),
      onEnded: () => onChange(),
    });
    let isRemembered = known?.id === login.id;
    async function remember(name: string) {
      if (!isRemembered) await store.set(key, { id: login.id, name });
      isRemembered = true;
    }
    return { session, store, remember };
  });
}

const signedIn: Host['signedIn'] = async (jar) => {
  const { session, store, remember } = await sessionIn(jar);
  const name = await session.accountName();
  await remember(name);
  return { name, session, cache: store };
};

/** A change that only waits for its turn within the rate limit is no trouble. */
const needsAttention = ({ problem, isCancelled }: Entry) => problem && problem.kind !== 'rate-limited' && !isCancelled;

/** Keeps an alarm going, which outlives the worker, while anything can be tried again. */
async function onUnsent(entries: Entry[]) {
  showUnsent(entries.filter(needsAttention).length);
  if (entries.every(({ dueAt }) => dueAt === null)) await browser.alarms.clear('unsent');
  else if (!(await browser.alarms.get('unsent'))) await browser.alarms.create('unsent', { periodInMinutes: 0.5 });
}

const markFailedBans = () => showFailedBans(() => countFailedBans(disk));

function onChange(subreddit?: string) {
  broadcast(subreddit ? { event: 'changed', subreddit } : { event: 'account' });
  markFailedBans();
}

const worker = () =>
  once('worker', () =>
    startWorker({
      disk,
      jars: allJars,
      signedIn,
      onChange,
      onUnsent: (entries) => void onUnsent(entries).catch(ignore),
    }),
  );
const resume = (...passed: ProblemKind[]) =>
  worker().then(({ resume }) => resume(({ kind }) => passed.includes(kind)), explain);

async function onMessage(message: unknown, { id, url = '', tab: own, frameId }: browser.Runtime.MessageSender) {
  const isOurPage = url.startsWith(browser.runtime.getURL(''));
  const isRedditTab = own && frameId === 0 && /^https:\/\/([\w-]+\.)*reddit\.com\//.test(url);
  if (id !== browser.runtime.id || !(isOurPage || isRedditTab))
    return { problem: problem('invalid', 'an unknown sender') };
  const { request, build = BUILD } = (message ?? {}) as { request?: string; build?: string };
  if (build !== BUILD) return { problem: problem('other-build') };
  if (request === 'online') resume('unavailable');
  // The toolbar's popup has no tab of its own, and acts as the one under it.
  const tab = own ?? (await browser.tabs.query({ active: true, lastFocusedWindow: true }))[0];
  return (await worker()).answer(message, {
    jar: jarOf(tab),
    isOurPage,
    url,
    recognise: (name) => recognise(jarOf(tab), name),
    openOptions: (route) => openOptions(route, tab),
    showBadgesHidden: (areHidden) => showBadgesHidden(tab?.id ?? -1, areHidden),
  });
}

async function recognise(jar: string, name: string) {
  (await sessionIn(jar)).session.recognise(name);
  onAccountChange();
}

function onAccountChange() {
  onChange();
  resume('signed-out', 'other-account', 'no-access');
}

resume();
markFailedBans();
watchToolbar();
memory.get('errors').then(({ errors = [] }) => {
  errorLog.recent = [...(errors as typeof errorLog.recent), ...errorLog.recent];
  errorLog.onChange = () => void memory.set({ errors: errorLog.recent }).catch(ignore);
}, ignore);

browser.runtime.onMessage.addListener((message: unknown, sender: browser.Runtime.MessageSender) =>
  onMessage(message, sender)
    .catch((error) => ({ problem: explain(error) }))
    // A tab that names its build expects ours, since a worker of an earlier release ignores the question.
    .then((reply) => ((message as { build?: string } | null)?.build ? { ...reply, build: BUILD } : reply)),
);
if (hasMenu()) browser.contextMenus.onClicked.addListener(onMenuClick);
browser.alarms.onAlarm.addListener(() => resume());
self.addEventListener('online', () => resume('unavailable'));
browser.permissions.onAdded.addListener(onAccountChange);
browser.permissions.onRemoved.addListener(onAccountChange);
browser.cookies.onChanged.addListener(({ cookie }) => cookie.name === SESSION_COOKIE && onAccountChange());

function onBrowserStart() {
  createMenu();
  worker().then(({ resume }) => resume(() => true), explain);
}

browser.runtime.onStartup.addListener(onBrowserStart);
browser.runtime.onInstalled.addListener(({ reason }) => {
  onBrowserStart();
  if (reason === 'install') openOptions('welcome');
});
