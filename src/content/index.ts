import { groupBy } from '../codec/group';
import { extension } from '../extension';
import { ask, isOrphaned, onEvent } from '../messages';
import { DEFAULT_SETTINGS, loadSettings, onSettingsChange } from '../settings';
import type { TabQuestion } from '../tab';
import { closePanelIfOutdated, rehearsePanel } from './dialog';
import { watchWiki } from './editor';
import { Filler } from './fill';
import { listenForInput } from './input';
import { type Badge, badgeOfHost, badgesOnPage, HOST, MOST_USERS, mount, usersOf } from './mount';
import { observeItems } from './observer';
import { lookUp, togglePanel } from './opening';
import { forgetProfile, subredditFor } from './profile';
import { PANEL_CLASS } from './sight';
import { survey, watchBadges } from './status';
import { type Found, IDENTIFYING_ATTRIBUTES, ITEMS, readItem } from './surfaces';

const POLL_MS = 30_000;
const TAKEOVER = 'sidenote-takeover';

// After an update the old script may still be here, or at least what it drew: in commit 6ecc4d3, elements of its own.
document.dispatchEvent(new Event(TAKEOVER));
for (const left of document.querySelectorAll(`${HOST}, .${PANEL_CLASS}, sidenote-badge, sidenote-panel`)) left.remove();
const lifetime = new AbortController();
const { signal } = lifetime;
document.addEventListener(TAKEOVER, () => isOrphaned() && lifetime.abort(), { signal });

let settings = DEFAULT_SETTINGS;
const firstSettings = loadSettings().then((loaded) => {
  settings = loaded;
  if (settings.disabled.length || !settings.badgeMentions) items.rescan();
});
const filler = new Filler(
  () => firstSettings.then(() => settings),
  () => items.whenDone(),
);
const ignore = () => {};

function isWanted(subreddit: string) {
  const name = subreddit.toLowerCase();
  return !filler.foreign.has(name) && !settings.disabled.includes(name);
}

let moderated: Promise<string[]> | undefined;

async function isOurs(subreddit?: string) {
  if (subreddit && !isWanted(subreddit)) return false;
  if (!document.hidden) {
    moderated ??= ask('account', { fresh: false }).then(
      ({ subreddits }) => subreddits.map((name) => name.toLowerCase()),
      () => [],
    );
  }
  const names = (await moderated) ?? [];
  return subreddit ? names.includes(subreddit.toLowerCase()) : names.length > 0 && !settings.disabled.length;
}

const lookSoon = watchBadges(isOurs, (areHidden) => ask('badgesHidden', { areHidden }).catch(ignore));

function place(item: Element, found: Found | null, isInView: boolean) {
  const isShown = found && isWanted(found.subreddit) && (settings.badgeMentions || !found.isMention);
  const badge = mount(item, isShown ? found : null, isInView);
  closePanelIfOutdated();
  if (badge) filler.fill(badge);
}

async function placeOnProfile(item: Element, { user }: Found) {
  await firstSettings;
  const subreddit = await subredditFor(user, isWanted);
  // Read again, since Reddit may have reused the element meanwhile.
  readItem(item, (_, found) => {
    if (found?.user === user) place(item, subreddit ? { ...found, subreddit } : null, true);
  });
}

function visit(element: Element, isInView: boolean) {
  if (isOrphaned()) return;
  // Old Reddit copies a comment's replies as HTML after an edit, and our badges with them.
  if (element.matches(HOST) && !badgeOfHost(element)) element.remove();
  readItem(element, (item, found) => (found?.isProfile ? placeOnProfile(item, found) : place(item, found, isInView)));
}

function poll() {
  if (document.hidden || signal.aborted || isOrphaned()) return;
  const filled = badgesOnPage().filter(({ view }) => view);
  for (const [subreddit, badges] of groupBy(filled, (badge) => badge.subreddit)) {
    const users = usersOf(badges);
    ask('refresh', { subreddit, when: 'if old', users: users.length > MOST_USERS ? undefined : users }).catch(ignore);
  }
  filler.retry();
  lookSoon();
}

const rehearse = ({ user = '', subreddit = '', view }: Partial<Badge>) =>
  rehearsePanel({ user, subreddit, link: null, settings, initial: view });

listenForInput({
  signal,
  toggle: (badge) => togglePanel(badge, settings, filler.foreign),
  rehearse,
  opensOnName: () => settings.clickOpensNotes && !isOrphaned(),
});
const items = observeItems({
  selector: `${ITEMS}, ${HOST}`,
  attributes: IDENTIFYING_ATTRIBUTES,
  visit,
  onChange: lookSoon,
  signal,
});

/** After a change that may concern any badge, and which items should have one. */
function startOver() {
  moderated = undefined;
  forgetProfile();
  filler.forgetAccount(badgesOnPage());
  items.rescan();
}

onSettingsChange((updated) => {
  settings = updated;
  forgetProfile();
  filler.refill(badgesOnPage());
  items.rescan();
});

onEvent((event) => {
  if (event.event === 'look-up') lookUp(event.user, settings);
  else if (event.event === 'account') startOver();
  else filler.changed(event.subreddit.toLowerCase());
});

extension.runtime.onMessage.addListener(((
  message: Partial<TabQuestion> | null,
  _: unknown,
  reply: (answer: unknown) => void,
) => {
  if (!message?.tab) return;
  const isPanelVisible = message.tab === 'check' ? document.body && rehearse(badgesOnPage()[0] ?? {}) : undefined;
  survey(isOurs).then((status) => reply({ ...status, isPanelVisible }));
  return true;
}) as () => undefined);

setInterval(poll, POLL_MS);
document.addEventListener('visibilitychange', poll, { signal });
// Chrome never tells a worker that the network is back.
addEventListener('online', () => ask('online', {}).then(poll, ignore), { signal });
// A page back from the browser's cache has missed every event.
addEventListener('pageshow', (event) => event.persisted && startOver(), { signal });
watchWiki(signal);
