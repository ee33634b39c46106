import { fail, type Problem } from '../problems';
import { Wiki } from '../reddit/wiki';
import type { Account } from './account';
import { createQueue, createSharing } from './async';
import { explain } from './failure';
import { NativeNotes } from './native';
import type { Outbox } from './saving/outbox';
import { findVanished } from './saving/vanished';
import type { Store } from './store';
import { Pages } from './wiki/pages';
import { CACHED, loadShelf, type Shelf } from './wiki/shelf';

/** Tabs ask every 30 seconds, so a teammate's note shows within a minute. */
export const NOTES_MAX_AGE_MS = 25_000;
export const REST_MAX_AGE_MS = 10 * 60_000;

/** One moderated subreddit, as one account sees it. */
export class Subreddit {
  readonly scope: string;
  readonly pages: Pages;
  readonly disk: Store;
  readonly outbox: Outbox;
  readonly inTurn = createQueue();
  readonly native = new NativeNotes(this);
  mayUseWiki = true;
  /** Why the pages could not be read, the last time that was tried. */
  problem?: Problem;
  private readonly shared = createSharing<void>();
  private knownWasPublic?: boolean;
  private retryAt = 0;
  private searchedForVanished = '';

  constructor(
    readonly account: Account,
    readonly name: string,
  ) {
    const { cache, disk, outbox } = account.services;
    this.scope = `${account.name}/${name.toLowerCase()}`;
    this.disk = disk;
    this.outbox = outbox;
    this.pages = new Pages(new Wiki(() => account.session, name), cache, this.scope, () => this.announce());
  }

  unsent() {
    return this.outbox.of(this.account.name, this.name);
  }

  /** From the cache, with whatever that lacks downloaded. */
  shelf(): Promise<Shelf> {
    if (!this.mayUseWiki) fail('no-permission');
    return loadShelf(this.pages, CACHED);
  }

  /** Never rejects: a failure becomes `problem`, and the cached notes stay. */
  async refresh(maxAge: number, restMaxAge = REST_MAX_AGE_MS): Promise<void> {
    if (!this.mayUseWiki || (maxAge && Date.now() < this.retryAt)) return;
    return this.shared(`${maxAge}/${restMaxAge}`, async () => {
      const now = Date.now();
      const before = this.problem;
      try {
        const rest = now - restMaxAge;
        const shelf = await loadShelf(this.pages, { layout: rest, notes: now - maxAge, rest });
        this.problem = undefined;
        await this.shared('vanished', () => this.searchForVanished(shelf));
      } catch (error) {
        this.problem = explain(error);
        this.retryAt = this.problem.retryAt ?? now + NOTES_MAX_AGE_MS;
      }
      if (before?.kind !== this.problem?.kind) this.announce();
    });
  }

  async wasPublic() {
    this.knownWasPublic ??= (await this.disk.get(`was-public/${this.scope}`)) !== undefined;
    return this.knownWasPublic;
  }

  async setWasPublic(wasPublic: boolean) {
    const key = `was-public/${this.scope}`;
    await (wasPublic ? this.disk.set(key, { version: 1 }) : this.disk.delete(key));
    this.knownWasPublic = wasPublic;
    this.announce();
  }

  private announce() {
    this.account.services.onChange(this.name);
  }

  private async searchForVanished(shelf: Shelf) {
    const versions = shelf.live.map(({ version }) => version).join();
    const isSaving = this.unsent().some(({ problem }) => !problem);
    if (isSaving || versions === this.searchedForVanished) return;
    if (await findVanished(this, shelf)) this.searchedForVanished = versions;
  }
}
