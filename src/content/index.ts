import { groupBy } from '../codec/group';
import { urlToLink } from '../codec/links';
import { extension } from '../extension';
import { ask, isOrphaned, onEvent } from '../messages';
import { DEFAULT_SETTINGS, loadSettings, onSettingsChange } from '../settings';
import type { TabQuestion } from '../tab';
import { closePanel, closePanelIfOutdated, isPanelOpen, isPanelOpenFor, openPanel, rehearsePanel } from './dialog';
import { Filler } from './fill';
import { listenForInput } from './input';
import { ownItemOf } from './item';
import { type Badge, badgeOfHost, badgesOnPage, HOST, MOST_USERS, mount, usersOf } from './mount';
import { observeItems } from './observer';
import { forgetProfile, subredditFor } from './profile';
import { PANEL_CLASS } from './sight';
import { survey, watchBadges } from './status';
import { type Found, IDENTIFYING_ATTRIBUTES, ITEMS, readItem } from './surfaces';
import { lastResort } from './surfaces/last-resort';
import { CARD_OPENER, subredditIn } from './surfaces/surface';

const POLL_MS = 30_000;
const TAKEOVER = 'sidenote-takeover';

// After an update the old script may still be here, or at least what it drew: in version 1.0, elements of its own.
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

/** A profile's badge moves to a subreddit that turns out to have notes, but never from under its panel. */
function reconsiderProfile() {
  const badge = badgesOnPage().find(({ target }) => target.isProfile);
  if (isPanelOpen() || badge?.view?.notes[0]?.length) return;
  forgetProfile();
  if (badge) visit(badge.item, true);
}

/** Returns whether the moderator can see that it did something. */
function toggle(badge: Badge) {
  const { host, item, user, subreddit, target, view } = badge;
  const name = target.name as HTMLElement | undefined;
  const opener = host.querySelector<HTMLElement>('button:not(.sidenote-tucked)') ?? name ?? null;
  if (isPanelOpenFor(opener)) {
    closePanel();
    return true;
  }
  const { pathname } = location;
  const isCurrent = () =>
    item.isConnected && location.pathname === pathname && (host.isConnected || filler.foreign.has(subreddit));
  // In markup that we do not know, any name may have a card.
  const hasCard = name && (name.closest(CARD_OPENER) || target.surface === lastResort.id);
  const subject = { item: ownItemOf(badge) };
  return openPanel({
    ...subject,
    user,
    subreddit,
    link: target.link ? urlToLink(target.link) : null,
    settings,
    initial: view,
    opener,
    isCurrent,
    onCard: hasCard
      ? () => {
          closePanel();
          name.click();
        }
      : undefined,
  });
}

function lookUp(user: string) {
  const subreddit = subredditIn(location.pathname) ?? '';
  const opener = document.activeElement instanceof HTMLAnchorElement ? document.activeElement : null;
  openPanel({ user, subreddit, link: null, settings, opener, isCurrent: () => true });
}

function poll() {
  if (document.hidden || signal.aborted || isOrphaned()) return;
  const filled = badgesOnPage().filter(({ view }) => view);
  for (const [subreddit, badges] of groupBy(filled, (badge) => badge.subreddit)) {
    const users = usersOf(badges);
    ask('refresh', { subreddit, when: 'if old', users: users.length > MOST_USERS ? undefined : users }).catch(ignore);
  }
  filler.retry();
  reconsiderProfile();
  lookSoon();
}

const rehearse = ({ user = '', subreddit = '', view }: Partial<Badge>) =>
  rehearsePanel({ user, subreddit, link: null, settings, initial: view });

listenForInput({ signal, toggle, rehearse, opensOnName: () => settings.clickOpensNotes && !isOrphaned() });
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
  if (event.event === 'look-up') lookUp(event.user);
  else if (event.event === 'account') startOver();
  else {
    filler.changed(event.subreddit.toLowerCase());
    reconsiderProfile();
  }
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
