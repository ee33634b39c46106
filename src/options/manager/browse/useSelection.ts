import { useMemo } from 'preact/hooks';
import { useKept } from '../../useKept';
import { idOf, type Row } from './search';

/** The notes' times are kept beside their ids, which are too costly to work out for every row. */
type Ticks = 'all found' | Map<string, number | null>;

const NO_TICKS: Ticks = new Map();

function ticked(found: Row[], ticks: Ticks) {
  if (ticks === 'all found') return found;
  if (!ticks.size) return [];
  const times = new Set(ticks.values());
  return found.filter((row) => times.has(row.note.time) && ticks.has(idOf(row)));
}

/** The ticks belong to one search, so that none is ever out of sight. They outlast edits and other tabs. */
export function useSelection(place: string, search: string, found: Row[]) {
  const [kept, keep] = useKept(`ticks/${place}`, { search, ticks: NO_TICKS });
  const ticks = kept.search === search ? kept.ticks : NO_TICKS;
  const rows = useMemo(() => ticked(found, ticks), [found, ticks]);
  const has = (row: Row) => ticks === 'all found' || (ticks.size > 0 && ticks.has(idOf(row)));

  function replace(old: Row | undefined, by: Row | undefined) {
    const next = new Map(rows.map((row) => [idOf(row), row.note.time]));
    if (old) next.delete(idOf(old));
    if (by) next.set(idOf(by), by.note.time);
    keep({ search, ticks: next });
  }

  return {
    rows,
    has,
    isAll: ticks === 'all found',
    setAll: (isAll: boolean) => keep({ search, ticks: isAll ? 'all found' : NO_TICKS }),
    toggle: (row: Row) => (has(row) ? replace(row, undefined) : replace(undefined, row)),
    /** An edited note keeps its tick. */
    follow(old: Row, edited: Row) {
      if (ticks !== 'all found' && has(old)) replace(old, edited);
    },
  };
}

export type Selection = ReturnType<typeof useSelection>;
