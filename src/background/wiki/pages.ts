import type { Revision, Wiki } from '../../reddit/wiki';
import { createQueue, createSharing, sleep } from '../async';
import type { Store } from '../store';
import { newToken, signed } from './reasons';

export interface Page {
  name: string;
  /** Null when the page has not been created. */
  text: string | null;
  /** '' when the page has not been created. Until `unconfirmed` is cleared, the one we wrote over. */
  revision: string;
  /** Differs whenever the text does: a revision id, or the token of our own write. */
  version: string;
  /** We wrote this text, and have not yet seen its revision. */
  unconfirmed?: boolean;
  storedAt: number;
  /** When somebody else's change was last downloaded. */
  downloadedAt: number;
}

/** How long after a write Reddit may still answer with the page as it was. */
const STALE_WINDOW_MS = 3000;
/**
 * Of other subreddits than the one in use. A decoded page takes about seven times its text, and
 * lives as long as the text is in memory.
 */
const MEMORY_CHARACTERS = 5_000_000;

/** Least recently used first. */
const inMemory = new Set<Map<string, Page>>();

function markUsed(pages: Map<string, Page>) {
  inMemory.delete(pages);
  let total = 0;
  for (const other of [...inMemory].reverse()) {
    for (const { text } of other.values()) total += text?.length ?? 0;
    if (total <= MEMORY_CHARACTERS) continue;
    other.clear();
    inMemory.delete(other);
  }
  inMemory.add(pages);
}

/** One account's copies of one wiki's pages. A page is downloaded only when its revision is new. */
export class Pages {
  private readonly copies = new Map<string, Page>();
  private readonly checkedAt = new Map<string, number>();
  private readonly inTurn = createQueue();
  private readonly shared = createSharing<Page | undefined>();

  constructor(
    readonly wiki: Wiki,
    private readonly cache: Store,
    private readonly scope: string,
    private readonly onChange: () => void,
  ) {}

  /** The page as it was at `since` or later. With 0, any copy will do. */
  async read(name: string, since: number): Promise<Page> {
    const ifFresh = (page?: Page) => ((this.checkedAt.get(name) ?? 0) >= since ? page : undefined);
    return (
      ifFresh(await this.copyOf(name)) ??
      this.inTurn(name, async () => {
        const copy = await this.copyOf(name);
        return ifFresh(copy) ?? this.check(name, copy);
      })
    );
  }

  /** Rejects with a conflict unless `base` is still the latest revision. */
  write(base: Page, text: string, reason: string, token = newToken()): Promise<void> {
    const { name, revision, downloadedAt } = base;
    return this.inTurn(name, async () => {
      try {
        await this.wiki.write(name, text, revision, signed(reason, token));
      } finally {
        await this.markChecked(name, 0);
      }
      await this.keep({ name, text, revision, version: token, unconfirmed: true, storedAt: Date.now(), downloadedAt });
    });
  }

  private async copyOf(name: string): Promise<Page | undefined> {
    const page =
      this.copies.get(name) ??
      (await this.shared(name, async () => {
        const [stored, checkedAt] = await Promise.all([
          this.cache.get<Page>(`page/${this.scope}/${name}`),
          this.cache.get<number>(`checked/${this.scope}/${name}`),
        ]);
        if (!this.checkedAt.has(name)) this.checkedAt.set(name, checkedAt ?? 0);
        return this.copies.get(name) ?? stored;
      }));
    if (page) this.remember(page);
    return page;
  }

  private remember(page: Page) {
    markUsed(this.copies.set(page.name, page));
  }

  private async keep(page: Page) {
    this.remember(page);
    await this.cache.set(`page/${this.scope}/${page.name}`, page);
  }

  private markChecked(name: string, at: number) {
    this.checkedAt.set(name, at);
    return this.cache.set(`checked/${this.scope}/${name}`, at);
  }

  private async check(name: string, copy?: Page): Promise<Page> {
    const startedAt = Date.now();
    const page = copy && copy.text !== null ? await this.update(copy) : await this.download(name);
    await this.markChecked(name, startedAt);
    if (copy && copy.version !== page.version) this.onChange();
    return page;
  }

  private async update(copy: Page): Promise<Page> {
    const isCopy = ({ id, reason }: Revision) =>
      copy.unconfirmed ? reason.includes(copy.version) : id === copy.revision;
    for (let pause = 100; ; pause *= 2) {
      const mayBeStale = Math.abs(Date.now() - copy.storedAt) < STALE_WINDOW_MS;
      const { items } = await this.wiki.revisions(copy.name, mayBeStale ? 25 : 1);
      const [latest] = items;
      if (latest && isCopy(latest)) {
        if (copy.unconfirmed) await this.keep(Object.assign(copy, { revision: latest.id, unconfirmed: false }));
        return copy;
      }
      // A history that lacks what we already hold is behind it, and must not replace it.
      if (!mayBeStale || items.some(isCopy)) return this.download(copy.name, latest?.id);
      await sleep(pause);
    }
  }

  private async download(name: string, id?: string): Promise<Page> {
    const { text, revision } = (await this.wiki.read(name, id)) ?? { text: null, revision: '' };
    const now = Date.now();
    const page = { name, text, revision, version: revision, storedAt: now, downloadedAt: text === null ? 0 : now };
    await this.keep(page);
    return page;
  }
}
