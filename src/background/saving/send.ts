// Sends a write: the page is made sure to be moderator-only, the attempt goes on disk, and only then does the text go.
import { groupBy } from '../../codec/group';
import type { Author } from '../../codec/notebook';
import { isArchive, layoutOf, NXG_MANIFEST, type Page, type Snapshot } from '../../codec/wiki/layout';
import { type Item, plan } from '../../codec/wiki/plan';
import type { Progress } from '../../codec/wiki/progress';
import { newToken, RESTORE } from '../../codec/wiki/reasons';
import { notesWrite, type Write } from '../../codec/wiki/texts';
import { problem } from '../../problems';
import type { Urgency } from '../../reddit/budget';
import { isRedditError, RedditError } from '../../reddit/errors';
import { createBlank, ensurePrivate, ensurePrivateLately, type Subreddit } from '../subreddit';
import type { Entry } from './entry';
import type { Outbox } from './outbox';

export const authorIn = ({ account, now, name }: Subreddit): Author => ({ by: account, at: now(), subreddit: name });

/** Creates, empty, the page that a write needs, if that is missing. Resolves to whether anything was. */
export async function createMissing(subreddit: Subreddit, snapshot: Snapshot, { page, reason }: Write<Entry>) {
  const { manifest, homes } = layoutOf(snapshot);
  const manifestPage = snapshot.get(NXG_MANIFEST);
  // A team that began with NXG has no manifest before its first note. A restore brings its own.
  const lacksManifest = manifest && manifestPage && !manifestPage.text && reason !== RESTORE;
  if (!lacksManifest) {
    if (page.text === null) await createBlank(subreddit, page);
    return page.text === null;
  }
  // A manifest may only list a shard that exists, so the shard comes first.
  const shard = await subreddit.pages.read(homes[0] as string, 'save');
  await createBlank(subreddit, shard.text === null ? shard : manifestPage);
  if (shard.text !== null) await ensurePrivate(subreddit, await subreddit.pages.read(NXG_MANIFEST, 'save'));
  return true;
}

/** The entry to blame for a page that has grown too large. */
function lastToGrow(items: Item<Entry>[]) {
  const growing = items.findLast(({ edits }) => edits.some(({ kind }) => kind !== 'remove'));
  return (growing ?? (items[0] as Item<Entry>)).entry;
}

/** Resolves to the page as written, or to undefined if the write was not sent or was too large. */
export async function send(subreddit: Subreddit, outbox: Outbox, write: Write<Entry>, urgency: Urgency) {
  const { page, text, reason, items, notebook } = write;
  const byEntry = groupBy(items, ({ entry }) => entry);
  await ensurePrivateLately(subreddit, page, urgency);
  const token = newToken(
    page.revision,
    items.flatMap(({ edits }) => edits.map(({ note }) => note)),
  );
  for (const [entry, own] of byEntry) {
    const results = own.map(({ index, progress }): [number, Progress] => [index, progress]);
    const attempt = { page: page.name, base: page.revision, token, at: Date.now(), results };
    await outbox.save(entry, { attempts: [...entry.attempts, attempt] });
  }
  function forgetAttempt() {
    for (const entry of byEntry.keys()) entry.attempts = entry.attempts.filter((attempt) => attempt.token !== token);
    return undefined;
  }
  const wasDiscardedMeanwhile = ({ entry, progress }: Item<Entry>) =>
    !outbox.entries.includes(entry) || (entry.isCancelled && progress.stage === 'begun' && progress.pages.length === 1);
  if (items.some(wasDiscardedMeanwhile)) return forgetAttempt();

  try {
    const written = await subreddit.pages.write(page, text, reason, token, notebook);
    if (text.length < (page.text?.length ?? 0)) outbox.hurry(({ kind }) => kind === 'full');
    if (reason === RESTORE) outbox.hurry(({ kind }) => kind === 'damaged');
    return written;
  } catch (error) {
    // Only where no clear answer came can the write have landed.
    if (error instanceof RedditError && error.kind !== 'unavailable') forgetAttempt();
    if (!isRedditError(error, 'too-large')) throw error;
    await outbox.postpone(lastToGrow(items), problem('full'));
    return undefined;
  }
}

interface Sending {
  snapshot: Snapshot;
  entries: Entry[];
  hasListed: boolean;
  urgency: Urgency;
}

/** In NXG's layout the mirror and the shards are written back to back, each once, and one listing confirms them all. */
export async function sendFollowing(
  subreddit: Subreddit,
  outbox: Outbox,
  sending: Sending,
  first: Write<Entry>,
  firstPage: Page,
) {
  const snapshot = new Map(sending.snapshot);
  // The entries as they will be if every write so far has landed.
  const assumed = sending.entries.map((entry) => ({ ...entry, progress: [...entry.progress], real: entry }));
  const assumedOf = new Map(assumed.map((entry) => [entry.real, entry]));
  const used = new Set<string>();
  let [write, written]: [Write<Entry>, Page | undefined] = [first, firstPage];
  while (written && !isArchive(written.name)) {
    snapshot.set(written.name, written);
    used.add(written.name);
    for (const { entry, index, progress } of write.items) assumedOf.get(entry)?.progress.splice(index, 1, progress);

    const planned = plan(snapshot, assumed, authorIn(subreddit)).write;
    if (!planned || used.has(planned.page.name) || planned.page.text === null) return;
    if (planned.restsOnOtherPage && !sending.hasListed) return;
    const items = planned.items.map((item) => ({ ...item, entry: item.entry.real }));
    const next = await notesWrite(snapshot, { ...planned, items }, authorIn(subreddit));
    if (!next || next.text === next.page.text) return;
    write = next;
    written = await send(subreddit, outbox, next, sending.urgency);
  }
}
