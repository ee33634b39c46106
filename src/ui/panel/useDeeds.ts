// What the moderator has done to notes since the panel opened, and how each is taken back.
import { useState } from 'preact/hooks';
import type { WithCopies } from '../../codec/copies';
import { keyOf } from '../../codec/note';
import type { ShownNote } from '../../messages';
import { useKeyed } from '../useTask';

export type Row = WithCopies<ShownNote>;

export const rowKey = (note: ShownNote) => `${note.nativeId}${keyOf(note)}`;

/** A status line, which follows the stored change `id`. Without one, there is nothing left to wait for. */
export interface Report {
  id?: string;
  /** Such as 'The deletion'. */
  what: string;
  /** Such as 'Note deleted.' */
  done: string;
  /** Holds however the change fares. */
  remark?: string;
  /** The note is gone from the list, so no row can say why the change is stuck. */
  removes?: boolean;
}

export interface Deed extends Report {
  /** As it is afterwards. */
  note: Row;
  /** The worker has not answered yet. */
  isOnItsWay?: boolean;
  /** `id` is for the change that takes it back. */
  undo?(id: string): Promise<unknown>;
}

/** `settle` says whether the worker took a request, once the notes show its effect. */
export function useDeeds(
  subreddit: string,
  settle: (request: Promise<unknown>) => Promise<boolean>,
  report: (line: Report) => void,
) {
  const deeds = useKeyed(() => new Map<string, Deed>(), [subreddit]);
  const [, redraw] = useState({});

  function put(note: Row, deed?: Deed) {
    if (deed) deeds.set(rowKey(note), deed);
    else deeds.delete(rowKey(note));
    redraw({});
  }

  async function perform(deed: Deed, request: Promise<unknown>) {
    put(deed.note, { ...deed, isOnItsWay: true });
    const isTaken = await settle(request);
    put(deed.note, isTaken ? deed : undefined);
    if (isTaken) report(deed);
  }

  async function undo(deed: Deed) {
    if (!deed.undo || deed.isOnItsWay) return;
    const id = crypto.randomUUID();
    put(deed.note, { ...deed, isOnItsWay: true });
    const isTaken = await settle(deed.undo(id));
    put(deed.note, isTaken ? undefined : deed);
    if (isTaken) report({ id: deed.id && id, what: 'The undoing', done: 'Undone.' });
  }

  return { deeds, put, perform, undo };
}
