import { PageError } from '../../codec/json';
import { keyOf, type Note } from '../../codec/note';
import type { Revision, Wiki } from '../../reddit/wiki';
import { createMemo } from '../async';
import type { Subreddit } from '../subreddit';
import { changesIn } from '../wiki/history';
import { mayAlter } from '../wiki/reasons';
import { allPages, type Shelf } from '../wiki/shelf';

/** A moment in a wiki's history: each page's revision, by its name. */
export type Seen = Record<string, string>;

/** The keys of the notes that one revision took off its page, and put on it. */
type Effect = { dropped: Set<string>; added: Set<string> };

async function findEffect(wiki: Wiki, page: string, id: string, before: string): Promise<Effect> {
  const changes = await changesIn(wiki, page, id, before ? [before] : []).catch((error) => {
    if (error instanceof PageError) return [];
    throw error;
  });
  const effect: Effect = { dropped: new Set(), added: new Set() };
  for (const change of changes) {
    if (change.kind !== 'move') effect[change.kind === 'add' ? 'added' : 'dropped'].add(keyOf(change.note));
    if (change.kind === 'edit') effect.added.add(keyOf(change.to));
  }
  return effect;
}

/** Tells from the pages' history what became of a note. It serves one round of saving. */
export class Witness {
  readonly now: Seen;
  private readonly histories = createMemo<Revision[]>();
  private readonly effects = createMemo<Effect>();

  constructor(
    private readonly subreddit: Subreddit,
    shelf: Shelf,
  ) {
    this.now = Object.fromEntries(allPages(shelf).map(({ name, revision }) => [name, revision]));
  }

  /** Newest first. */
  revisionsSince(page: string, since: string) {
    return this.histories(`${page} ${since}`, () => this.subreddit.pages.wiki.revisionsSince(page, since));
  }

  /** Whether the note has been deleted or edited on purpose, and that has not been undone. */
  async sawReplaced(note: Note, seen: Seen): Promise<boolean> {
    const key = keyOf(note);
    let wasDropped = false;
    for (const [page, revision] of Object.entries(this.now)) {
      const since = seen[page] ?? '';
      const revisions = revision === since ? [] : await this.revisionsSince(page, since);
      for (const [i, { id, reason }] of revisions.entries()) {
        if (!mayAlter(reason, note.user)) continue;
        const { dropped, added } = await this.effectOf(page, id, revisions[i + 1]?.id ?? since);
        if (added.has(key)) return false;
        wasDropped ||= dropped.has(key);
      }
    }
    return wasDropped;
  }

  /** Kept in the cache, so that a long search which is interrupted goes on where it stopped. */
  private effectOf(page: string, id: string, before: string) {
    const { account, scope, pages } = this.subreddit;
    const key = `effect/${scope}/${id}`;
    return this.effects(id, async () => {
      const kept = await account.services.cache.get<Effect>(key);
      if (kept) return kept;
      const effect = await findEffect(pages.wiki, page, id, before);
      await account.services.cache.set(key, effect);
      return effect;
    });
  }
}
