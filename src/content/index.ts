import { urlToLink } from '../codec/links';
import { extension } from '../extension';
import { ask, isOrphaned, onEvent } from '../messages';
import { DEFAULT_SETTINGS, loadSettings, onSettingsChange } from '../settings';
import type { TabQuestion } from '../tab';
import { closePanel, closePanelIfOutdated, isPanelOpenFor, openPanel, rehearsePanel } from './dialog';
import { Filler } from './fill';
import { listenForInput } from './input';
import { ownItemOf } from './item';
import { type Badge, badgesOnPage, HOST, mount } from './mount';
import { observeItems } from './observer';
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
  if (settings.disabled.length || !settings.badgeMentions) rescan();
});
const filler = new Filler(() => firstSettings.then(() => settings));
const ignore = () => {};

const isWanted = (subreddit: string) => !filler.foreign.has(subreddit) && !settings.disabled.includes(subreddit);

let moderated: Promise<string[]> | undefined;

async function isOurs(subreddit?: string) {
  if (subreddit && !isWanted(subreddit.toLowerCase())) return false;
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

function place(item: Element, found: Found | null) {
  const isShown = found && isWanted(found.subreddit.toLowerCase()) && (settings.badgeMentions || !found.isMention);
  const badge = mount(item, isShown ? found : null);
  closePanelIfOutdated();
  if (badge) filler.fill(badge);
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
  const badges = badgesOnPage();
  for (const subreddit of new Set(badges.flatMap(({ view, subreddit }) => (view ? subreddit : [])))) {
    ask('refresh', { subreddit, when: 'if old' }).catch(ignore);
  }
  filler.retry();
  lookSoon();
}

const rehearse = ({ user = '', subreddit = '', view }: Partial<Badge>) =>
  rehearsePanel({ user, subreddit, link: null, settings, initial: view });

listenForInput({ signal, toggle, rehearse, opensOnName: () => settings.clickOpensNotes && !isOrphaned() });
const visit = (item: Element) => isOrphaned() || readItem(item, place);
const rescan = observeItems(ITEMS, IDENTIFYING_ATTRIBUTES, { visit, onChange: lookSoon, signal });

/** After a change that may concern any badge, and which items should have one. */
function startOver() {
  moderated = undefined;
  filler.forgetAccount(badgesOnPage());
  rescan();
}

onSettingsChange((updated) => {
  settings = updated;
  filler.refill(badgesOnPage());
  rescan();
});

onEvent((event) => {
  if (event.event === 'look-up') lookUp(event.user);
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
// A page back from the browser's cache has missed every event.
addEventListener('pageshow', (event) => event.persisted && startOver(), { signal });
