// How the outbox's entries are shown. Pure.
import { decodeEntities } from '../../codec/entities';
import type { NoteChange } from '../../codec/note';
import type { Change, Outline, Unsent } from '../../messages';
import { isOffer, isPassing } from '../../problems';
import { type Entry, isNative, unfinished } from './outbox';

const replacedBy = (change: Change) =>
  change.kind === 'edit' ? { text: change.note.text, type: change.note.type } : undefined;

export function pendingIn(entries: Entry[]): Outline['pending'] {
  return entries.flatMap((entry) => {
    const { id, problem } = entry;
    const isStuck = problem && !isPassing(problem);
    return unfinished(entry).flatMap(([index, change]) => {
      if (!('note' in change) || isNative(entry) || entry.isCancelled) return [];
      const { kind, note } = change as NoteChange;
      // A deletion or move that cannot land leaves its note in sight, with the reason.
      const stays = isStuck && (kind === 'remove' || kind === 'move');
      const waiting = { id, problem, ...(isOffer(problem) && { index, instead: replacedBy(change) }) };
      return {
        change: stays ? { kind: 'move', note, archived: Boolean(note.archived) } : (change as NoteChange),
        mark: { waiting },
      };
    });
  });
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

export function describe(entry: Entry, viewer: string | null, maxLines: number): Unsent {
  const { id, account, problem, subreddit } = entry;
  const left = unfinished(entry);
  const lines = left.slice(0, maxLines).map(([index, change]) => {
    if (!('note' in change)) return { what: VERBS[change.kind], text: '' };
    const { user, text } = change.kind === 'edit' ? change.to : change.note;
    const isTyped = change.kind === 'add' || change.kind === 'edit' || change.kind === 'native-add';
    return {
      what: `${VERBS[change.kind]} · u/${user}:`,
      text: viewer || isTyped ? decodeEntities(text) : '',
      ...(isOffer(problem) && { index, instead: viewer ? replacedBy(change) : undefined }),
    };
  });
  return { id, account, problem, left: left.length, details: maySee(entry, viewer) ? { subreddit, lines } : null };
}
