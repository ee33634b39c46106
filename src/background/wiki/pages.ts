// One account's copies of one wiki's pages. A copy is current because Reddit's latest listing says so.
import { PageError } from '../../codec/json';
import type { Notebook } from '../../codec/notebook';
import {
  holdsNotes,
  type Needs,
  open,
  openAhead,
  type Page,
  pagesFor,
  remember,
  type Snapshot,
} from '../../codec/wiki/layout';
import { newToken, type Revision, signed } from '../../codec/wiki/reasons';
import { isWithin, type Urgency } from '../../reddit/budget';
import { isRedditError, RedditError } from '../../reddit/errors';
import { type Content, conflictingPage, Wiki } from '../../reddit/wiki';
import type { Store } from '../storage';
import { createMemo, createQueue, sleep } from '../turns';
import { doubt, forgetLock, type Listed, learnAll, learnOne, neverListed, trust } from './listings';
import { Losses } from './losses';
import { markUsed } from './memory';

/** Reddit's reads lag its writes by about 200 ms. */
const FIRST_LOOK_MS = 300;
const LONGEST_LAG_MS = 4000;
const MISSING_RETRY_MS = 10 * 60_000;
const LISTING_LENGTH = 100;

/** Stands in for a wiki that cannot be asked, so that a lost page is compared with the kept copy alone. */
const WITHOUT_HISTORY = new Wiki({ call: async <T>() => ({ data: { children: [] } }) as T }, '');

export class Pages {
  listed = neverListed();
  readonly losses: Losses;
  /** When this worker last wrote any of them. */
  lastWriteAt = 0;
  /** Goes up whenever a copy changes, or is found to be current after all. */
  turnover = 0;
  private readonly copies: Snapshot = new Map();
  /** By page, a text that may spare a download: the one that we last wrote over, or that a conflict brought. */
  private readonly spares = new Map<string, Omit<Content, 'time'>>();
  private readonly inTurn = createQueue();
  private readonly once = createMemo();

  constructor(
    readonly wiki: (urgency: Urgency) => Wiki,
    private readonly cache: Store,
    private readonly scope: string,
    private readonly onChange: () => void,
    /** Reddit's time, in seconds. */
    private readonly now: () => number,
  ) {
    this.losses = new Losses(cache, scope);
  }

  /** The pages that `needs` names: current ones, or without an urgency the kept ones and no request. */
  async load(needs: Needs, urgency?: Urgency): Promise<Snapshot> {
    await this.ready();
    if (!urgency) return this.gather(needs, new Map(), (name) => this.kept(name));
    // The kept layout comes first, so that no request goes on a page that it rules out.
    const pages = await this.gather(needs, await this.load({ ...needs, level: 'live' }), (name) =>
      this.read(name, urgency),
    );
    if (needs.level === 'all' && !needs.users && !this.listed.isWhole) {
      this.listed.isWhole = true;
      await this.keepListed();
    }
    return pages;
  }

  async read(name: string, urgency: Urgency): Promise<Page> {
    const current = async () => {
      const copy = await this.kept(name);
      return copy && this.isCurrent(copy) ? copy : undefined;
    };
    return (await current()) ?? this.inTurn(name, async () => (await current()) ?? this.update(name, urgency));
  }

  isCurrent({ name, revision, unconfirmed, storedAt }: Page) {
    if (unconfirmed) return isWithin(storedAt, LONGEST_LAG_MS);
    return this.listed.latest[name]?.id === revision && !this.listed.doubted.includes(name);
  }

  /** The listed revisions that the kept copy lacks, newest first. Undefined where the listing cannot tell. */
  async unread(name: string): Promise<Revision[] | undefined> {
    await this.ready();
    const copy = await this.kept(name);
    if (copy && this.isCurrent(copy)) return [];
    if (!copy || copy.unconfirmed || this.listed.doubted.includes(name)) return undefined;
    const revisions = this.revisionsOf(name);
    const position = revisions.findIndex(({ id }) => id === copy.revision);
    if (position >= 0) return revisions.slice(0, position);
    // A page that is seldom edited can be older than the listing, though it was read since.
    const readAt = this.now() - (Date.now() - copy.storedAt) / 1000;
    return revisions.length && (this.listed.wholeSince ?? readAt) < readAt ? revisions : undefined;
  }

  /** Asks what has changed, in one request. Without the wiki's listing, the pages that `matter` are doubted instead. */
  async list(urgency: Urgency, matters: (page: string) => boolean = () => true) {
    await this.ready();
    const { listed } = this;
    const wasMissing = this.lacksListing();
    const listing = wasMissing ? null : await this.wiki(urgency).recentRevisions();
    if (listing) {
      learnAll(listed, listing, this.now());
      await this.confirmWrites();
    } else {
      if (!wasMissing) listed.missingAt = Date.now();
      this.doubt(Object.keys(listed.latest).filter((page) => !wasMissing || matters(page)));
    }
    await this.keepListed();
  }

  /** Reddit has no listing of the whole wiki, so each page is only as current as its own last look. */
  lacksListing() {
    return isWithin(this.listed.missingAt, MISSING_RETRY_MS);
  }

  /** Lists until our own writes show, or are overdue. The pauses double, so that is four times at most. */
  async confirm(matters: (page: string) => boolean) {
    const waiting = () => [...this.copies.values()].filter((page) => page.unconfirmed && this.isCurrent(page));
    for (let pause = FIRST_LOOK_MS; pause < LONGEST_LAG_MS; pause *= 2) {
      await sleep(pause);
      await this.list('save', matters);
      if (this.lacksListing()) for (const { name } of waiting()) await this.listOne(name, 'save');
      if (!waiting().length) return;
    }
  }

  /** What the latest listing has of a page. Every revision from `wholeSince` on is among them. */
  async historyOf(name: string, urgency: Urgency) {
    await this.ready();
    const { listed } = this;
    const isAskedAlone = listed.doubted.includes(name) || !listed.latest[name];
    if (isAskedAlone) await this.listOne(name, urgency);
    const revisions = this.revisionsOf(name);
    const ownReach = revisions.length < LISTING_LENGTH ? 0 : (revisions.at(-1)?.time ?? 0) + 1;
    const wholeSince = isAskedAlone || this.lacksListing() ? ownReach : (listed.wholeSince ?? this.now());
    return { revisions, latest: listed.latest[name]?.id ?? '', wholeSince };
  }

  /** Rejects with a conflict unless `base` is still the latest revision. */
  async write(base: Page, text: string, reason: string, token = newToken(base.revision), notebook?: Notebook) {
    const { name, revision, time } = base;
    try {
      await this.wiki('save').write(name, text, revision, signed(reason, token));
    } catch (error) {
      if (isRedditError(error, 'conflict')) this.learnConflict(name, conflictingPage(error), error.newer !== undefined);
      throw error;
    }
    const page: Page = { name, text, revision, time, version: token, unconfirmed: true, storedAt: Date.now() };
    if (notebook) remember(page, notebook);
    this.spares.set(name, { revision, text: base.text ?? '' });
    this.lastWriteAt = Date.now();
    this.hold(page);
    return page;
  }

  /** Makes sure that only moderators can read the page. Resolves to whether it had been open. */
  async lock({ name }: Page, isNew: boolean, urgency: Urgency) {
    try {
      const wasOpen = await this.wiki(urgency).lock(name, isNew);
      this.listed.lockedAt[name] = Date.now();
      await this.learnLock(name, true);
      return wasOpen;
    } catch (error) {
      if (!isRedditError(error, 'not-found')) throw error;
      // It has been removed, or has only just been created and does not show yet.
      this.learnConflict(name, undefined, false);
      throw new RedditError('conflict', 'the page is not there');
    }
  }

  /** Remembers whether a page was found to be moderator-only. */
  async learnLock(name: string, isLocked: boolean) {
    await this.ready();
    if (isLocked) this.listed.everLocked = [...new Set([...(this.listed.everLocked ?? []), name])];
    else forgetLock(this.listed, name);
    await this.keepListed();
  }

  /** Whether the page was moderator-only when that was last asked, however long ago. */
  async wasEverLocked(name: string) {
    await this.ready();
    return name in this.listed.lockedAt || this.listed.everLocked?.includes(name) === true;
  }

  /** Takes a text that Reddit served in some other way, such as in its own editor, as the current one. */
  accept(name: string, { text, revision }: Omit<Content, 'time'>) {
    return this.inTurn(name, async () => {
      await this.ready();
      const copy = await this.kept(name);
      const isKept = copy?.revision === revision && !copy.unconfirmed;
      const page: Page = isKept
        ? copy
        : { name, text, revision, time: copy?.time ?? 0, version: revision, storedAt: Date.now() };
      page.storedAt = Date.now();
      await openAhead(page);
      if (!isKept) page.lastGood = await this.losses.notice(page, copy, WITHOUT_HISTORY, []);
      this.listed.latest[name] = { id: revision, time: page.time };
      trust(this.listed, name);
      await Promise.all([this.keep(page), this.keepListed()]);
      if (!isKept) this.onChange();
      return page;
    });
  }

  /** Spares a request for a page that cannot exist yet. The listings will show it once it does. */
  async assumeAbsent(name: string) {
    if (this.listed.latest[name]) return;
    this.listed.latest[name] = { id: '', time: 0 };
    await this.keep({ name, text: null, revision: '', time: 0, version: '', storedAt: Date.now() });
  }

  /** The text of an earlier revision. */
  async textAt(name: string, id: string, urgency: Urgency): Promise<string> {
    const spare = this.spares.get(name);
    if (spare?.revision === id) return spare.text;
    return (await this.wiki(urgency).read(name, id))?.text ?? '';
  }

  /** When the pages were last known to be current; 0 before the first is read. */
  async listedAt() {
    await this.ready();
    return this.listed.at;
  }

  /** Has these pages asked about before they are next used. */
  doubt(names: string[]) {
    doubt(this.listed, names);
  }

  private ready() {
    return this.once('listed', async () => {
      this.listed = (await this.cache.get<Listed>(`listed/${this.scope}`)) ?? this.listed;
    });
  }

  private keepListed() {
    return this.cache.set(`listed/${this.scope}`, this.listed);
  }

  private revisionsOf(name: string) {
    return this.listed.recent.filter(({ page }) => page === name);
  }

  /** One page can show that another is needed, as the manifest does its shards. */
  private async gather(needs: Needs, pages: Snapshot, get: (name: string) => Promise<Page | undefined>) {
    const tried = new Set<string>();
    const next = () => pagesFor(pages, needs).find((name) => !tried.has(name));
    for (let name = next(); name; name = next()) {
      tried.add(name);
      const page = await get(name);
      if (!page) continue;
      await this.inTurn(`open ${name}`, () => openAhead(page));
      pages.set(name, page);
    }
    return pages;
  }

  private async kept(name: string): Promise<Page | undefined> {
    const load = async () => this.copies.get(name) ?? this.cache.get<Page>(`page/${this.scope}/${name}`);
    const stored = this.copies.get(name) ?? (await this.inTurn(`kept ${name}`, load));
    // A newer copy may have come while the cache was being read.
    const page = this.copies.get(name) ?? stored;
    if (page) markUsed(this.copies.set(name, page));
    return page;
  }

  private hold(page: Page) {
    markUsed(this.copies.set(page.name, page));
    this.turnover++;
  }

  private keep(page: Page) {
    this.hold(page);
    return this.cache.set(`page/${this.scope}/${page.name}`, page);
  }

  private learnConflict(name: string, newer: Omit<Content, 'time'> | undefined, stillExists: boolean) {
    if (newer) this.spares.set(name, newer);
    if (!stillExists) forgetLock(this.listed, name);
    this.doubt([name]);
  }

  /** Gives each page that we wrote the revision that the listing shows for it. */
  private async confirmWrites() {
    for (const copy of [...this.copies.values()].filter(({ unconfirmed }) => unconfirmed)) {
      const ours = this.revisionsOf(copy.name).find(({ reason }) => reason.includes(copy.version));
      if (ours) await this.keep(Object.assign(copy, { revision: ours.id, time: ours.time, unconfirmed: false }));
    }
  }

  private async listOne(name: string, urgency: Urgency) {
    const listing = await this.wiki(urgency).revisions(name, LISTING_LENGTH);
    learnOne(this.listed, name, listing);
    if (this.lacksListing()) Object.assign(this.listed, { at: Date.now(), time: this.now() });
    await this.confirmWrites();
  }

  private isUnsure(name: string) {
    return this.listed.doubted.includes(name) || !this.listed.latest[name];
  }

  /** Asks for the listed revision by its id where that is known, since a plain read can lag behind. */
  private async download(name: string, urgency: Urgency): Promise<Page> {
    const latest = this.isUnsure(name) ? undefined : this.listed.latest[name];
    const spare = this.spares.get(name);
    const isSpared = latest?.id && spare?.revision === latest.id;
    const found = isSpared
      ? { ...spare, time: latest.time }
      : await this.wiki(urgency).read(name, latest?.id || undefined);
    const { text, revision, time } = found ?? { text: null, revision: '', time: 0 };
    const page: Page = { name, text, revision, time, version: revision, storedAt: Date.now() };
    await openAhead(page);
    return page;
  }

  /** Whether a copy that is doubted turns out to be current, which a listing tells more cheaply than a download. */
  private async isStillCurrent(copy: Page, urgency: Urgency) {
    // The first release kept a damaged page without its last good revision, so that is read again.
    const isUsable = copy.lastGood !== undefined || !holdsNotes(copy.name) || !(open(copy) instanceof PageError);
    if (copy.revision && isUsable && this.isUnsure(copy.name)) await this.listOne(copy.name, urgency);
    return this.isCurrent(copy);
  }

  private async update(name: string, asked: Urgency): Promise<Page> {
    const { listed } = this;
    const copy = await this.kept(name);
    if (copy && (await this.isStillCurrent(copy, asked))) {
      this.turnover++;
      await this.keepListed();
      return copy;
    }
    // Fetching a change that is known of is not idle work.
    const urgency = copy && !this.isUnsure(name) && (asked === 'poll' || asked === 'chore') ? 'extra' : asked;
    const before = listed.latest[name];
    const page = await this.download(name, urgency);
    page.lastGood = await this.losses.notice(page, copy, this.wiki(urgency), listed.recent);
    if (listed.latest[name] === before) listed.latest[name] = { id: page.revision, time: page.time };
    if (page.text === null) forgetLock(listed, name);
    trust(listed, name);
    if (!listed.at) Object.assign(listed, { at: Date.now(), time: this.now() });
    // A slow read must not replace what we have written meanwhile.
    const held = this.copies.get(name);
    if (held && held.version !== copy?.version) return held;
    const keeping = Promise.all([this.keep(page), this.keepListed()]);
    if (copy ? copy.version !== page.version : page.text !== null) this.onChange();
    await keeping;
    return page;
  }
}
