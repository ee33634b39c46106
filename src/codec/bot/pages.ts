// Reads and writes a subreddit's pages through the two functions that a bot supplies.
import { PageError } from '../json.js';
import { layoutOf, livePages, open, type Page, pagesFor, remember, type Snapshot } from '../wiki/layout.js';
import { newToken, signed } from '../wiki/reasons.js';
import type { Write } from '../wiki/texts.js';
import { RefusedError } from './refusal.js';

/** How a bot reaches one subreddit's wiki. Any error that these throw reaches the caller unchanged. */
export interface Wiki {
  subreddit: string;
  /** Resolves to null if the page does not exist. The text must not have been escaped as HTML. */
  read(page: string): Promise<{ text: string; revision: string } | null>;
  /** Resolves to `'conflict'` if Reddit refuses the edit because `previous` is no longer the newest revision. */
  write(edit: { page: string; text: string; reason: string; previous: string }): Promise<'saved' | 'conflict'>;
}

/** Far more than any team has: it only stops a `read` that finds every page. */
const MOST_PAGES = 200;
/** How many of the revisions that we wrote over are kept in mind. */
const MOST_REPLACED = 50;

export const refusalOf = ({ kind, message }: PageError) => new RefusedError(kind, message);

function checkReadable(page: Page) {
  const state = open(page);
  if (state instanceof PageError) throw refusalOf(state);
}

/** Throws unless all of the user's live notes can be read. A bot makes no page, since a new one would be public. */
function checkLivePages(pages: Snapshot, user: string) {
  const layout = layoutOf(pages);
  if (layout.error) throw refusalOf(layout.error);
  for (const name of livePages(layout, user)) {
    const page = pages.get(name);
    if (!page?.text?.trim()) {
      const advice = 'A moderator must restore it, or save the first note by hand';
      throw new RefusedError('missing', `${name}: the page is missing or blank. ${advice}`);
    }
    checkReadable(page);
  }
}

/** A note may be on any archive page, so "not there" means nothing while one of them cannot be read. */
export function checkArchives(pages: Snapshot) {
  for (const name of layoutOf(pages).archives) checkReadable(pages.get(name) as Page);
}

export class BotPages {
  /** Just after a write, Reddit may still serve the revision before it. */
  private readonly replaced: string[] = [];

  constructor(private readonly wiki: Wiki) {}

  /** Every page that may hold notes on the user. Undefined if Reddit served one that is known to be out of date. */
  async readFor(user: string): Promise<Snapshot | undefined> {
    const pages: Snapshot = new Map();
    const nextName = () => pagesFor(pages, { level: 'all', users: [user] }).find((name) => !pages.has(name));
    for (let name = nextName(); name; name = nextName()) {
      if (pages.size === MOST_PAGES)
        throw new RefusedError('damaged', `${name}: past the limit of ${MOST_PAGES} pages`);
      const page = await this.read(name);
      if (this.replaced.includes(`${name} ${page.revision}`)) return undefined;
      pages.set(name, page);
    }
    checkLivePages(pages, user);
    return pages;
  }

  /** Resolves to the page as written, or to undefined after a conflict. */
  async write({ page, text, reason, items, notebook }: Write): Promise<Page | undefined> {
    if (!page.revision) throw new TypeError(`read() gave no revision for ${page.name}, so no write to it is safe.`);
    const notes = items.flatMap(({ edits }) => edits.map(({ note }) => note));
    const token = newToken(page.revision, notes);
    const edit = { page: page.name, text, reason: signed(reason, token), previous: page.revision };
    const answer = await this.wiki.write(edit);
    if (answer === 'conflict') return undefined;
    if (answer !== 'saved') throw new TypeError("write() must resolve to 'saved' or 'conflict'.");
    this.replaced.push(`${page.name} ${page.revision}`);
    if (this.replaced.length > MOST_REPLACED) this.replaced.shift();
    const written = { ...page, text, version: token };
    if (notebook) remember(written, notebook);
    return written;
  }

  private async read(name: string): Promise<Page> {
    const found = await this.wiki.read(name);
    if (found !== null && typeof found?.text !== 'string') {
      throw new TypeError('read() must resolve to { text, revision }, or to null for a page that does not exist.');
    }
    const revision = found?.revision ?? '';
    return { name, text: found?.text ?? null, revision, version: revision, time: 0, storedAt: 0 };
  }
}
