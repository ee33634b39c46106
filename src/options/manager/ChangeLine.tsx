import { decodeEntities } from '../../codec/entities';
import type { NoteChange } from '../../codec/note';
import { findType, type NoteType } from '../../codec/types';
import { shorten } from '../../ui/format';
import { TypeChip } from '../../ui/parts';

export function ChangeLine({ change, types }: { change: NoteChange; types: NoteType[] }) {
  const notes = change.kind === 'edit' ? [change.note, change.to] : [change.note];
  return (
    <span>
      <b>u/{change.note.user}</b>
      {notes.map((note, i) => (
        <span key={note}>
          {i ? ' → ' : ' '}
          <TypeChip type={findType(types, note.type)} /> <bdi>{shorten(decodeEntities(note.text), 200)}</bdi>
        </span>
      ))}
    </span>
  );
}
