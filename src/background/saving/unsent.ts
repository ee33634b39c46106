// How the outbox's entries are shown. Pure.
import { decodeEntities } from '../../codec/entities';
import type { NoteChange } from '../../codec/note';
import { isNoteChange } from '../../codec/wiki/plan';
import type { Change, Outline, Unsent } from '../../messages';
import { isAlert, isPassing } from '../../problems';
import { type Entry, isNative, unfinished } from './entry';

const replacedBy = (change: Change) =>
  change.kind === 'edit' ? { text: change.note.text, type: change.note.type } : undefined;

/** What a button that makes this change again says. */
export function actionFor(change: NoteChange) {
  if (change.kind === 'move') return change.archived ? 'Archive again' : 'Unarchive again';
  return change.kind === 'remove' ? 'Delete again' : 'Put back';
}

/** What the button on an alert's line says. */
export function actionOn({ problem }: Entry, change: Change) {
  if (!isAlert(problem) || !isNoteChange(change)) return undefined;
  if (problem?.kind === 'gone') return 'Add as new note';
  return problem?.kind === 'missed' ? 'Do it anyway' : actionFor(change);
}

/** Each line of an alert can be answered by itself. */
const alertLine = (entry: Entry, index: number, change: Change) =>
  isAlert(entry.problem) ? { index, instead: replacedBy(change), action: actionOn(entry, change) } : {};

function pendingOf(entry: Entry): Outline['pending'] {
  const { id, problem } = entry;
  const isStuck = problem && !isPassing(problem);
  return unfinished(entry).flatMap(([index, change]) => {
    if (!isNoteChange(change)) return [];
    const { kind, note } = change;
    // A deletion or move that cannot land leaves its note in sight, with the reason.
    const stays = isStuck && (kind === 'remove' || kind === 'move');
    return {
      change: stays ? { kind: 'move', note, archived: Boolean(note.archived) } : change,
      mark: { waiting: { id, problem, ...alertLine(entry, index, change) } },
    };
  });
}

/** The changes to lay over the pages' notes. */
export function pendingIn(entries: Entry[]): Outline['pending'] {
  return entries.filter((entry) => !isNative(entry) && !entry.isCancelled).flatMap(pendingOf);
}

const VERBS: Record<Change['kind'], string> = {
  add: 'Add',
  edit: 'Edit',
  remove: 'Delete',
  move: 'Move',
  'native-add': 'Add to Reddit’s mod notes',
  'native-remove': 'Delete from Reddit’s mod notes',
  types: 'Change the note types',
  rules: 'Change the rules for notes',
  restore: 'Restore a damaged page',
};

/** Signed out, its owner can still copy what they wrote. Another account is shown no text. */
export const maySee = (entry: Entry, viewer: string | null) => viewer === null || viewer === entry.account;

function lineOf(entry: Entry, index: number, change: Change, viewer: string | null) {
  if (!('note' in change)) return { what: VERBS[change.kind], text: '' };
  const { user, text } = change.kind === 'edit' ? change.to : change.note;
  const isTyped = change.kind === 'add' || change.kind === 'edit' || change.kind === 'native-add';
  const verb = change.kind === 'native-add' && 'copy' in change && change.copy ? 'Copy to Reddit' : VERBS[change.kind];
  const line = { what: `${verb} · u/${user}:`, text: decodeEntities(text), ...alertLine(entry, index, change) };
  return viewer ? line : { ...line, text: isTyped ? line.text : '', instead: undefined };
}

export function describe(entry: Entry, viewer: string | null, maxLines: number): Unsent {
  const { id, account, problem, subreddit } = entry;
  const left = unfinished(entry);
  const lines = left.slice(0, maxLines).map(([index, change]) => lineOf(entry, index, change, viewer));
  const action = left[0] && actionOn(entry, left[0][1]);
  return {
    id,
    account,
    problem,
    action,
    isNative: isNative(entry),
    left: left.length,
    details: maySee(entry, viewer) ? { subreddit, lines } : null,
  };
}
