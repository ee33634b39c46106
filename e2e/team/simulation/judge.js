// The judge knows no intentions. At rest, each moderator's last change to each note is shown or listed.
import { plainly, versionOf } from './record.js';

const isVersion = (note) => (copy) => versionOf(copy.text) === versionOf(note.text) && copy.type === plainly(note).type;

/** The team's own rule may archive any note. */
const isPlaced = (copy, archived) => copy.archived === Boolean(archived) || copy.archivedBy?.by === '[auto]';

/** An archived copy is out of sight while the same note is also live. */
const shownOf = (copies) =>
  copies.filter((copy) => !copy.archived || !copies.some((live) => !live.archived && isVersion(copy)(live)));

/** Whether the wiki is as the change asked. */
export function holds({ change: { kind, note, to, archived }, life }) {
  // Words that were added anew, after their edit had missed, are another note.
  const shown = shownOf(life.copies.filter(({ time }) => time === note.time));
  const found = shown.filter(isVersion(note));
  if (kind === 'remove') return !found.length;
  if (kind === 'add') return found.some((copy) => isPlaced(copy, note.archived));
  if (kind === 'edit') return shown.some(isVersion(to)) && (!found.length || isVersion(to)(plainly(note)));
  // A note that somebody has reworded may be where the move wanted it already.
  return (found.length ? found : shown).some((copy) => isPlaced(copy, archived));
}

/** `rows` are its author's Recent changes, and `waiting` their unsent ones. */
export function isListed({ life, id }, { rows, waiting }, lifeOf) {
  const isAbout = (change) => 'note' in change && lifeOf(change.note) === life;
  const lists = (row) =>
    row.lines.some(({ change }) => isAbout(change)) || (row.id === id && row.undoneCount > row.lines.length);
  return (
    rows.some((row) => row.state === 'undone' && lists(row)) || waiting.some(({ changes }) => changes.some(isAbout))
  );
}
