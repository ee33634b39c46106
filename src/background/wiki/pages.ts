// One account's copies of one wiki's pages. A copy is current because Reddit's latest listing says so.
import { groupBy } from '../../codec/group';
import { PageError } from '../../codec/json';
import type { Notebook } from '../../codec/notebook';
import {
  concernsUs,
  holdsNotes,
  type Needs,
  open,
  openAhead,
  type Page,
  pagesFor,
  remember,
  type Snapshot,
} from '../../codec/wiki/layout';
import { newToken, readReason, signed } from '../../codec/wiki/reasons';
import { isWithin, type Urgency } from '../../reddit/budget';
import { isRedditError, RedditError } from '../../reddit/errors';
import type { Revision, Wiki } from '../../reddit/wiki';
import type { Store } from '../storage';
import { createMemo, createQueue, sleep } from '../turns';
import { lastGoodOf } from './last-good';

/** What the listings have said. */
interface Listed {
  /** Each page's newest revision. */
  latest: Record<string, { id: string; time: number }>;
  /** Pages that may have changed unseen, and are asked about one by one. */
  doubted: string[];
  /** Newest first, and without gaps in any page's. */
  recent: Revision[];
  at: number;
  /** When Reddit last had no listing of the whole wiki. */
  missingAt: number;
  /** When each page was last seen to be moderator-only. */
  lockedAt: Record<string, number>;
  /** Every page has been read at some time. */
  isWhole?: boolean;
}

/** Reddit's reads lag its writes by about 200 ms. */
const FIRST_LOOK_MS = 300;
const LONGEST_LAG_MS = 4000;
/** The listing reaches back seven days. */
const LISTED_MS = 6 * 86_400_000;
const MISSING_RETRY_MS = 10 * 60_000;
const REVISIONS_SEARCHED = 25;
/** Of other subreddits than the one in use. A decoded page takes about seven times its text. */
const MEMORY_CHARACTERS = 5_000_000;

const PAGE_OVERHEAD = 5000;

/** Least recently used first. */
const inMemory = new Set<Snapshot>();

let inUse: Snapshot | undefined;

function markUsed(pages: Snapshot) {
  if (pages === inUse) return;
  inUse = pages;
  inMemory.delete(pages);
  let total = 0;
  for (const other of [...inMemory].reverse()) {
    for (const { text } of other.values()) total += PAGE_OVERHEAD + (text?.length ?? 0);
    if (total > MEMORY_CHARACTERS && inMemory.delete(other)) other.clear();
  }
  inMemory.add(pages);
}

export class Pages {
  listed: Listed = { latest: {}, doubted: [], recent: [], at: 0, missingAt: 0, lockedAt: {} };
  private readonly copies: Snapshot = new Map();
  private readonly inTurn = createQueue();
  private readonly once = createMemo();

  constructor(
    readonly wiki: (urgency: Urgency) => Wiki,
    private readonly cache: Store,
    private readonly scope: string,
    private readonly onChange: () => void,
  ) {}

  /** The pages that `needs` names: current ones, or without an urgency the kept ones and no request. */
  async load(needs: Needs, urgency?: Urgency, pages: Snapshot = new Map()): Promise<Snapshot> {
    await this.ready();
    const tried = new Set<string>();
    // The kept layout comes first, so that no request goes on a page that it rules out.
    if (urgency) await this.load({ ...needs, level: 'live' }, undefined, pages);
    for (;;) {
      const name = pagesFor(pages, needs).find((other) => !tried.has(other));
      if (!name && urgency && needs.level === 'all' && !needs.users && !this.listed.isWhole) {
        this.listed.isWhole = true;
        await this.keepListed();
      }
      if (!name) return pages;
      tried.add(name);
      const page = await (urgency ? this.read(name, urgency) : this.kept(name));
      if (page) await this.inTurn(`open ${name}`, () => openAhead(page));
      if (page) pages.set(name, page);
    }
  }

  async read(name: string, urgency: Urgency): Promise<Page> {
    const current = async () => {
      const copy = await this.kept(name);
      return copy && this.isCurrent(copy) ? copy : undefined;
    };
    return (await current()) ?? this.inTurn(name, async () => (await current()) ?? this.update(name, urgency));
  }

  /** Asks what has changed, in one request. Without the wiki's listing, the pages that `matter` are doubted instead. */
  async list(urgency: Urgency, matters: (page: string) => boolean = () => true) {
    await this.ready();
    const { listed } = this;
    const isMissing = this.lacksListing();
    const listing = isMissing ? null : await this.wiki(urgency).recentRevisions();
    const known = Object.keys(listed.latest);
    if (!listing) {
      if (!isMissing) listed.missingAt = Date.now();
      this.doubt(known.filter((page) => !isMissing || matters(page)));
    } else {
      const reachesBack =
        listing.items.some(({ id }) => id === listed.recent[0]?.id) ||
        (!listing.after && isWithin(listed.at, LISTED_MS));
      if (!reachesBack) this.doubt(known);
      await this.learn(listing.items.filter(({ page }) => concernsUs(page)));
      listed.at = Date.now();
    }
    await this.keepListed();
  }

  /** Reddit has no listing of the whole wiki, so each page is only as current as its own last look. */
  lacksListing() {
    return isWithin(this.listed.missingAt, MISSING_RETRY_MS);
  }

  /** Lists until our own writes show, or are overdue. */
  async confirm(matters: (page: string) => boolean) {
    const waiting = () =>
      [...this.copies.values()].filter(
        (page) => page === this.copies.get(page.name) && page.unconfirmed && isWithin(page.storedAt, LONGEST_LAG_MS),
      );
    for (let pause = FIRST_LOOK_MS; ; pause *= 2) {
      await sleep(pause);
      await this.list('save', matters);
      if (this.lacksListing()) for (const { name } of waiting()) await this.listOne(name, 'save');
      if (!waiting().length) return;
    }
  }

  /** Rejects with a conflict unless `base` is still the latest revision. */
  async write(base: Page, text: string, reason: string, token = newToken(base.revision), notebook?: Notebook) {
    const { name, revision, time } = base;
    await this.wiki('save')
      .write(name, text, revision, signed(reason, token))
      .catch((error) => {
        if (isRedditError(error, 'conflict')) this.doubt([name]);
        throw error;
      });
    const page = { name, text, revision, time, version: token, unconfirmed: true, storedAt: Date.now() };
    if (notebook) remember(page, notebook);
    this.copies.set(`${name} before`, { ...base });
    markUsed(this.copies.set(name, page));
  }

  /** Spares a request for a page that cannot exist yet. The listings will show it once it does. */
  async assumeAbsent(name: string) {
    if (this.listed.latest[name]) return;
    this.listed.latest[name] = { id: '', time: 0 };
    await this.keep({ name, text: null, revision: '', time: 0, version: '', storedAt: Date.now() });
  }

  /** A page's revisions, newest first, back at least to the one that `isFarEnough` picks, or else to its first. */
  async history(name: string, urgency: Urgency, isFarEnough: (revision: Revision) => boolean): Promise<Revision[]> {
    let found = this.listed.recent.filter(({ page }) => page === name);
    if (!found.some(isFarEnough)) {
      found = [];
      for (let after: string | null = ''; after !== null && !found.some(isFarEnough); ) {
        const listing: { items: Revision[]; after: string | null } = await this.wiki(urgency).revisions(
          name,
          100,
          after,
        );
        found.push(...listing.items);
        after = listing.after;
      }
    }
    return found;
  }

  /** Whether the wiki's listing begins just after `base`: a Sidenote's revision names its own. */
  isFirstAfter(revision: Revision, base?: string) {
    return (
      base !== undefined &&
      readReason(revision).base === base.slice(0, 8) &&
      revision === this.listed.recent.findLast(({ page }) => page === revision.page)
    );
  }

  /** The revisions after `base` up to the copy's own, newest first. */
  async since(page: Page, base: string, urgency: Urgency): Promise<Revision[]> {
    const all = await this.history(page.name, urgency, (each) => each.id === base || this.isFirstAfter(each, base));
    const [start, end] = [page.revision, base].map((wanted) => all.findIndex(({ id }) => id === wanted)) as [
      number,
      number,
    ];
    if (start >= 0 && (end < 0 || start <= end)) return all.slice(start, end < 0 ? undefined : end);
    await this.listOne(page.name, urgency);
    throw new RedditError('conflict', 'the history is behind the page');
  }

  /** An earlier revision. It is kept, so that a long search which is interrupted goes on where it stopped. */
  async textAt(name: string, id: string, urgency: Urgency): Promise<string> {
    const key = `revision/${this.scope}/${id}`;
    const copy = [this.copies.get(name), this.copies.get(`${name} before`)].find(
      (page) => page?.revision === id && !page.unconfirmed,
    );
    const kept = copy?.text ?? (await this.cache.get<string>(key));
    const text = kept ?? (await this.wiki(urgency).read(name, id))?.text ?? '';
    if (kept === undefined) await this.cache.set(key, text);
    return text;
  }

  /** When the pages were last known to be current; 0 before the first is read. */
  async listedAt() {
    await this.ready();
    return this.listed.at;
  }

  private ready() {
    return this.once('listed', async () => {
      this.listed = (await this.cache.get<Listed>(`listed/${this.scope}`)) ?? this.listed;
    });
  }

  private keepListed() {
    return this.cache.set(`listed/${this.scope}`, this.listed);
  }

  private async kept(name: string): Promise<Page | undefined> {
    const load = async () => this.copies.get(name) ?? this.cache.get<Page>(`page/${this.scope}/${name}`);
    const stored = this.copies.get(name) ?? (await this.inTurn(`kept ${name}`, load));
    const page = this.copies.get(name) ?? stored;
    if (page) markUsed(this.copies.set(name, page));
    return page;
  }

  private keep(page: Page) {
    markUsed(this.copies.set(page.name, page));
    return this.cache.set(`page/${this.scope}/${page.name}`, page);
  }

  isCurrent({ name, revision, unconfirmed, storedAt }: Page) {
    if (unconfirmed) return isWithin(storedAt, LONGEST_LAG_MS);
    return this.listed.latest[name]?.id === revision && !this.listed.doubted.includes(name);
  }

  /** Has these pages asked about before they are next used. */
  doubt(names: string[]) {
    this.listed.doubted = [...new Set([...this.listed.doubted, ...names])];
  }

  private async learn(revisions: Revision[], isWhole = true) {
    const { listed } = this;
    const byPage = groupBy(revisions, ({ page }) => page);
    const others = listed.recent.filter(({ page }) => !byPage.has(page));
    listed.recent = isWhole ? revisions : [...revisions, ...others].slice(0, 100);
    for (const [name, list] of byPage) {
      const [known, { id, time }] = [listed.latest[name], list[0] as Revision];
      // A listing that lacks what we already know is behind it.
      if (!known || time > known.time || list.some((revision) => revision.id === known.id))
        listed.latest[name] = { id, time };
      listed.doubted = listed.doubted.filter((other) => other !== name);
      const copy = this.copies.get(name);
      const ours = copy?.unconfirmed && list.find(({ reason }) => reason.includes(copy.version));
      if (copy && ours)
        await this.keep(Object.assign(copy, { revision: ours.id, time: ours.time, unconfirmed: false }));
    }
  }

  private async listOne(name: string, urgency: Urgency) {
    const { items } = await this.wiki(urgency).revisions(name, REVISIONS_SEARCHED);
    await this.learn(items, false);
    if (this.lacksListing()) this.listed.at = Date.now();
    return items;
  }

  private async update(name: string, asked: Urgency): Promise<Page> {
    const copy = await this.kept(name);
    const { listed } = this;
    const isUnsure = () => listed.doubted.includes(name) || !listed.latest[name];
    // The last release kept a damaged page without its last good revision, so that is read again.
    const isUsable = copy && (copy.lastGood !== undefined || !holdsNotes(name) || !(open(copy) instanceof PageError));
    if (copy?.revision && isUsable && isUnsure()) await this.listOne(name, asked);
    if (copy && this.isCurrent(copy)) return this.keepListed().then(() => copy);
    // Fetching a change that is known of is not idle work.
    const urgency = copy && !isUnsure() && (asked === 'poll' || asked === 'chore') ? 'extra' : asked;
    const before = listed.latest[name];
    const found = await this.wiki(urgency).read(name, (!isUnsure() && before?.id) || undefined);
    const { text, revision, time } = found ?? { text: null, revision: '', time: 0 };
    const page: Page = { name, text, revision, time, version: revision, storedAt: Date.now() };
    await openAhead(page);
    page.lastGood = await lastGoodOf(page, copy, this.wiki(urgency), listed.recent);
    if (listed.latest[name] === before) listed.latest[name] = { id: revision, time };
    listed.doubted = listed.doubted.filter((other) => other !== name);
    listed.at ||= Date.now();
    if (this.copies.get(name)?.version !== copy?.version && this.copies.has(name)) return this.copies.get(name) as Page;
    // Its text alone, to compare with if one of our changes no longer holds.
    if (copy) this.copies.set(`${name} before`, { ...copy });
    const keeping = Promise.all([this.keep(page), this.keepListed()]);
    if (copy ? copy.version !== page.version : text !== null) this.onChange();
    await keeping;
    return page;
  }
}
