import type { Note, NoteChange } from '../../../codec/note';
import { indexNotes } from '../../../codec/same';
import { isArchive } from '../../../codec/wiki/layout';
import { readReason } from '../../../codec/wiki/reasons';
import type { Revision } from '../../../messages';

/**
 * On one page, a note that was moved looks added or deleted. The revision's reason tells them apart, except for a
 * prune, which may do either: there a note that is now archived was moved.
 */
export function withMoves(changes: NoteChange[], page: string, revision: Revision, current: Note[]): NoteChange[] {
  const { verb } = readReason(revision);
  if (verb !== 'move' && verb !== 'prune') return changes;
  const archive = indexNotes(verb === 'prune' ? current.filter(({ archived }) => archived) : []);
  return changes.map((change) => {
    const { kind, note } = change;
    const isMove = verb === 'move' || (kind === 'remove' && archive.sameAs(note).length > 0);
    if (!isMove || (kind !== 'add' && kind !== 'remove')) return change;
    const archived = (kind === 'add') === isArchive(page);
    return { kind: 'move', note: { ...note, archived: !archived }, archived };
  });
}
