// Notices when a page has authors and no badge can be seen, as after a redesign of Reddit.
import { USERNAME } from '../codec/note';
import type { TabStatus } from '../tab';
import { type Badge, badgesOnPage, HOST } from './mount';
import { isOnTop, isPainted } from './sight';
import { isAside, isInText, PROFILE_LINK, profileOf } from './surfaces/names';
import { subredditIn } from './surfaces/surface';

/** Whether Sidenote is at work in that subreddit; without one, in any. */
type IsOurs = (subreddit?: string) => Promise<boolean>;

const PAGES_WITH_AUTHORS =
  /^\/(mod\/(\w+\/)?queue|r\/\w+(\/?$|\/(comments|best|hot|new|top|rising|about\/modqueue)\b))/;
const SETTLE_MS = 1000;
/** Enough to tell whether badges work, and few enough to look at often. */
const SAMPLE = 100;

/** For a page where no surface finds anybody: whatever looks at all like an author. */
function countStrays() {
  const parts = [...document.querySelectorAll(`${PROFILE_LINK}, [author], [data-author]`)].filter((part) => {
    const user = profileOf(part) ?? part.getAttribute('author') ?? part.getAttribute('data-author');
    return USERNAME.test(user ?? '') && part.textContent.trim() && isPainted(part) && !isAside(part) && !isInText(part);
  });
  const links = parts.filter(profileOf).length;
  return Math.max(links, parts.length - links);
}

const nameOf = ({ target }: Badge) => target.name ?? target.anchor;

/** One that is loading, folded away or left out by a setting is not missed. */
const isExpected = (badge: Badge) =>
  !badge.host.hasAttribute('pending') &&
  !badge.host.querySelector('.sidenote-tucked') &&
  (isPainted(nameOf(badge)) || isPainted(badge.host.parentElement));

async function expectedAmong(mounted: Badge[], isOurs: IsOurs, limit: number) {
  const expected: Badge[] = [];
  for (const badge of mounted) {
    if (expected.length === limit) break;
    if (isExpected(badge) && (badge.drawn || (await isOurs(badge.subreddit)))) expected.push(badge);
  }
  return expected;
}

function sightOf(badge: Badge) {
  const button = badge.host.querySelector('button');
  if (!button?.offsetHeight || !isPainted(button)) return 'unpainted';
  if (isOnTop(button)) return 'clear';
  // Where the name is out of reach too, the page is scrolled or one of Reddit's dialogs is open.
  return isOnTop(nameOf(badge)) ? 'covered' : 'outOfView';
}

function countVisible(badges: Badge[], isQuick: boolean) {
  const counts = { unpainted: 0, clear: 0, covered: 0, outOfView: 0 };
  for (const badge of badges) {
    if (isQuick && (counts.clear || counts.covered > 2)) break;
    counts[sightOf(badge)]++;
  }
  // Those out of view will fare like those in view.
  return counts.covered > 1 && !counts.clear ? 0 : counts.clear + counts.outOfView;
}

/** A quick one only tells whether any badge is visible: on a long page each hit test takes milliseconds. */
export async function survey(isOurs: IsOurs, isQuick = false): Promise<TabStatus> {
  const named = subredditIn(location.pathname);
  const subreddit = named === 'mod' ? undefined : named;
  const mounted = badgesOnPage().filter(({ target }) => !target.isMention);
  const expected = await expectedAmong(mounted, isOurs, isQuick ? SAMPLE : Number.POSITIVE_INFINITY);
  const mayHaveStrays = !mounted.length && PAGES_WITH_AUTHORS.test(location.pathname);
  const strays = mayHaveStrays ? countStrays() : 0;
  return {
    subreddit: subreddit ?? null,
    authors: strays && (await isOurs(subreddit)) ? strays : expected.length,
    badges: expected.filter(({ host }) => host.querySelector('button')).length,
    visibleBadges: countVisible(expected, isQuick),
    surfaces: [...new Set(expected.map(({ target }) => target.surface))],
  };
}

/** Returns a function to call whenever the page may have changed. */
export function watchBadges(isOurs: IsOurs, tell: (areHidden: boolean) => void) {
  let isDue = false;
  // Paths, since the browser takes a tab's mark away when it navigates.
  let suspected = '';
  let told = '';

  async function look() {
    isDue = false;
    if (document.hidden) return;
    if (document.readyState === 'loading' || document.querySelector(`${HOST}[pending]`)) return lookSoon();
    const { authors, visibleBadges } = await survey(isOurs, true);
    const hiddenAt = authors && !visibleBadges ? location.pathname : '';
    // It takes two looks in a row, so that a page which is still being built is not marked.
    if (hiddenAt && hiddenAt !== suspected) lookSoon();
    else if (hiddenAt !== told) {
      told = hiddenAt;
      tell(Boolean(hiddenAt));
    }
    suspected = hiddenAt;
  }

  function lookSoon() {
    if (!isDue) setTimeout(look, SETTLE_MS);
    isDue = true;
  }

  return lookSoon;
}
