import { useMemo, useState } from 'preact/hooks';
import type { ShownNote } from '../../../messages';
import type { Settings } from '../../../settings';
import { Button } from '../../../ui/parts';
import { inSlices } from '../../files/slices';
import { currentRoute, replaceQuery } from '../../route';
import type { Collection } from '../collection';
import { useComputed } from '../useComputed';
import type { Plans } from '../usePlans';
import { Filters } from './Filters';
import { type Filter, filterIn, NO_FILTER, queryFor } from './filter';
import { NoteList } from './NoteList';
import { createSearch, type Row, sortRows, toRow } from './search';
import { Toolbar } from './Toolbar';
import { useSelection } from './useSelection';

const PAGE_SIZE = 50;
const NO_ROWS = { rows: [], collections: [] };

interface Props {
  collections: Collection[];
  isAll: boolean;
  /** The account and the subreddit. */
  place: string;
  /** From the address. */
  query: string;
  settings: Settings;
  plans: Plans;
}

/** Rows are costly to make, so a note keeps its own until its page or the note types change. */
function useRows(collections: Collection[]) {
  const [known] = useState(() => new Map<string, WeakMap<ShownNote, Row>>());
  return useComputed(async () => {
    const all: Row[] = [];
    for (const { subreddit, notes, types } of collections) {
      const key = subreddit + JSON.stringify(types);
      const rows = known.get(key) ?? new WeakMap();
      known.set(key, rows);
      await inSlices(notes, (note) => {
        if (!rows.has(note)) rows.set(note, toRow(subreddit, note, types));
        all.push(rows.get(note) as Row);
      });
    }
    return { rows: all, collections };
  }, [collections]);
}

const changeFilter = (part: Partial<Filter>) => replaceQuery(queryFor({ ...filterIn(currentRoute().query), ...part }));

/** Its buttons are plain ones, which may be pressed quickly several times. */
function Pager({ page, last, onTurn }: { page: number; last: number; onTurn(page: number): void }) {
  function next() {
    onTurn(page + 1);
    scrollTo(0, 0);
  }
  return (
    <div class="row pager" data-repeats>
      <button type="button" disabled={!page} onClick={() => onTurn(page - 1)}>
        Previous
      </button>
      <span class="hint">
        Page {(page + 1).toLocaleString('en')} of {(last + 1).toLocaleString('en')}
      </span>
      <button type="button" disabled={page === last} onClick={next}>
        Next
      </button>
    </div>
  );
}

const Nothing = ({ hasNotes, subreddit }: { hasNotes: boolean; subreddit: string }) => (
  <div class="nothing">
    {hasNotes ? (
      <p>
        No note matches. Try fewer words, or <Button onClick={() => changeFilter(NO_FILTER)}>Clear the filters</Button>
      </p>
    ) : (
      <p>
        No notes here yet. Click the icon beside a name on Reddit to leave the first, or{' '}
        <a href={`#/notes/${subreddit}/transfer`}>import a file</a>.
      </p>
    )}
  </div>
);

export function Browse({ isAll, place, query, settings, plans, ...latest }: Props) {
  const { rows, collections } = useRows(latest.collections) ?? NO_ROWS;
  const filter = useMemo(() => filterIn(query), [query]);
  const search = useMemo(() => createSearch(sortRows(rows, filter.sort)), [rows, filter.sort]);
  const found = useMemo(() => search(filter), [search, filter]);
  const selection = useSelection(place, queryFor({ ...filter, sort: NO_FILTER.sort }), found);

  const [turned, setTurned] = useState({ query, page: 0 });
  const last = Math.max(0, Math.ceil(found.length / PAGE_SIZE) - 1);
  const page = turned.query === query ? Math.min(turned.page, last) : 0;
  const [first] = collections;
  return (
    <section class="card">
      <Filters rows={rows} filter={filter} onChange={changeFilter} />
      <Toolbar {...{ selection, collections, settings }} count={first && found.length} propose={plans.propose} />
      <NoteList
        {...{ collections, isAll, selection, plans }}
        view={`${page}?${query}`}
        shown={found.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)}
        all={rows}
        onSearch={(q) => changeFilter({ ...NO_FILTER, q })}
      />
      {first && !found.length && <Nothing hasNotes={rows.length > 0} subreddit={first.subreddit} />}
      {last > 0 && <Pager page={page} last={last} onTurn={(to) => setTurned({ query, page: to })} />}
    </section>
  );
}
