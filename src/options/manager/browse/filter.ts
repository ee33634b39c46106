// The search and the filters, as the address holds them.

export const ORDERS = [
  ['newest', 'Newest first'],
  ['oldest', 'Oldest first'],
  ['user', 'User'],
  ['moderator', 'Moderator'],
  ['type', 'Type'],
] as const;

export const PLACES = [
  ['', 'All notes'],
  ['live', 'Not archived'],
  ['archived', 'Archived'],
] as const;

export type Order = (typeof ORDERS)[number][0];

/** Each is empty for any. */
export interface Filter {
  q: string;
  /** A label, since two teams may mean different things by one key. NONE is for notes without. */
  type: string;
  moderator: string;
  from: string;
  to: string;
  show: (typeof PLACES)[number][0];
  sort: Order;
}

export const NONE = '(none)';
export const NO_FILTER: Filter = { q: '', type: '', moderator: '', from: '', to: '', show: '', sort: 'newest' };

/** Seconds at the local start of a day given as 2026-12-31. */
export const startOfDay = (day: string) => new Date(`${day}T00:00:00`).getTime() / 1000;

export function filterIn(query: string): Filter {
  const given = new URLSearchParams(query);
  const text = (name: string) => given.get(name) ?? '';
  const day = (name: string) => (Number.isNaN(startOfDay(text(name))) ? '' : text(name));
  return {
    q: text('q'),
    type: text('type'),
    moderator: text('moderator'),
    from: day('from'),
    to: day('to'),
    show: PLACES.find(([place]) => place === text('show'))?.[0] ?? NO_FILTER.show,
    sort: ORDERS.find(([order]) => order === text('sort'))?.[0] ?? NO_FILTER.sort,
  };
}

export function queryFor(filter: Filter) {
  const chosen = Object.entries(filter).filter(([name, value]) => value !== NO_FILTER[name as keyof Filter]);
  return new URLSearchParams(chosen).toString();
}
