// One round of saving: read the pages, learn which earlier writes landed, send at most one edit.
import type { NoteChange } from '../../codec/note';
import type { WikiChange } from '../../messages';
import { problem } from '../../problems';
import { isRedditError, RedditError } from '../../reddit/errors';
import { explain } from '../failure';
import { REST_MAX_AGE_MS, type Subreddit } from '../subreddit';
import { isShard, USERNOTES } from '../wiki/names';
import type { Page } from '../wiki/pages';
import { newToken, summarise } from '../wiki/reasons';
import { allPages, CACHED, holds, loadShelf, type Shelf } from '../wiki/shelf';
import { gather, type Item } from './batch';
import { type Attempt, type Entry, isSettled, unsettled } from './outbox';
import { createBlank, ensurePrivate } from './prepare';
import { byteLength, type Rendered, render, roomOn } from './render';
import { finishSplits, split } from './split';
import { watchSaved } from './vanished';

/** The layout and live pages as they are now, and any other page that these entries concern. */
async function loadFor({ pages }: Subreddit, entries: Entry[]): Promise<Shelf> {
  const now = Date.now();
  const shelf = await loadShelf(pages, { layout: now, notes: now, rest: now - REST_MAX_AGE_MS });
  const changes = entries.flatMap(unsettled);
  const notes = changes.flatMap((change) => ('note' in change ? [change.note] : []));
  const concerned = shelf.archives.filter((page) => notes.some((note) => holds(page, note)));
  if (changes.some(({ kind }) => kind === 'move') || notes.some((note) => note.archived)) {
    concerned.push(...shelf.archives.slice(-1), shelf.nextArchive);
  }
  if (changes.some(({ kind }) => kind === 'types')) concerned.push(shelf.layout.types.page);
  if (changes.some(({ kind }) => kind === 'restore')) concerned.push(...shelf.archives);
  if (!concerned.length) return shelf;
  await Promise.all(concerned.map(({ name }) => pages.read(name, now)));
  return loadShelf(pages, CACHED);
}

/** Looks only as far as the revision in hand: a write that lands later makes ours conflict. */
async function reasonsUpTo({ pages }: Subreddit, page: Page, base: string): Promise<string> {
  const revisions = await pages.wiki.revisionsSince(page.name, base);
  const position = revisions.findIndex(({ id }) => id === page.revision);
  if (position < 0) throw new RedditError('conflict', 'the history is behind the page');
  return revisions
    .slice(position)
    .map(({ reason }) => reason)
    .join('\n');
}

async function settleAttempts(subreddit: Subreddit, shelf: Shelf, entries: Entry[]) {
  const histories = new Map<string, string>();
  async function hasLanded({ base, token }: Attempt, page: Page) {
    if (page.version === token) return true;
    const reasons = histories.get(page.name + base) ?? (await reasonsUpTo(subreddit, page, base));
    histories.set(page.name + base, reasons);
    return reasons.includes(token);
  }
  for (const entry of entries) {
    for (const attempt of entry.attempts) {
      const page = [...allPages(shelf), shelf.layout.types.page].find(({ name }) => name === attempt.page);
      if (page?.revision === attempt.base) continue;
      // A write to a page that has since left the layout does not count: it is made again where the notes are now.
      if (page && (await hasLanded(attempt, page))) {
        const landed = attempt.results.filter(([index]) => !isSettled(entry.progress[index]));
        const finished = landed.flatMap(([index, next]) => (next === 'done' ? (entry.changes[index] ?? []) : []));
        await watchSaved(subreddit, entry, attempt, finished as WikiChange[]);
        for (const [index, next] of landed) entry.progress[index] = next;
        Object.assign(entry, { failures: 0, problem: undefined });
      }
      entry.attempts = entry.attempts.filter((other) => other !== attempt);
    }
  }
}

/** Drops finished entries. An edit that found no note stays, as an offer to save its text anew. */
async function closeFinished({ outbox }: Subreddit, entries: Entry[]) {
  for (const entry of entries.filter(({ progress }) => progress.every(isSettled))) {
    const changes = entry.changes.flatMap((change, i): NoteChange[] =>
      change.kind === 'edit' && entry.progress[i] === 'missed' ? [{ kind: 'add', note: change.to }] : [],
    );
    if (!changes.length) await outbox.remove(entry);
    else
      await outbox.save(entry, {
        changes,
        progress: changes.map(() => 'todo'),
        attempts: [],
        problem: problem('gone'),
        dueAt: null,
      });
  }
}

/** The longest run of items, from the first, that the page has room for. */
async function fit(
  subreddit: Subreddit,
  shelf: Shelf,
  page: Page,
  items: Item[],
): Promise<(Rendered & { items: Item[] }) | null> {
  const rendered = await render(
    subreddit,
    shelf,
    page,
    items.map(({ change }) => change),
  );
  const [size, used, room] = [byteLength(rendered.text), byteLength(page.text), roomOn(page)];
  if (size <= room) return { ...rendered, items };
  // On the live page an entry goes whole or waits. Other pages take what fits, and the rest goes to the next.
  const count =
    page.name === USERNOTES
      ? items.findIndex(({ entry }) => entry === items.at(-1)?.entry)
      : Math.floor((0.9 * items.length * (room - used)) / (size - used));
  const isDueToSplit = isShard(page.name) && used > room / 2;
  return count > 0 && !isDueToSplit ? fit(subreddit, shelf, page, items.slice(0, count)) : null;
}

async function send(subreddit: Subreddit, page: Page, text: string, items: Item[]) {
  const { outbox } = subreddit;
  await ensurePrivate(subreddit, page);
  const token = newToken();
  const entries = [...new Set(items.map(({ entry }) => entry))];
  if (!entries.every((entry) => outbox.entries.includes(entry))) return;
  for (const entry of entries) {
    const results = items
      .filter((item) => item.entry === entry)
      .map(({ index, next }): Attempt['results'][0] => [index, next]);
    await outbox.save(entry, {
      attempts: [...entry.attempts, { page: page.name, base: page.revision, token, results }],
    });
  }
  try {
    await subreddit.pages.write(
      page,
      text,
      summarise(items.flatMap(({ entry, index }) => entry.changes[index] as WikiChange)),
      token,
    );
  } catch (error) {
    if (!isRedditError(error, 'too-large')) throw error;
    const growing = items.find(({ change }) => change.kind !== 'remove') ?? (items[0] as Item);
    return outbox.postpone(growing.entry, problem('full'));
  }
  if (text.length < (page.text?.length ?? 0)) outbox.hurry(({ kind }) => kind === 'full');
}

export async function saveRound(subreddit: Subreddit, entries: [Entry, ...Entry[]]) {
  const { outbox } = subreddit;
  const shelf = await loadFor(subreddit, entries);
  await finishSplits(subreddit, shelf, entries[0]);
  await settleAttempts(subreddit, shelf, entries);
  const { page, items, blocked } = await gather(shelf, entries, subreddit.pages.wiki);
  for (const [entry, error] of blocked) await outbox.postpone(entry, explain(error));
  await closeFinished(subreddit, entries);
  if (!page || !items[0]) return;

  const { manifest } = shelf.layout;
  const fitted = await fit(subreddit, shelf, page, items);
  if (!fitted) {
    return manifest && isShard(page.name)
      ? split(subreddit, manifest, page)
      : outbox.postpone(items[0].entry, problem('full'));
  }
  const results = fitted.items.map(
    (item): Item => (fitted.missed.has(item.change) ? { ...item, next: 'missed' } : item),
  );
  if (fitted.text === null) {
    for (const { entry, index, next } of results) entry.progress[index] = next;
    return closeFinished(subreddit, entries);
  }
  if (manifest && !manifest.text) {
    // A first manifest may only list a shard that exists.
    const shard = shelf.live[0] as Page;
    await createBlank(subreddit, shard.text === null ? shard : manifest);
    if (shard.text !== null) await subreddit.pages.wiki.lock(manifest.name);
  } else if (page.text === null) await createBlank(subreddit, page);
  else await send(subreddit, page, fitted.text, results);
}
