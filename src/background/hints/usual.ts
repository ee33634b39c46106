// Finds the few notes that a team writes all day. Pure.
import { withoutBanLength } from '../../codec/ban-length';
import { decodeEntities } from '../../codec/entities';
import { groupBy } from '../../codec/group';
import { type Note, newestFirst } from '../../codec/note';
import { withoutPin } from '../../codec/pins';
import type { UsualNote } from '../../messages';

const NOTES_CONSIDERED = 2000;
const MOST_OFFERED = 200;
const LONGEST_TEXT = 300;
/** A use counts half as much once it is this much older than the team's newest note. */
const HALF_LIFE_SECONDS = 90 * 86_400;

interface Use extends UsualNote {
  weight: number;
}

const weightOf = (uses: Use[]) => uses.reduce((sum, { weight }) => sum + weight, 0);

/** Groups the uses by `keyOf`, the heaviest group first. */
function ranked(uses: Use[], keyOf: (use: Use) => unknown) {
  const groups = [...groupBy(uses, keyOf).values()].map((group) => ({ group, weight: weightOf(group) }));
  return groups.sort((a, b) => b.weight - a.weight).map(({ group }) => group);
}

const commonest = (uses: Use[], field: keyof UsualNote) => ranked(uses, (use) => use[field])[0]?.[0] as Use;

/** Texts that differ only in letter case count as one, and are offered in their commonest spelling. */
export function usualAmong(notes: Note[]): UsualNote[] {
  const recent = notes.toSorted(newestFirst).slice(0, NOTES_CONSIDERED);
  const newest = recent[0]?.time ?? 0;
  const uses = recent
    .map(({ text, type, time }) => ({
      text: withoutBanLength(withoutPin(decodeEntities(text))).trim(),
      type,
      weight: 0.5 ** ((newest - (time ?? 0)) / HALF_LIFE_SECONDS),
    }))
    .filter(({ text }) => text && text.length <= LONGEST_TEXT);
  return ranked(uses, ({ text }) => text.toLowerCase())
    .filter((group) => group.length > 1)
    .slice(0, MOST_OFFERED)
    .map((group) => ({ text: commonest(group, 'text').text, type: commonest(group, 'type').type }));
}
