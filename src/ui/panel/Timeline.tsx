import { useState } from 'preact/hooks';
import { isPinned } from '../../codec/pins';
import type { Action } from '../../messages';
import { plural } from '../format';
import { Quiet } from '../parts';
import { NoteButtons, type RowActions } from './NoteButtons';
import { Byline, NoteItem } from './NoteItem';
import { type Deed, type Row, rowKey } from './useDeeds';
import { useStillOrder } from './useStill';

interface Props extends RowActions {
  notes: Row[];
  actions: Action[];
  deeds: Map<string, Deed>;
  isHeld: boolean;
  onUndo(deed: Deed): void;
  onUser(user: string): void;
}

const FIRST_SHOWN = 50;

const standsAlone = ({ kind }: Action) => kind === 'ban' || kind === 'mute';
const leads = (entry: Row | Action) => Number(!('kind' in entry) && isPinned(entry));
const keyOfRow = (row: Row | Action[]) => (Array.isArray(row) ? `${row[0]?.id}` : rowKey(row));

/** Pinned notes, then the newest first, with the removals and approvals that follow each other in one list. */
function inRuns(entries: (Row | Action)[]) {
  const rows: (Row | Action[])[] = [];
  for (const entry of entries.sort((a, b) => leads(b) - leads(a) || (b.time ?? 0) - (a.time ?? 0))) {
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
export function Timeline(props: Props) {
  const { notes, actions, view, deeds, isHeld, onUndo, onUser, onUnfold } = props;
  const [showsAll, setShowsAll] = useState(false);
  const [showsApprovals, setShowsApprovals] = useState(false);
  const first = notes.filter((note) => !(view.hidesArchived && note.archived)).slice(0, FIRST_SHOWN);
  const staysInSight = (note: Row) =>
    note.waiting?.problem || isPinned(note) || (deeds.size && deeds.has(rowKey(note)));
  const shown = showsAll ? notes : notes.filter((note) => first.includes(note) || staysInSight(note));
  const keys = new Set(shown.map(rowKey));
  const gone = [...deeds].flatMap(([key, deed]) => (deed.removes && !keys.has(key) ? deed.note : []));
  const shownActions = actions.filter(({ kind }) => showsApprovals || kind !== 'approval');
  const rows = useStillOrder(inRuns([...shown, ...gone, ...shownActions]), keyOfRow, isHeld);

  function noteRow(note: Row) {
    const deed = deeds.get(rowKey(note));
    const isStruck = gone.includes(note) || (deed?.removes && deed.isOnItsWay);
    return (
      <NoteItem key={rowKey(note)} types={view.types} {...{ note, isStruck, onUser }}>
        {deed?.undo && <Quiet onClick={() => onUndo(deed)}>Undo</Quiet>}
        <NoteButtons {...props} note={note} />
      </NoteItem>
    );
  }

  function more(count: number, noun: string, show: (shows: boolean) => void) {
    if (!count) return null;
    const unfold = () => {
      show(true);
      onUnfold();
    };
    return <Quiet onClick={unfold}>Show {plural(count, noun)}</Quiet>;
  }

  return (
    <>
      <ul class="notes" aria-label="History">
        {rows.map((row) => (Array.isArray(row) ? <Run key={keyOfRow(row)} run={row} /> : noteRow(row)))}
      </ul>
      {more(notes.length - shown.length, first.length < FIRST_SHOWN ? 'archived note' : 'older note', setShowsAll)}
      {more(actions.length - shownActions.length, 'approval', setShowsApprovals)}
    </>
  );
}
