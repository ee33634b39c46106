import { useState } from 'preact/hooks';
import { decodeEntities } from '../../codec/entities';
import { keyOf } from '../../codec/note';
import type { Action, Input, ShownNote, View } from '../../messages';
import { isNative, plural } from '../format';
import { Button } from '../parts';
import { Byline, NoteItem } from './NoteItem';
import { UnsentActions } from './UnsentActions';

interface Props {
  notes: ShownNote[];
  actions: Action[];
  view: View;
  /** `done` says what has happened. */
  onChange(change: Input<'change'>['change'], done: string): void;
  onEdit(note: ShownNote): void;
  onError(error: unknown): void;
}

const FIRST_SHOWN = 50;

const standsAlone = ({ kind }: Action) => kind === 'ban' || kind === 'mute';

/** Newest first, with the removals and approvals that follow each other in one list. */
function inRuns(entries: (ShownNote | Action)[]) {
  const rows: (ShownNote | Action[])[] = [];
  for (const entry of entries.sort((a, b) => (b.time ?? 0) - (a.time ?? 0))) {
    const last = rows.at(-1);
    if (!('kind' in entry)) rows.push(entry);
    else if (Array.isArray(last) && ![...last, entry].some(standsAlone)) last.push(entry);
    else rows.push([entry]);
  }
  return rows;
}

function Run({ run }: { run: Action[] }) {
  const lines = run.map((action) => (
    <div key={action.id} class="meta">
      <b class={action.kind}>{action.title}</b>
      <bdi>{action.text}</bdi>
      <Byline {...action} />
    </div>
  ));
  const kinds = [...new Set(run.map(({ kind }) => kind))];
  return (
    <li class="note action">
      {run[1] ? (
        <details>
          <summary>
            {kinds.map((kind) => plural(run.filter((each) => each.kind === kind).length, kind)).join(', ')}
          </summary>
          {lines}
        </details>
      ) : (
        lines
      )}
    </li>
  );
}

/** Usernotes, Reddit's own notes, and what moderators did. */
export function Timeline({ notes, actions, view, onChange, onEdit, onError }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const [showsApprovals, setShowsApprovals] = useState(false);
  const first = notes.filter((note) => !(view.hidesArchived && note.archived)).slice(0, FIRST_SHOWN);
  // A note that needs an answer is never folded away.
  const shown = showsAll ? notes : notes.filter((note) => note.waiting?.problem || first.includes(note));
  const shownActions = actions.filter(({ kind }) => showsApprovals || kind !== 'approval');

  const button = (text: string, onClick: () => void) => (
    <Button kind="quiet" onClick={onClick}>
      {text}
    </Button>
  );
  const more = (count: number, noun: string, show: (shows: boolean) => void) =>
    count > 0 && button(`Show ${plural(count, noun)}`, () => show(true));

  function buttonsFor(note: ShownNote) {
    const { waiting, nativeId: id, archived } = note;
    if (waiting?.problem)
      return <UnsentActions waiting={waiting} text={() => decodeEntities(note.text)} onError={onError} />;
    if (id === '' || view.readableAt) return null;
    const moved = archived
      ? 'Note moved back.'
      : `Note archived.${view.hidesArchived ? '' : ' Toolbox users will not see it.'}`;
    return (
      <>
        {!isNative(note) && [
          button('Edit', () => onEdit(note)),
          button(archived ? 'Unarchive' : 'Archive', () =>
            onChange({ kind: 'move', note, archived: !archived }, moved),
          ),
        ]}
        {button('Delete', () =>
          onChange(id ? { kind: 'native-remove', note, id } : { kind: 'remove', note }, 'Note deleted.'),
        )}
      </>
    );
  }

  return (
    <>
      <ul class="notes" aria-label="History">
        {inRuns([...shown, ...shownActions]).map((row) =>
          Array.isArray(row) ? (
            <Run key={row[0]?.id} run={row} />
          ) : (
            <NoteItem key={`${row.nativeId}${keyOf(row)}`} note={row} types={view.types}>
              {buttonsFor(row)}
            </NoteItem>
          ),
        )}
      </ul>
      {more(notes.length - shown.length, first.length < FIRST_SHOWN ? 'archived note' : 'older note', setShowsAll)}
      {more(actions.length - shownActions.length, 'approval', setShowsApprovals)}
    </>
  );
}
