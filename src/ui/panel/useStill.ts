// While the pointer is in the panel, what arrives late must not move what it may be about to press.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** `ref` is for an element whose parts of the class `still` keep their height while `isHeld`, once it `isFilled`. */
export function useStill(isFilled: boolean) {
  const ref = useRef<HTMLDivElement>(null);
  const [isPointedAt, setPointedAt] = useState(false);
  const isHeld = isFilled && isPointedAt;
  useLayoutEffect(() => {
    for (const part of ref.current?.querySelectorAll<HTMLElement>('.still') ?? []) {
      part.style.height = isHeld ? `${part.getBoundingClientRect().height}px` : '';
    }
  }, [isHeld]);
  return { ref, isHeld, hold: () => setPointedAt(true), release: () => setPointedAt(false) };
}

/** While `isHeld`, rows keep the order in which they were shown, and new ones go last. */
export function useStillOrder<T>(rows: T[], keyOf: (row: T) => string, isHeld: boolean) {
  const places = useRef(new Map<string, number>());
  const placeOf = (row: T) => places.current.get(keyOf(row)) ?? places.current.size;
  const ordered = isHeld ? rows.toSorted((a, b) => placeOf(a) - placeOf(b)) : rows;
  places.current = new Map(ordered.map((row, place) => [keyOf(row), place]));
  return ordered;
}
