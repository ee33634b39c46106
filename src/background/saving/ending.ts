// Ends changes. An entry with none left gets its receipt, and an alert for each that did not find its note.
import { typesIn } from '../../codec/config';
import { groupBy } from '../../codec/group';
import type { Note, NoteChange } from '../../codec/note';
import { allNotes } from '../../codec/notebook';
import { isExpired } from '../../codec/rules';
import { indexNotes, isSameNote, mayBeOneNote, type NoteIndex } from '../../codec/same';
import {
  configIn,
  isPutAway,
  layoutOf,
  notesOn,
  readable,
  type Snapshot,
  teamNotes,
  USERNOTES,
} from '../../codec/wiki/layout';
import { type Item, isNoteChange } from '../../codec/wiki/plan';
import { problem } from '../../problems';
import type { Subreddit } from '../subreddit';
import { type Entry, ownerOf, unfinished } from './entry';
import { waitOutLateWrite } from './landing';
import type { Outbox } from './outbox';

/** Past this many notes of one user, second and moderator, none is taken for another's new wording. */
const MOST_RELATIVES = 20;

interface Offer {
  kind: 'gone' | 'missed';
  change: NoteChange;
}

/** The note in other words than the change knew, if the team has it so. */
function rewordingOf({ note }: NoteChange, notes: NoteIndex, twins: string[] = []) {
  const relatives = notes.withOrigin(note);
  if (relatives.length > MOST_RELATIVES) return undefined;
  const isTwin = (other: Note) => twins.some((text) => isSameNote({ ...other, text }, other));
  return relatives.find((other) => mayBeOneNote(other, note) && !isTwin(other));
}

/** What the moderator can do instead of a change that missed its note. */
function offerFor(change: NoteChange, reworded: Note | undefined, { account, now }: Subreddit): Offer | undefined {
  if (change.kind === 'edit') {
    // As a new note of our own, so that the words are never taken for those of the old note's author.
    const note = { ...change.to, moderator: account, time: now() };
    return {
      kind: 'gone',
      change: { kind: 'add', note: isPutAway(note) ? note : { ...note, archived: false, archivedBy: undefined } },
    };
  }
  if (!reworded || change.kind === 'add') return undefined;
  const isThereAlready = change.kind === 'move' && (change.archived ? isPutAway(reworded) : !reworded.archived);
  return isThereAlready ? undefined : { kind: 'missed', change: { ...change, note: reworded } };
}

/** Gives each change that missed its note an offer, or else a receipt, whose check tells if the note is not as asked. */
function accountForMissed(entry: Entry, snapshot: Snapshot, subreddit: Subreddit): Offer[] {
  if (entry.isCancelled || entry.kind === 'carried' || entry.kind === 'by-rule') return [];
  const layout = layoutOf(snapshot);
  const byUser = new Map<string, NoteIndex>();
  const offers: Offer[] = [];
  for (const [index, change] of entry.changes.entries()) {
    if (entry.progress[index]?.stage !== 'missed' || !isNoteChange(change)) continue;
    const user = change.note.user.toLowerCase();
    const notes = byUser.get(user) ?? indexNotes(teamNotes(layout, user, notesOn(snapshot, user)));
    byUser.set(user, notes);
    const reworded = rewordingOf(change, notes, entry.twins);
    const offer = offerFor(change, reworded, subreddit);
    if (offer) offers.push(offer);
    else entry.progress[index] = { stage: 'missed', did: { ...change, note: reworded ?? change.note } };
  }
  return offers;
}

/** As in NXG, any save archives the notes that their type's rule has ended. */
async function archiveExpired(subreddit: Subreddit, outbox: Outbox, snapshot: Snapshot, saved: Entry) {
  const types = typesIn(configIn(snapshot));
  if (!types.some((type) => type.autoArchiveDays !== undefined)) return;
  if (outbox.of(subreddit.scope).some(({ kind }) => kind === 'by-rule')) return;
  const { hasMirror, homes } = layoutOf(snapshot);
  const archivedBy = { by: '[auto]', at: subreddit.now() };
  const changes = (hasMirror ? [USERNOTES] : homes)
    .flatMap((name) => readable(snapshot.get(name)) ?? [])
    .flatMap(allNotes)
    .filter((note) => !note.archived && isExpired(note, types, archivedBy.at))
    .map((note): NoteChange => ({ kind: 'move', note: { ...note, archivedBy }, archived: true }));
  if (changes.length) await outbox.add({ ...ownerOf(saved), id: crypto.randomUUID(), changes, kind: 'by-rule' });
}

async function endEntry(subreddit: Subreddit, outbox: Outbox, snapshot: Snapshot, entry: Entry) {
  if (entry.trail.tokens.length) await archiveExpired(subreddit, outbox, snapshot, entry);
  else entry.trail = { ...entry.trail, firstAt: subreddit.now(), time: subreddit.now() };
  const offers = accountForMissed(entry, snapshot, subreddit);
  // Otherwise a worker that died here would try again what it has already offered an alternative to.
  if (offers.length) await outbox.save(entry);
  for (const [kind, group] of groupBy(offers, (offer) => offer.kind)) {
    const changes = group.map(({ change }) => change);
    await outbox.add({ ...ownerOf(entry), id: `${kind}-${entry.order}`, changes, problem: problem(kind) });
  }
  await outbox.finish(entry);
}

export async function endChanges(
  subreddit: Subreddit,
  outbox: Outbox,
  snapshot: Snapshot,
  entries: Entry[],
  ended: Item<Entry>[],
) {
  for (const entry of new Set(ended.map((item) => item.entry))) {
    for (const { at } of entry.attempts) waitOutLateWrite(at);
  }
  for (const { entry, index, progress } of ended) entry.progress[index] = progress;
  for (const entry of entries) {
    if (outbox.entries.includes(entry) && !unfinished(entry).length) await endEntry(subreddit, outbox, snapshot, entry);
  }
}
