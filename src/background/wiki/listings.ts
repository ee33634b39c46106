// What Reddit's listings have said of one wiki. Only the latest is kept: after a gap, the history is never walked back.
import { groupBy } from '../../codec/group';
import { concernsUs } from '../../codec/wiki/layout';
import { type Revision, readReason } from '../../codec/wiki/reasons';
import type { Listing } from '../../reddit/listing';

/** Here, times are the computer's in milliseconds where the name ends in `at`, and otherwise Reddit's in seconds. */
export interface Listed {
  /** Each page's newest revision. */
  latest: Record<string, { id: string; time: number }>;
  /** Pages that may have changed unseen, and are asked about one by one. */
  doubted: string[];
  /** Newest first, and without gaps in any page's. */
  recent: Revision[];
  /** The wiki's listing had every revision from this time on. */
  wholeSince?: number;
  /** The newest revision in it, of any page. */
  newestId?: string;
  /** When the pages were last known to be current, by both clocks. */
  at: number;
  time?: number;
  /** When a listing last failed to reach back to the one before. */
  gapTime?: number;
  /** When Reddit last had no listing of the whole wiki. */
  missingAt: number;
  /** When each page was last seen to be moderator-only. */
  lockedAt: Record<string, number>;
  /** The pages that were moderator-only when that was last asked, however long ago. */
  everLocked?: string[];
  /** Every page has been read at some time. */
  isWhole?: boolean;
}

/** The listing reaches back seven days, and one is left as a margin. */
const LISTED_SECONDS = 6 * 86_400;
/** Reddit's time is known only roughly. */
const CLOCK_MARGIN_SECONDS = 120;
const MOST_KEPT = 300;

export const neverListed = (): Listed => ({ latest: {}, doubted: [], recent: [], at: 0, missingAt: 0, lockedAt: {} });

export function doubt(listed: Listed, names: string[]) {
  listed.doubted = [...new Set([...listed.doubted, ...names])];
}

export function trust(listed: Listed, name: string) {
  listed.doubted = listed.doubted.filter((other) => other !== name);
}

/** For a page that has gone. Whoever makes it anew leaves it public. */
export function forgetLock(listed: Listed, name: string) {
  delete listed.lockedAt[name];
  listed.everLocked = listed.everLocked?.filter((other) => other !== name);
}

/** `revisions` are one page's newest. `isCutOff` says that the listing ended within the newest one's second. */
function learnPage(listed: Listed, name: string, revisions: Revision[], isCutOff: boolean) {
  const known = listed.latest[name];
  const { id, time } = revisions[0] as Revision;
  // The known revision may be too old to be listed, but a Sidenote's write names the one that it was based on.
  const follows = (revision: Revision) =>
    revision.id === known?.id || readReason(revision).base === known?.id.slice(0, 8);
  const followsOn = Boolean(known?.id) && revisions.some(follows);
  // A listing that lacks what we already know, and has nothing later, is lagging behind.
  const isBehind = known && (time < known.time || (time === known.time && !isCutOff));
  if (isBehind && !followsOn) return trust(listed, name);
  // The page may have been removed and made anew, which leaves it public.
  if (!followsOn) delete listed.lockedAt[name];
  listed.latest[name] = { id, time };
  trust(listed, name);
}

/** Takes in the listing of one page. */
export function learnOne(listed: Listed, name: string, { items: revisions, after }: Listing<Revision>) {
  const others = listed.recent.filter(({ page }) => page !== name);
  listed.recent = [...revisions, ...others].sort((a, b) => b.time - a.time).slice(0, MOST_KEPT);
  const isAllOneSecond = after !== null && revisions[0]?.time === revisions.at(-1)?.time;
  if (revisions.length) learnPage(listed, name, revisions, isAllOneSecond);
  else delete listed.latest[name];
}

/** Takes in the listing of the whole wiki. `now` is Reddit's time. */
export function learnAll(listed: Listed, { items, after }: Listing<Revision>, now: number) {
  const wholeSince = after ? (items.at(-1)?.time ?? now) + 1 : now - LISTED_SECONDS;
  const lastTime = listed.time ?? listed.at / 1000;
  const reachesBack =
    items.some(({ id }) => id === listed.newestId) ||
    (!after && wholeSince < lastTime) ||
    wholeSince < lastTime - CLOCK_MARGIN_SECONDS;
  if (!reachesBack) {
    doubt(listed, Object.keys(listed.latest));
    Object.assign(listed, { lockedAt: {}, gapTime: now });
  }
  const recent = items.filter(({ page }) => concernsUs(page));
  const byPage = groupBy(recent, ({ page }) => page);
  // Removing a page makes no revision, but takes its revisions out of the listing.
  const vanished = Object.entries(listed.latest).filter(([name, { time }]) => time >= wholeSince && !byPage.has(name));
  doubt(
    listed,
    vanished.map(([name]) => name),
  );
  for (const [name, revisions] of byPage) learnPage(listed, name, revisions, (revisions[0]?.time ?? 0) < wholeSince);
  Object.assign(listed, { recent, wholeSince, newestId: items[0]?.id, at: Date.now(), time: now });
}
