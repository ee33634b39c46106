// One round of saving: read the pages, learn which earlier writes landed, send at most one edit.
import type { NoteChange } from '../../codec/note';
import type { WikiChange } from '../../messages';
import { problem } from '../../problems';
import { isRedditError } from '../../reddit/errors';
import { explain } from '../failure';
import type { Subreddit } from '../subreddit';
import { isShard, USERNOTES } from '../wiki/names';
import type { Page } from '../wiki/pages';
import { newToken, summarise } from '../wiki/reasons';
import type { Shelf } from '../wiki/shelf';
import { settleAttempts, waitOutLateWrite } from './attempts';
import { gather, type Item } from './batch';
import { type Attempt, type Entry, isSettled } from './outbox';
import { createBlank, createFirstShard, ensurePrivate } from './prepare';
import { loadFor, mayHaveMissedMove } from './reading';
import { byteLength, type Rendered, render, roomOn } from './render';
import { finishSplits, split } from './split';
import { Witness } from './witness';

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
      attempts: [...entry.attempts, { page: page.name, base: page.revision, token, at: Date.now(), results }],
    });
  }
  try {
    await subreddit.pages.write(
      page,
      text,
      summarise(
        items.map(({ entry, index, change, isTransfer }) =>
          isTransfer ? (entry.changes[index] as WikiChange) : change,
        ),
      ),
      token,
    );
  } catch (error) {
    if (!isRedditError(error, 'too-large')) throw error;
    const growing = items.find(({ change }) => change.kind !== 'remove') ?? (items[0] as Item);
    return outbox.postpone(growing.entry, problem('full'));
  }
  if (text.length < (page.text?.length ?? 0)) outbox.hurry(({ kind }) => kind === 'full');
  if (items[0]?.change.kind === 'restore') outbox.hurry(({ kind }) => kind === 'damaged');
}

export async function saveRound(subreddit: Subreddit, entries: [Entry, ...Entry[]]) {
  const { outbox } = subreddit;
  const shelf = await loadFor(subreddit, entries);
  subreddit.problem = undefined;
  await finishSplits(subreddit, shelf, entries[0]);
  const witness = new Witness(subreddit, shelf);
  await settleAttempts(subreddit, shelf, entries, witness);
  if (await mayHaveMissedMove(subreddit, shelf, entries)) return;
  const { page, items, blocked } = await gather(shelf, entries, witness);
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
    // Changes that cancel out cannot be dropped while a write of one of them may yet land.
    for (const { at } of results.flatMap(({ entry }) => entry.attempts)) waitOutLateWrite(at);
    for (const { entry, index, next } of results) entry.progress[index] = next;
    return closeFinished(subreddit, entries);
  }
  if (manifest && !manifest.text) await createFirstShard(subreddit, manifest, shelf.live[0] as Page);
  else if (page.text === null) await createBlank(subreddit, page);
  else await send(subreddit, page, fitted.text, results);
}
