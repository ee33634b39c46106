// What a backup holds of one subreddit: only what is on the wiki, and a word on anything that may be missing.
import { newestFirst } from '../../codec/note';
import { holdsNotes, layoutOf, NXG_MANIFEST, pagesFor, type Snapshot, USERNOTES } from '../../codec/wiki/layout';
import type { WikiNow } from '../../messages';
import type { Exported } from '../files/export';
import { isGarbled } from '../manager/history/rebuild-settings';
import { setupOf } from '../manager/history/setup';
import { errorOn, notesOfTeam, snapshotOf } from '../manager/history/wiki';

function gapInNotes({ losses }: WikiNow, pages: Snapshot) {
  const { homes, archives, hasMirror, error } = layoutOf(pages);
  const used = [...homes, ...archives, ...(hasMirror ? [USERNOTES] : [])].flatMap((name) => pages.get(name) ?? []);
  if (error || used.some(errorOn)) return 'a notes page cannot be read';
  if (losses.some(({ page }) => holdsNotes(page))) return 'a page has lost notes that are not restored yet';
  const isWhole = pagesFor(pages, { level: 'all' }).every((name) => pages.has(name));
  return isWhole ? undefined : 'not every page has been read from Reddit yet';
}

/** The defaults would pass for the team's own. */
function gapInSettings({ losses }: WikiNow, pages: Snapshot) {
  const names = pagesFor(pages, { level: 'live' }).filter((name) => !holdsNotes(name));
  const isUnreadable = (name: string) => {
    const page = pages.get(name);
    // A manifest that is lost has its last good copy in its place.
    if (name === NXG_MANIFEST && page?.lastGood) return false;
    return !page || isGarbled(page) || losses.some((loss) => loss.page === name);
  };
  const name = names.find(isUnreadable);
  return name && `the page ${name} could not be read, so the types and rules are left out`;
}

/** Undefined where no page of notes has been read. */
export async function contentsOf(now: WikiNow): Promise<Exported | undefined> {
  const pages = await snapshotOf(now.pages);
  if (!pagesFor(pages, { level: 'badges' }).every((name) => pages.has(name))) return undefined;
  const [ofNotes, ofSettings] = [gapInNotes(now, pages), gapInSettings(now, pages)];
  return {
    subreddit: now.subreddit,
    notes: (await notesOfTeam(pages)).sort(newestFirst),
    ...(!ofSettings && setupOf(pages)),
    keptAt: now.keptAt,
    incomplete: [ofNotes, ofSettings].filter(Boolean).join(', and ') || undefined,
  };
}
