import { useState } from 'preact/hooks';
import { decodeEntities } from '../../../codec/entities';
import type { Note, NoteChange } from '../../../codec/note';
import type { NoteType } from '../../../codec/types';
import { type Problem, problemOf } from '../../../problems';
import { composeEdit } from '../../../ui/panel/compose';
import { NoteFields } from '../../../ui/panel/NoteFields';
import { Alert, Button } from '../../../ui/parts';
import { Modal } from '../Modal';

interface Props {
  note: Note;
  types: NoteType[];
  onSave(change: NoteChange): void;
  onClose(): void;
}

export function EditNote({ note, types, onSave, onClose }: Props) {
  const [fields, setFields] = useState({ text: decodeEntities(note.text), type: note.type });
  const [failure, setFailure] = useState<Problem>();
  function save() {
    try {
      onSave(composeEdit(note, fields.text, fields.type));
      onClose();
    } catch (error) {
      setFailure(problemOf(error));
    }
  }
  return (
    <Modal title={`Edit a note on u/${note.user}`} onClose={onClose}>
      <Alert>{failure?.message}</Alert>
      <div class="form">
        <NoteFields
          {...fields}
          types={types}
          onChange={(change) => setFields((old) => ({ ...old, ...change }))}
          onEnter={save}
        />
      </div>
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" onClick={save}>
          Save
        </Button>
      </div>
    </Modal>
  );
}
