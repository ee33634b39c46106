// Keeps the last good copy of each page that was lost, until its notes are back or a moderator says that it was meant.
import { PageError } from '../../codec/json';
import type { Note } from '../../codec/note';
import {
  decode,
  holdsNotes,
  isPutAway,
  layoutOf,
  open,
  type Page,
  readable,
  type Snapshot,
  USERNOTES,
} from '../../codec/wiki/layout';
import { hasSettings, lostOf, MANY_NOTES, notesIn, wantsMirror } from '../../codec/wiki/loss';
import type { Loss } from '../../messages';
import type { Revision, Wiki } from '../../reddit/wiki';
import type { Store } from '../storage';
import { examine, type Lost } from './last-good';

/** The first holds what the page had before the trouble began, so it is one of the later ones that makes way. */
const MOST_FOR_A_PAGE = 3;

/** The notes that make up for a page's lost ones: its own, and those that have moved to another. */
function notesInPlaceOf(name: string, pages: Snapshot): Note[] {
  const { homes, archives, manifest } = layoutOf(pages);
  const on = (page: string) => notesIn(page, readable(pages.get(page)));
  const [atHome, archived] = [homes.flatMap(on), archives.flatMap(on)];
  if (name === USERNOTES && manifest) return [...on(USERNOTES), ...atHome.filter(isPutAway), ...archived];
  return [...atHome, ...archived];
}

/** False for a page that the team no longer uses, and in the moment before the fresh copy replaces the good one. */
function canJudge({ page: name, keptVersion }: Lost, pages: Snapshot) {
  if (!pages.has(name) || pages.get(name)?.version === keptVersion) return false;
  if (!holdsNotes(name)) return true;
  const { homes, archives, nextArchive } = layoutOf(pages);
  return [...homes, ...archives, nextArchive].includes(name) || (name === USERNOTES && wantsMirror(pages));
}

/** Null once the page has its notes, or its settings, again. */
function describe({ page: name, by, wasRemoved, inHistory, inBrowser }: Lost, pages: Snapshot): Loss | null {
  const page = pages.get(name) as Page;
  const loss = { page: name, by, wasRemoved };
  if (!holdsNotes(name)) return hasSettings(name, page.text) ? null : loss;
  const notes = notesIn(name, decode(name, (inHistory ?? inBrowser)?.text ?? ''));
  if (open(page) instanceof PageError) return { ...loss, missing: notes.length };
  const missing = lostOf(notes, notesInPlaceOf(name, pages)).length;
  return missing >= MANY_NOTES || missing > notes.length / 2 ? { ...loss, missing } : null;
}

export class Losses {
  private stored?: Promise<Lost[]>;
  /** Working these out reads every note, so it is done once for each state of the pages. */
  private described?: { of: Lost[]; versions: string; losses: Loss[] };

  constructor(
    private readonly cache: Store,
    private readonly scope: string,
  ) {}

  /** Examines a page that has just been read. Resolves to its `lastGood`. */
  async notice(page: Page, kept: Page | undefined, wiki: Wiki, listed: Revision[]): Promise<Page['lastGood']> {
    const { lastGood, lost } = await examine({ page, kept, wiki, listed });
    if (lost) await this.update((all) => withLost(all, lost));
    return lastGood;
  }

  /** Oldest first. */
  all(): Promise<Lost[]> {
    this.stored ??= this.cache.get<{ lost: Lost[] }>(`losses/${this.scope}`).then((record) => record?.lost ?? []);
    return this.stored;
  }

  /** What is still lost, by the kept pages. Forgets what is back. */
  async standing(keptPages: () => Promise<Snapshot>): Promise<Loss[]> {
    const all = await this.all();
    if (!all.length) return [];
    const pages = await keptPages();
    const versions = [...pages.values()].map(({ name, version }) => name + version).join();
    if (this.described?.of === all && this.described.versions === versions) return this.described.losses;
    const judged = all.filter((lost) => canJudge(lost, pages));
    const losses = judged.map((lost) => describe(lost, pages));
    const back = judged.filter((_, i) => !losses[i]);
    this.described = { of: all, versions, losses: losses.filter((loss) => loss !== null) };
    if (back.length) await this.update((now) => now.filter((lost) => !back.includes(lost)));
    return losses.filter((loss) => loss !== null);
  }

  async forget(pages: string[]) {
    await this.update((all) => all.filter(({ page }) => !pages.includes(page)));
  }

  private update(change: (all: Lost[]) => Lost[]) {
    const key = `losses/${this.scope}`;
    this.stored = this.all().then(async (all) => {
      const lost = change(all);
      await (lost.length ? this.cache.set(key, { version: 1, lost }) : this.cache.delete(key));
      return lost;
    });
    return this.stored;
  }
}

function withLost(all: Lost[], lost: Lost): Lost[] {
  const textOf = ({ inHistory, inBrowser }: Lost) => (inHistory ?? inBrowser)?.text;
  const earlier = all.filter(({ page }) => page === lost.page);
  if (earlier.some((other) => textOf(other) === textOf(lost))) return all;
  const dropped = earlier.length < MOST_FOR_A_PAGE ? undefined : earlier[1];
  return [...all.filter((other) => other !== dropped), lost];
}
