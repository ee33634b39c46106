// Nothing may slide under the pointer, so a row that the moderator has acted on keeps its place in the list.

export interface Held<T> {
  id: string;
  item: T;
  position: number;
}

/** The items, with each held one where it was: as it is now if it is still among them, and otherwise as it was. */
export function inPlace<T>(items: T[], held: Held<T>[], idOf: (item: T) => string): T[] {
  if (!held.length) return items;
  const rest = new Map(items.map((item) => [idOf(item), item]));
  const current = held.map(({ id, item, position }) => ({ position, item: rest.get(id) ?? item }));
  for (const { id } of held) rest.delete(id);
  const list = [...rest.values()];
  for (const { position, item } of current.sort((a, b) => a.position - b.position)) list.splice(position, 0, item);
  return list;
}

/** A place holds one row, and a row has one place. */
export const holding = <H extends Held<unknown>>(held: H[], one: H) => [
  ...held.filter(({ id, position }) => id !== one.id && position !== one.position),
  one,
];

/** The pressed button is about to go or to change, so the next key must reach neither it nor its neighbour. */
export const focusRow = () => document.activeElement?.closest<HTMLElement>('[tabindex="-1"]')?.focus();
