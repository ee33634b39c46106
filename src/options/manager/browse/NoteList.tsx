import { useState } from 'preact/hooks';
import type { Note } from '../../../codec/note';
import { withoutPin, withPin } from '../../../codec/pins';
import { focusRow, type Held, holding, inPlace } from '../../inPlace';
import { archiving } from '../archiving';
import type { Collection } from '../collection';
import type { Job } from '../jobs/job';
import { planFor } from '../plan';
import type { Plans } from '../usePlans';
import { EditNote } from './EditNote';
import { NoteRow, type RowAction } from './NoteRow';
import { archivePlan, deletePlan, hasExpired, unarchivePlan } from './plans';
import { idOf, type Row, toRow } from './search';
import type { Selection } from './useSelection';
import { useSteadyOrder } from './useSteadyOrder';

interface Props {
  /** Names the search and the page. Rows keep their places only while it stays the same. */
  view: string;
  /** One page of what was found. */
  shown: Row[];
  all: Row[];
  collections: Collection[];
  isAll: boolean;
  selection: Selection;
  plans: Plans;
  onSearch(text: string): void;
}

interface Acted extends Held<Row> {
  /** The notes when it was acted on. While they are the same, the worker has not yet told of the change. */
  before: Row[];
  deletion?: Job;
}

/** The row as it is now, though the filter may have stopped finding it. */
const currentOf = ({ id, item }: Acted, all: Row[]) =>
  all.find((row) => row.note.time === item.note.time && idOf(row) === id);

const titleOf = (verb: string, { note }: Row) => `${verb} a note on u/${note.user}`;

export function NoteList({ view, shown, all, collections, isAll, selection, plans, onSearch }: Props) {
  const [kept, keep] = useState({ view, acted: [] as Acted[] });
  if (kept.view !== view && kept.acted.length) keep({ view, acted: [] });
  const acted = kept.view === view ? kept.acted : [];
  const setActed = (rows: Acted[]) => keep({ view, acted: rows });
  const [editing, setEditing] = useState<Row>();
  const held = acted.flatMap((each) => {
    const current = currentOf(each, all);
    const isUntold = each.before === all && !each.deletion?.stopped;
    const isGone = Boolean(each.deletion) && (isUntold || !current);
    return current || isUntold || isGone ? { ...each, item: current ?? each.item, isGone } : [];
  });
  const steady = useSteadyOrder(shown, view);
  const collectionOf = (row: Row) => collections.find(({ subreddit }) => subreddit === row.subreddit);

  function hold(row: Row, position: number, deletion?: Job) {
    focusRow();
    setActed(holding(acted, { id: idOf(row), item: row, position, before: all, deletion }));
  }

  function edit(verb: string, row: Row, to: Note) {
    plans.run(planFor(row.subreddit, titleOf(verb, row), [{ kind: 'edit', note: row.note, to }]));
    selection.follow(row, toRow(row.subreddit, to, collectionOf(row)?.types ?? []));
    setActed(acted.filter(({ id }) => id !== idOf(row)));
  }

  function move(row: Row, position: number) {
    if (row.note.archived && hasExpired(row)) return plans.propose(unarchivePlan(titleOf('Unarchive', row), [row]));
    const archive = planFor(row.subreddit, titleOf('Archive', row), [archiving(row.note)]);
    plans.run(row.note.archived ? unarchivePlan(titleOf('Unarchive', row), [row]) : archive);
    hold(row, position);
  }

  function undo(deletion?: Job) {
    focusRow();
    if (deletion) plans.undo(deletion);
  }

  function actionsOf(row: Row, position: number, deletion?: Job): Record<RowAction, () => void> {
    const { note, subreddit, user, isPinned } = row;
    const sameUser = () => all.filter((other) => other.subreddit === subreddit && other.user === user);
    const everyNote = `every note on u/${note.user} in r/${subreddit}`;
    const repinned = { ...note, text: isPinned ? withoutPin(note.text) : withPin(note.text) };
    return {
      tick: () => selection.toggle(row),
      edit: () => setEditing(row),
      move: () => move(row, position),
      delete: () => hold(row, position, plans.run(deletePlan(titleOf('Delete', row), [row]))),
      undo: () => undo(deletion),
      pin: () => edit(isPinned ? 'Unpin' : 'Pin', row, repinned),
      'show-user': () => onSearch(`u/${note.user}`),
      'archive-user': () => plans.propose(archivePlan(`Archive ${everyNote}`, sameUser(), collections)),
      'delete-user': () => plans.propose(deletePlan(`Delete ${everyNote}`, sameUser())),
    };
  }

  const team = editing && collectionOf(editing);
  return (
    <>
      <ul ref={steady.list} class="rows" aria-label="Notes found">
        {inPlace(steady.rows, held, idOf).map((row, position) => {
          const own = held.find(({ item }) => item === row);
          return (
            <NoteRow
              key={position}
              row={row}
              showsSubreddit={isAll}
              isSelected={selection.has(row)}
              isGone={own?.isGone ?? false}
              onAction={(action) => actionsOf(row, position, own?.deletion)[action]()}
            />
          );
        })}
      </ul>
      {editing && team && (
        <EditNote
          note={editing.note}
          team={team}
          onSave={(to) => edit('Edit', editing, to)}
          onClose={() => setEditing(undefined)}
        />
      )}
    </>
  );
}
