import { useState } from 'preact/hooks';
import { decodeEntities } from '../codec/entities';
import { invert, keyOf, type NoteChange } from '../codec/note';
import type { ShownNote, View } from '../messages';
import type { PanelChange } from './compose';
import { isNative, plural } from './format';
import { NoteItem } from './NoteItem';
import { Button } from './parts';
import { UnsentActions } from './UnsentActions';

export interface Action {
  change: PanelChange;
  undo: PanelChange;
  done: string;
}

interface Props {
  notes: ShownNote[];
  view: View;
  onAction(action: Action): void;
  onEdit(note: ShownNote): void;
  onError(error: unknown): void;
}

const FIRST_SHOWN = 50;

const undoable = (change: NoteChange, done: string): Action => ({ change, undo: invert(change), done });

function deletion(note: ShownNote): Action {
  if (!note.nativeId) return undoable({ kind: 'remove', note }, 'Note deleted.');
  return {
    change: { kind: 'native-remove', note, id: note.nativeId },
    undo: { kind: 'native-add', note },
    done: 'Note deleted.',
  };
}

function move(note: ShownNote, { hidesArchived }: View): Action {
  const archived = hidesArchived ? 'Note archived.' : 'Note archived. Toolbox users will not see it.';
  return undoable({ kind: 'move', note, archived: !note.archived }, note.archived ? 'Note moved back.' : archived);
}

export function NoteList({ notes, view, onAction, onEdit, onError }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? notes : notes.filter((note) => !(view.hidesArchived && note.archived)).slice(0, FIRST_SHOWN);
  const rest = notes.length - shown.length;

  function actionsFor(note: ShownNote) {
    if (note.waiting?.problem)
      return <UnsentActions waiting={note.waiting} text={() => decodeEntities(note.text)} onError={onError} />;
    if (note.nativeId === '' || view.readableAt) return null;
    return (
      <>
        {!isNative(note) && (
          <>
            <Button kind="quiet" onClick={() => onEdit(note)}>
              Edit
            </Button>
            <Button kind="quiet" onClick={() => onAction(move(note, view))}>
              {note.archived ? 'Unarchive' : 'Archive'}
            </Button>
          </>
        )}
        <Button kind="quiet" onClick={() => onAction(deletion(note))}>
          Delete
        </Button>
      </>
    );
  }

  return (
    <>
      <ul class="notes" aria-label="History">
        {shown.map((note) => (
          <NoteItem key={`${note.nativeId}${keyOf(note)}`} note={note} types={view.types}>
            {actionsFor(note)}
          </NoteItem>
        ))}
      </ul>
      {!notes.length && !view.problem && <p class="hint empty">No notes yet.</p>}
      {rest > 0 && (
        <Button kind="quiet" onClick={() => setShowsAll(true)}>
          Show {plural(rest, shown.length < FIRST_SHOWN ? 'archived note' : 'older note')}
        </Button>
      )}
    </>
  );
}
