import { decodeEntities } from '../codec/entities';
import type { Change } from '../messages';
import { type Entry, unsettled } from './saving/outbox';

const VERBS: Record<Change['kind'], string> = {
  add: 'Add',
  edit: 'Edit',
  remove: 'Delete',
  move: 'Move',
  'native-add': 'Add to Reddit’s mod notes',
  'native-remove': 'Delete from Reddit’s mod notes',
  types: 'Change the note types',
  restore: 'Restore a damaged page',
};

function lineFor(change: Change, isSignedIn: boolean) {
  if (!('note' in change)) return { what: VERBS[change.kind], text: '' };
  const { user, text } = change.kind === 'edit' ? change.to : change.note;
  const isTyped = change.kind === 'add' || change.kind === 'edit' || change.kind === 'native-add';
  return { what: `${VERBS[change.kind]} · u/${user}:`, text: isSignedIn || isTyped ? decodeEntities(text) : '' };
}

/** Signed out, its owner can still copy what they wrote. Another account is shown no text. */
export const maySee = (entry: Entry, viewer: string | null) => viewer === null || viewer === entry.account;

export function describe(entry: Entry, viewer: string | null, maxLines: number) {
  const { id, account, problem } = entry;
  const left = unsettled(entry);
  const details = maySee(entry, viewer)
    ? { subreddit: entry.subreddit, lines: left.slice(0, maxLines).map((change) => lineFor(change, viewer !== null)) }
    : null;
  return { id, account, problem, left: left.length, details };
}
