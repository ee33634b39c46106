import { decodeEntities } from '../../codec/entities';
import type { Note, NoteChange } from '../../codec/note';
import { findType, type NoteType } from '../../codec/types';
import { shorten } from '../../ui/format';
import { TypeChip } from '../../ui/parts';

export const NoteWords = ({ note, types }: { note: Note; types: NoteType[] }) => (
  <>
    <TypeChip type={findType(types, note.type)} /> <bdi>{shorten(decodeEntities(note.text), 200)}</bdi>
  </>
);

export const ChangeLine = ({ change, types }: { change: NoteChange; types: NoteType[] }) => (
  <span>
    <b>u/{change.note.user}</b> <NoteWords note={change.note} types={types} />
    {change.kind === 'edit' && (
      <>
        {' → '}
        <NoteWords note={change.to} types={types} />
      </>
    )}
  </span>
);
