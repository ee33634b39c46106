// Tells which of a file's notes a subreddit has already, even after a spreadsheet has had its way with them.
import { decodeAllLayers } from '../../codec/entities';
import { groupBy } from '../../codec/group';
import { linkToUrl, urlToLink } from '../../codec/links';
import { distinct, keyOf, type Note } from '../../codec/note';
import { indexNotes, isSameType } from '../../codec/same';
import { isSameMinute, mayBeSameTime } from './dates';
import { hasShortLink, keepApart } from './numbering';

/** Blind to spacing, to the form of accents and quotation marks, and to the apostrophe that guards a formula. */
const plain = (text: string) =>
  decodeAllLayers(text)
    .normalize()
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\s+/g, ' ')
    .replace(/^[ ']+| $/g, '');

/** A code page writes "?" for each character that it lacks, or for each half of one. */
function isWorn(text: string, original: string) {
  if (text === original) return true;
  if (!/[?\ufffd]/.test(text)) return false;
  const lacking = new Set([...original].filter((character) => character > '~' && !text.includes(character)));
  const marked = (whole: string) =>
    Array.from(whole, (character) => (lacking.has(character) ? '?' : character))
      .join('')
      .replace(/[?\ufffd]+/g, '?');
  return lacking.size > 0 && marked(text) === marked(original);
}

const ownerOf = ({ user, moderator }: Note) => `${user}\n${moderator}`.toLowerCase();
/** What no code page alters. */
const skeletonOf = (note: Note) => `${ownerOf(note)}\n${plain(note.text).replace(/[^ ->@-~]/g, '')}`;

const shortLinkOf = ({ link }: Note) => link && urlToLink(linkToUrl(link) ?? '');

/** Whether a row has a type or a link that the note lacks. Toolbox drops long links, so one of those is no news. */
function tellsMore(row: Note, note: Note): boolean {
  if (row.type && !isSameType(row, note)) return true;
  if (!row.link || row.link === note.link) return false;
  if (!note.link) return hasShortLink(row);
  return (shortLinkOf(row) ?? row.link) !== (shortLinkOf(note) ?? note.link);
}

function isWornCopy(row: Note, note: Note): boolean {
  const isSameTime = row.time && note.time ? mayBeSameTime(row.time, note.time) : row.time === note.time;
  return isSameTime && isWorn(plain(row.text), plain(note.text));
}

/** Takes out of `unclaimed` the note that `find` gives for each row. Returns the rows for which it gives none. */
function claim(rows: Note[], unclaimed: Set<Note>, find: (row: Note) => Note | undefined): Note[] {
  return rows.filter((row) => {
    const note = find(row);
    if (note) unclaimed.delete(note);
    return !note;
  });
}

/** A note accounts for one row only, and the closest copies are paired first. */
function pairOff(rows: Note[], current: Note[]) {
  const exact = new Map(current.map((note) => [keyOf(note), note]));
  const unclaimed = new Set(exact.values());
  const isFreeFor = (row: Note, note: Note) => unclaimed.has(note) && !tellsMore(row, note);
  let left = claim(distinct(rows), unclaimed, (row) => exact.get(keyOf(row)));
  if (!left.length) return { left, unclaimed };

  const index = indexNotes([...unclaimed]);
  left = claim(left, unclaimed, (row) =>
    index.copiesOf(row, { anyType: !row.type }).find((note) => isFreeFor(row, note)),
  );
  const similar = groupBy(unclaimed, skeletonOf);
  left = claim(left, unclaimed, (row) =>
    similar.get(skeletonOf(row))?.find((note) => isFreeFor(row, note) && isWornCopy(row, note)),
  );
  return { left, unclaimed };
}

/**
 * `differing` have the user, time and moderator of a note that no other row accounts for, but other
 * words: one of the two was probably edited.
 */
export function sortOut(rows: Note[], current: Note[]) {
  const { left, unclaimed } = pairOff(rows, current);
  const { kept, renumbered } = keepApart(left, current, unclaimed);
  const others = groupBy(kept.length ? unclaimed : [], ownerOf);
  function differs(row: Note): boolean {
    const { time } = row;
    if (!time || renumbered.has(row)) return false;
    const isEdited = (note: Note) => isSameMinute(time, note.time ?? 0) && plain(note.text) !== plain(row.text);
    return others.get(ownerOf(row))?.some(isEdited) ?? false;
  }
  const groups = groupBy(kept, differs);
  return {
    fresh: groups.get(false) ?? [],
    differing: groups.get(true) ?? [],
    duplicates: rows.length - kept.length,
    renumbered: renumbered.size,
  };
}
