// Learns from the latest listing whether an entry's writes landed. Only the history can tell, whatever the reply said.
import { PageError } from '../../codec/json';
import { diffNotes, identityOf, type NoteChange } from '../../codec/note';
import { allNotes, type Notebook } from '../../codec/notebook';
import { indexNotes } from '../../codec/same';
import { asFoundOn, decode, holdsNotes } from '../../codec/wiki/layout';
import { hasEnded, type Progress } from '../../codec/wiki/progress';
import { type Revision, readReason } from '../../codec/wiki/reasons';
import { isWithin } from '../../reddit/budget';
import { RedditError } from '../../reddit/errors';
import type { Subreddit } from '../subreddit';
import { type Attempt, type Entry, ownerOf } from './entry';
import type { Outbox } from './outbox';

/** How long a request that got no answer may still take effect. */
const LATE_WRITE_MS = 45_000;

export function waitOutLateWrite(sentAt: number) {
  if (isWithin(sentAt, LATE_WRITE_MS))
    throw new RedditError('unavailable', 'an earlier try may yet arrive', sentAt + LATE_WRITE_MS);
}

/** What turned one text of a page into another. Nothing, if either cannot be read. */
export function changesBetween(
  page: string,
  before: string,
  after: string,
  { onlyAdditions = false } = {},
): NoteChange[] {
  const notebooks = [decode(page, before), decode(page, after)];
  if (notebooks.some((notebook) => notebook instanceof PageError)) return [];
  const [old = [], now = []] = notebooks.map((notebook) => asFoundOn(page, allNotes(notebook as Notebook)));
  const changes = diffNotes(old, now);
  if (onlyAdditions) {
    // A note whose link the tool has dropped looks new, but is not.
    const known = indexNotes(old);
    return changes.filter(({ kind, note }) => kind === 'add' && !known.sameAs(note).length);
  }
  const stamps = new Map(now.flatMap((note) => (note.archivedBy ? [[identityOf(note), note.archivedBy]] : [])));
  return changes.map((change) =>
    change.kind === 'move'
      ? { ...change, note: { ...change.note, archivedBy: stamps.get(identityOf(change.note)) } }
      : change,
  );
}

/**
 * Reddit can let two writes through on one base, and then the later one, ours, has dropped the `skipped` one's changes.
 * They are repeated. Another tool may have saved an old copy, so of its changes only the additions are.
 */
async function repair({ pages }: Subreddit, outbox: Outbox, entry: Entry, base: string, skipped: Revision) {
  const { page, id } = skipped;
  const [before, after] = [base && (await pages.textAt(page, base, 'save')), await pages.textAt(page, id, 'save')];
  const changes = changesBetween(page, before, after, { onlyAdditions: !readReason(skipped).token });
  if (changes.length) await outbox.add({ ...ownerOf(entry), id: `beside-${id}`, changes, kind: 'carried', page });
}

/** `earlier` are the page's revisions before ours, newest first. */
async function repairSkipped(
  subreddit: Subreddit,
  outbox: Outbox,
  entry: Entry,
  { base }: Attempt,
  earlier: Revision[],
) {
  const [parent] = earlier;
  if (parent && parent.id !== base) await repair(subreddit, outbox, entry, base, parent);
  // Our base may be the empty page that a Sidenote created just as somebody else was creating it with notes.
  const position = earlier.findIndex((revision) => revision.id === base && readReason(revision).base === '');
  const beforeCreation = position < 0 ? undefined : earlier[position + 1];
  if (beforeCreation) await repair(subreddit, outbox, entry, '', beforeCreation);
}

export function markLanded(entry: Entry, { results, token }: Attempt, time: number) {
  for (const [index, progress] of results) {
    if (hasEnded(entry.progress[index] as Progress)) continue;
    entry.progress[index] = progress.stage === 'begun' ? { ...progress, wroteAt: time } : progress;
  }
  const { tokens, firstAt } = entry.trail;
  entry.trail = { ...entry.trail, tokens: [...tokens, token], firstAt: firstAt || time, time };
  entry.failures = 0;
  entry.problem = undefined;
}

/** The history is never walked back. The changes are applied again instead, which alters nothing if they are there. */
function markInDoubt(entry: Entry, { results }: Attempt) {
  for (const [index] of results) {
    if (entry.progress[index]?.stage === 'waiting') entry.progress[index] = { stage: 'waiting', mayHaveLanded: true };
  }
}

/** Settles each attempt whose page has moved on. One whose page has not may still land, and stays. */
export async function learnWhatLanded(subreddit: Subreddit, outbox: Outbox, entry: Entry) {
  for (const attempt of entry.attempts) {
    const { revisions, latest, wholeSince } = await subreddit.pages.historyOf(attempt.page, 'save');
    const position = revisions.findIndex(({ reason }) => reason.includes(attempt.token));
    const ours = revisions[position];
    if (!ours && latest === attempt.base) continue;
    const sentAt = subreddit.now() - (Date.now() - attempt.at) / 1000;
    const reachesBack = revisions.some(({ id }) => id === attempt.base) || wholeSince < sentAt;
    if (ours && holdsNotes(attempt.page))
      await repairSkipped(subreddit, outbox, entry, attempt, revisions.slice(position + 1));
    if (ours) markLanded(entry, attempt, ours.time);
    else entry.trail.strays = [...(entry.trail.strays ?? []), attempt.token];
    if (!ours && !reachesBack) markInDoubt(entry, attempt);
    entry.attempts = entry.attempts.filter((other) => other !== attempt);
  }
}
