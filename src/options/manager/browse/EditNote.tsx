import { useState } from 'preact/hooks';
import { decodeEntities } from '../../../codec/entities';
import type { Note } from '../../../codec/note';
import { editOf, faultInEdit } from '../../../codec/requirements';
import { problem } from '../../../problems';
import { NoteFields } from '../../../ui/panel/NoteFields';
import { Alert, Button } from '../../../ui/parts';
import type { Collection } from '../collection';
import { Modal } from '../Modal';

interface Props {
  note: Note;
  team: Pick<Collection, 'types' | 'rules'>;
  onSave(edited: Note): void;
  onClose(): void;
}

export function EditNote({ note, team: { types, rules }, onSave, onClose }: Props) {
  const [fields, setFields] = useState({ text: decodeEntities(note.text), type: note.type });
  const [fault, setFault] = useState<string>();
  function save() {
    const edit = editOf(note, fields.text, fields.type);
    if (edit.to.text === note.text && edit.to.type === note.type) return onClose();
    const found = faultInEdit(edit, rules);
    if (found) return setFault(found);
    onSave(edit.to);
    onClose();
  }
  return (
    <Modal title={`Edit a note on u/${note.user}`} onClose={onClose}>
      <div class="form">
        <NoteFields
          {...fields}
          types={types}
          onChange={(change) => setFields((old) => ({ ...old, ...change }))}
          onEnter={save}
        />
      </div>
      <Alert>{fault && problem('invalid', fault).message}</Alert>
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" onClick={save}>
          Save
        </Button>
      </div>
    </Modal>
  );
}
