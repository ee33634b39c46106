// How full the page `usernotes` will be after an import.
import { packBlob } from '../../codec/blob';
import type { Note } from '../../codec/note';

const PAGE_BYTES = 2 ** 20;
/** Far more than a page holds, so the size of any more is only worked out in proportion. */
const MOST_PACKED = 80_000;
/** An import that would pass the first fills the page only to the second, which leaves room to work. */
export const [TOO_FULL, ROOMY] = [0.98, 0.8];

function shareOfPage(notes: Note[]) {
  const users: Record<string, { ns: object[] }> = Object.create(null);
  const indexes = [new Map<unknown, number>(), new Map<unknown, number>()] as const;
  function indexIn(list: Map<unknown, number>, value: unknown) {
    if (!list.has(value)) list.set(value, list.size);
    return list.get(value);
  }
  for (const { user, text, time, moderator, type, link, extra } of notes.slice(0, MOST_PACKED)) {
    const [m, w] = [indexIn(indexes[0], moderator), indexIn(indexes[1], type)];
    users[user] ??= { ns: [] };
    users[user].ns.push({ ...extra, n: text, t: time ?? 0, m, l: link ?? '', w });
  }
  return (packBlob(users, { likeToolbox: true }).length * Math.max(1, notes.length / MOST_PACKED)) / PAGE_BYTES;
}

/** `wanted` are in order of their claim to the page. Gives how many of them it takes. */
export function roomFor(wanted: Note[], now: number) {
  const withFirst = (count: number) => (count ? now + shareOfPage(wanted.slice(0, count)) : now);
  const withAll = withFirst(wanted.length);
  let [count, fullness] = [wanted.length, withAll];
  while (withAll > TOO_FULL && count && fullness > ROOMY) {
    count = Math.max(0, Math.floor((0.99 * count * (ROOMY - now)) / (fullness - now)));
    fullness = withFirst(count);
  }
  return { count, fullness, withAll };
}
