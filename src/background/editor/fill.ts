// Applies to the editor's page the waiting changes that need no other page.
import { groupBy } from '../../codec/group';
import { PageError } from '../../codec/json';
import { originOf } from '../../codec/note';
import { layoutOf, open, type Page, type Snapshot, USERNOTES } from '../../codec/wiki/layout';
import { type Item, isNoteChange, type PlannedWrite, plan } from '../../codec/wiki/plan';
import type { Progress } from '../../codec/wiki/progress';
import { newToken, signed } from '../../codec/wiki/reasons';
import { notesWrite } from '../../codec/wiki/texts';
import type { Change } from '../../messages';
import { fail } from '../../problems';
import { type Entry, unfinished } from '../saving/entry';
import type { Outbox } from '../saving/outbox';
import { authorIn } from '../saving/send';
import type { Subreddit } from '../subreddit';
import { refuseToFill } from './refusals';

/** Each plan but the last rules out the changes of one other page. */
const MOST_PLANS = 10;

/** An entry in which what cannot be filled in counts as ended. */
type Fillable = Entry & { real: Entry };

/** Rejects with the cause unless notes may be written to this page. */
export async function insistFillable(subreddit: Subreddit, pages: Snapshot) {
  const page = pages.get(USERNOTES) as Page;
  const { manifest, hasMirror, error } = layoutOf(pages);
  if (manifest && !hasMirror) refuseToFill('mirror off');
  if (!page.revision) refuseToFill('missing');
  const notebook = error ?? open(page);
  if (notebook instanceof PageError) throw notebook;
  if (!(await subreddit.pages.wasEverLocked(USERNOTES))) refuseToFill('maybe public');
}

function needsOnePage(change: Change, progress: Progress | undefined, hasMirror: boolean) {
  if (!isNoteChange(change) || progress?.stage !== 'waiting' || change.note.archived) return false;
  return hasMirror ? change.kind === 'add' : change.kind !== 'move';
}

/** A change that is left out also holds back the later ones to its note. */
function fillableIn(entries: Entry[], hasMirror: boolean, ruledOut: Set<Change>): Fillable[] {
  const heldBack = new Set<string>();
  return entries.map((entry) => {
    const progress = entry.changes.map((): Progress => ({ stage: 'cancelled' }));
    for (const [index, change] of unfinished(entry)) {
      const origin = 'note' in change ? originOf(change.note) : '';
      const isFit = needsOnePage(change, entry.progress[index], hasMirror) && !ruledOut.has(change);
      if (isFit && !heldBack.has(origin)) progress[index] = { stage: 'waiting' };
      else heldBack.add(origin);
    }
    return { ...entry, progress, real: entry };
  });
}

function planFill(subreddit: Subreddit, pages: Snapshot, entries: Entry[]): PlannedWrite<Fillable> | undefined {
  const ruledOut = new Set<Change>();
  for (let plans = 0; plans < MOST_PLANS; plans++) {
    const { write } = plan(pages, fillableIn(entries, layoutOf(pages).hasMirror, ruledOut), authorIn(subreddit));
    if (!write || (write.page.name === USERNOTES && !write.manner.isMove)) return write;
    // Their notes have been archived since they were asked for.
    for (const { entry, index } of write.items) ruledOut.add(entry.changes[index] as Change);
  }
  return undefined;
}

export const countFillable = (subreddit: Subreddit, pages: Snapshot, entries: Entry[]) =>
  planFill(subreddit, pages, entries)?.items.length ?? 0;

/** As before any write, the attempt goes on disk first. The moderator may save at any moment after this. */
async function recordAttempt(outbox: Outbox, base: string, token: string, items: Item<Fillable>[]) {
  for (const [entry, own] of groupBy(items, (item) => item.entry.real)) {
    const results = own.map(({ index, progress }): [number, Progress] => [index, progress]);
    const others = entry.attempts.filter((attempt) => attempt.page !== USERNOTES || attempt.base !== base);
    await outbox.save(entry, { attempts: [...others, { page: USERNOTES, base, token, at: Date.now(), results }] });
  }
}

/** Always starts from the served page, so filling in twice adds nothing twice. Undefined where nothing can go in. */
export async function fill(subreddit: Subreddit, outbox: Outbox, pages: Snapshot, entries: Entry[]) {
  const planned = planFill(subreddit, pages, entries);
  if (!planned) return undefined;
  const { page, text, reason, items } = (await notesWrite(pages, planned, authorIn(subreddit))) ?? fail('full');
  const notes = items.flatMap(({ edits }) => edits.map(({ note }) => note));
  const token = newToken(page.revision, notes);
  await recordAttempt(outbox, page.revision, token, items);
  return { text, reason: signed(reason, token), count: items.length };
}
