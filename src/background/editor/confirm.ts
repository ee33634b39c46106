// Learns from a page that Reddit served in its editor which waiting changes are on it. No history is at hand.
import { groupBy } from '../../codec/group';
import { identityOf, type Note, type NoteChange, originOf } from '../../codec/note';
import { copiesOf } from '../../codec/same';
import { layoutOf, notesOn, type Page, type Snapshot, USERNOTES } from '../../codec/wiki/layout';
import { type Item, isNoteChange, plan } from '../../codec/wiki/plan';
import { type Progress, resultOf } from '../../codec/wiki/progress';
import { endChanges } from '../saving/ending';
import { type Attempt, type Entry, unfinished } from '../saving/entry';
import { markLanded } from '../saving/landing';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';

const didOf = (progress: Progress) => (progress.stage === 'begun' ? progress.did : undefined);

/** Whether `usernotes` is as these changes to one note would leave it, when made one after another. */
function holdOn(pages: Snapshot, changes: NoteChange[]) {
  const wanted = new Map<string, { note: Note; isThere: boolean }>();
  for (const change of changes) {
    const result = resultOf(change);
    wanted.set(identityOf(change.note), { note: change.note, isThere: false });
    if (result && !result.archived) wanted.set(identityOf(result), { note: result, isThere: true });
  }
  return [...wanted.values()].every(({ note, isThere }) => {
    const copies = copiesOf(note, notesOn(pages, note.user)(USERNOTES) ?? []);
    return isThere ? copies.some(({ type }) => type === note.type) : !copies.length;
  });
}

/** The notes, by origin, that one write has left as it meant to. */
function landedIn(pages: Snapshot, parts: Attempt[]) {
  const changes = parts.flatMap(({ results }) => results.flatMap(([, progress]) => didOf(progress) ?? []));
  const byNote = [...groupBy(changes, ({ note }) => originOf(note))];
  return new Set(byNote.filter(([, own]) => holdOn(pages, own)).map(([origin]) => origin));
}

/** A write over an earlier revision has landed by now, or never will. One over this revision may yet be saved. */
async function settleAttempts(subreddit: Subreddit, outbox: Outbox, pages: Snapshot, entries: Entry[]) {
  const { revision } = pages.get(USERNOTES) as Page;
  const isOver = ({ page, base }: Attempt) => page === USERNOTES && base !== revision;
  const writes = groupBy(
    entries.flatMap(({ attempts }) => attempts.filter(isOver)),
    ({ token }) => token,
  );
  const landed = new Map([...writes].map(([token, parts]) => [token, landedIn(pages, parts)]));
  for (const entry of entries.filter(({ attempts }) => attempts.some(isOver))) {
    // Whatever is left of the entry is held up as before.
    const { problem } = entry;
    for (const attempt of entry.attempts.filter(isOver)) {
      const results = attempt.results.filter(([, progress]) => {
        const did = didOf(progress);
        return did && landed.get(attempt.token)?.has(originOf(did.note));
      });
      if (results.length) markLanded(entry, { ...attempt, results }, subreddit.now());
    }
    await outbox.save(entry, { problem, attempts: entry.attempts.filter((attempt) => !isOver(attempt)) });
  }
}

/** NXG takes a new note from the mirror into its shard by itself. */
function addedToMirror(entry: Entry): Item<Entry>[] {
  return unfinished(entry).flatMap(([index]) => {
    const progress = entry.progress[index] as Progress;
    const isOnMirror = progress.stage === 'begun' && progress.did?.kind === 'add' && progress.pages.includes(USERNOTES);
    return isOnMirror ? { entry, index, edits: [], progress: { stage: 'done', did: progress.did } } : [];
  });
}

/** The other pages are kept copies, so they can show neither that a note is nowhere nor that it is archived. */
function isCertain({ entry, index, progress }: Item<Entry>) {
  if (progress.stage === 'was-so') return entry.changes[index]?.kind !== 'move';
  return progress.stage !== 'missed';
}

/** Ends the changes that the served page holds. Resolves to how many those were. */
export async function confirmChanges(subreddit: Subreddit, outbox: Outbox, pages: Snapshot, waiting: Entry[]) {
  const entries = waiting.filter(({ changes }) => changes.every(isNoteChange));
  await settleAttempts(subreddit, outbox, pages, entries);
  const { ended } = plan(pages, entries, { by: subreddit.account, at: subreddit.now() });
  const mirrored = layoutOf(pages).hasMirror ? entries.flatMap(addedToMirror) : [];
  const ending = [...ended.filter(isCertain), ...mirrored].filter(({ entry }) => !entry.attempts.length);
  const changed = [...new Set(ending.map(({ entry }) => entry))];
  const countLeft = () => changed.filter(({ isCancelled }) => !isCancelled).flatMap(unfinished).length;
  const before = countLeft();
  // Without the team's settings, no archiving by its rules is begun. That could not be sent.
  await endChanges(subreddit, outbox, new Map([[USERNOTES, pages.get(USERNOTES) as Page]]), changed, ending);
  for (const entry of changed) await outbox.save(entry);
  return before - countLeft();
}
