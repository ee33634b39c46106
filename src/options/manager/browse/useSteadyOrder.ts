import { useRef } from 'preact/hooks';
import { originOf } from '../../../codec/note';
import type { Row } from './search';

/** An edited note is no newcomer. */
const slotOf = ({ subreddit, note }: Row) => `${subreddit}\n${originOf(note)}`;

/** While the pointer or the focus is in `list`, a note that arrives joins its end, where it pushes no button away. */
export function useSteadyOrder(rows: Row[], view: string) {
  const list = useRef<HTMLUListElement>(null);
  const settled = useRef({ view, rows });
  if (settled.current.view !== view || !list.current?.matches(':hover, :focus-within')) {
    settled.current = { view, rows };
    return { list, rows };
  }
  const known = new Set(settled.current.rows.map(slotOf));
  const isNew = (row: Row) => Number(!known.has(slotOf(row)));
  return { list, rows: rows.toSorted((a, b) => isNew(a) - isNew(b)) };
}
