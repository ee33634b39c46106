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

function lineFor(change: Change) {
  if (!('note' in change)) return { what: VERBS[change.kind], text: '' };
  const { user, text } = change.kind === 'edit' ? change.to : change.note;
  return { what: `${VERBS[change.kind]} · u/${user}:`, text: decodeEntities(text) };
}

/** Signing out reveals nothing that its owner did not type here; another account is shown no text. */
export const maySee = (entry: Entry, viewer: string | null) => viewer === null || viewer === entry.account;

export function describe(entry: Entry, viewer: string | null, maxLines: number) {
  const { id, account, problem } = entry;
  const left = unsettled(entry);
  const details = maySee(entry, viewer)
    ? { subreddit: entry.subreddit, lines: left.slice(0, maxLines).map(lineFor) }
    : null;
  return { id, account, problem, left: left.length, details };
}
