// The one way back. From any source: what to write, and what the preview says of it.
import { type Note, type NoteChange, newestFirst } from '../../../codec/note';
import { indexNotes } from '../../../codec/same';
import type { NoteType } from '../../../codec/types';
import {
  holdsNotes,
  isOffTheMirror,
  layoutOf,
  limitOf,
  type Page,
  readable,
  type Snapshot,
  TOOLBOX,
  USERNOTES,
} from '../../../codec/wiki/layout';
import { lostOf, notesIn, pageWith } from '../../../codec/wiki/loss';
import type { WikiChange, WikiNow } from '../../../messages';
import { plural } from '../../../ui/format';
import { roomFor } from '../../files/room';
import { banTest } from '../bans';
import { rebuildNotes } from './rebuild-notes';
import { isGarbled, rebuildSettings } from './rebuild-settings';
import { Rebuilding } from './rebuilding';
import {
  besideOtherWords,
  type Comparison,
  compare,
  compareChosen,
  hasDroppedOff,
  type IfChanged,
  isChanged,
  isReworded,
  revert,
  unarchived,
} from './restoring';
import { addNeededTypes, isDefault, replaceSetup, type Setup, setupOf } from './setup';
import { copyOf, notesOfSource, type Source } from './source';
import { errorOn, notesOfTeam, snapshotOf } from './wiki';

export interface Choices {
  ifChanged: IfChanged;
  /** Whether a backup's types and rules replace the wiki's. Unless given, they do where the wiki's are lost or the defaults. */
  takesSetup?: boolean;
}

export interface Restore {
  subreddit: string;
  changes: WikiChange[];
  /** How many notes the wiki holds now, and how many the source does. */
  onWiki: number;
  inSource: number;
  /** Newest first. */
  returning: Note[];
  /** What is done to notes that have been changed since. */
  reverts: NoteChange[];
  /** How many of the wiki's notes the source lacks. They stay. */
  writtenSince: number;
  changedSince: { all: number; reworded: number };
  /** The pages that are written anew. */
  replaced: string[];
  /** The types and rules now, and afterwards. */
  setup: { now: Setup; types: NoteType[]; rulesChange: boolean; isOffered: boolean; isTaken: boolean };
  warnings: string[];
}

/** A page that is damaged or gone counts as empty, whatever is shown in its place. */
function asItIs(pages: Snapshot): Snapshot {
  const real = (page: Page) =>
    page.lastGood || errorOn(page) ? pageWith(page.name, page.text === null ? null : '') : page;
  return new Map([...pages].map(([name, page]) => [name, real(page)]));
}

/** A shard alone does not say which of its notes had been taken off the mirror on purpose. */
function knowsMirror(source: Source) {
  return source.kind !== 'pages' || Boolean(copyOf(source, USERNOTES));
}

/** Archives the notes that `usernotes` has no room for: the oldest, and bans last. */
function fitted(notes: Note[], wiki: Rebuilding): Note[] {
  const { manifest, hasMirror } = layoutOf(wiki.pages);
  if (manifest && !hasMirror) return notes;
  const isBan = banTest(setupOf(wiki.pages).types);
  const live = notes.filter(({ archived }) => !archived).sort((a, b) => Number(isBan(b.type)) - Number(isBan(a.type)));
  const { count, withAll } = roomFor(live, (wiki.pages.get(USERNOTES)?.text?.length ?? 0) / limitOf(USERNOTES));
  if (withAll <= 1 || count === live.length) return notes;
  const left = new Set(live.slice(count));
  wiki.warnings.push(
    `The page has no room for them all, so the oldest ${plural(left.size, 'note')}, bans last, will go to the archive, where Toolbox users will not see them.`,
  );
  return notes.map((note) => (left.has(note) ? { ...note, archived: true } : note));
}

function planNotes(wiki: Rebuilding, source: Source, { missing, present }: Comparison, ifChanged: IfChanged) {
  const dropped = new Set(knowsMirror(source) ? present.filter(hasDroppedOff) : []);
  const added = fitted(missing.toSorted(newestFirst), wiki);
  const changed = present
    .map((pair) => (dropped.has(pair) ? { ...pair, now: unarchived(pair.now) } : pair))
    .filter(isChanged);
  const reverts = changed.flatMap((pair) => revert(pair, ifChanged));
  const revived = [...dropped].map(({ now }) => now);
  const changes: NoteChange[] = [
    ...revived.map((note): NoteChange => ({ kind: 'move', note, archived: false })),
    // Oldest first, as they were written: the lower archive pages then hold the older notes.
    ...added.toReversed().map((note): NoteChange => ({ kind: 'add', note })),
    ...reverts,
  ];
  const changedSince = { all: changed.length, reworded: changed.filter(isReworded).length };
  return { changes, reverts, returning: [...added, ...revived.map(unarchived)], changedSince };
}

interface SetupFacts {
  source: Source;
  wiki: Rebuilding;
  /** The wiki's notes that the source lacks, and the source's that return. */
  others: Note[];
  returning: Note[];
  isLost: boolean;
}

function planSetup({ source, wiki, others, returning, isLost }: SetupFacts, takesSetup?: boolean) {
  const toolbox = wiki.pages.get(TOOLBOX);
  if (source.kind !== 'file') return { changes: [], isOffered: false, isTaken: false };
  if (toolbox && isGarbled(toolbox)) return { changes: [], isOffered: takesSetup === false, isTaken: false };
  const now = setupOf(wiki.pages);
  const whole = replaceSetup(now, source.types, source.rules ?? {}, others);
  const isTaken = takesSetup ?? (isLost || isDefault(now));
  const isOffered = whole.length > 0 || wiki.replacements.some(({ page }) => page === TOOLBOX);
  return { changes: isTaken ? whole : addNeededTypes(now, source.types ?? [], returning), isOffered, isTaken };
}

/** How many of the notes that are known to be lost will still be off the wiki. */
function countLeftOut({ inHistory, inBrowser }: WikiNow, after: Note[]) {
  const onlyInBrowser = inBrowser.filter(({ page }) => !inHistory.some((copy) => copy.page === page));
  const lost = notesOfSource({ kind: 'pages', pages: [...onlyInBrowser, ...inHistory] });
  return lostOf(lost, after).length;
}

function warningsAbout(wiki: Rebuilding, leftOut: number, beside: Note[]): string[] {
  const warnings = [...wiki.warnings];
  if (leftOut) warnings.push(`This source lacks ${plural(leftOut, 'note')} of the last good copy, in the History tab.`);
  for (const page of layoutOf(wiki.pages).archives.flatMap((name) => wiki.pages.get(name) ?? [])) {
    if (errorOn(page))
      warnings.push(`The page ${page.name} stays damaged: this source has no copy of it. A backup may.`);
  }
  if (beside.length) {
    warnings.push(
      `${plural(beside.length, 'note')} will come back beside what may be a later wording of it. Both wordings will stay.`,
    );
  }
  return warnings;
}

/** The notes that replacing pages brings back, or back onto the mirror. */
function returnedByPages(before: Note[], after: Note[]) {
  const inSight = (notes: Note[]) => notes.filter((note) => !isOffTheMirror(note));
  return lostOf(inSight(after), inSight(before));
}

function countWrittenSince(source: Source, now: Snapshot, before: Note[], wanted: Note[]) {
  if (source.kind !== 'pages') return lostOf(before, wanted).length;
  const names = new Set(source.pages.map(({ page }) => page).filter(holdsNotes));
  const onThosePages = [...names].flatMap((name) => notesIn(name, readable(now.get(name))));
  return lostOf(onThosePages, wanted).length;
}

/** `read` gives a page that `wikiNow` lacks. Throws `CannotRestore` where the source cannot help. */
export async function planRestore(
  wikiNow: WikiNow,
  source: Source,
  choices: Choices,
  read: (name: string) => Promise<Page>,
): Promise<Restore> {
  const { account, subreddit } = wikiNow;
  const shown = await snapshotOf(wikiNow.pages);
  const now = asItIs(shown);
  const wanted = notesOfSource(source);
  const lost = wikiNow.losses.map(({ page }) => page);

  const wiki = new Rebuilding(shown, read);
  const withoutSetup = source.kind === 'file' && choices.takesSetup === false;
  await rebuildSettings(wiki, withoutSetup ? { ...source, types: undefined } : source, lost);
  await rebuildNotes({ wiki, source, wanted, account, subreddit });
  const replaced = wiki.replacements.map(({ page }) => page);

  const before = await notesOfTeam(now);
  const rebuilt = replaced.length ? await notesOfTeam(asItIs(wiki.pages)) : before;
  const comparison = source.kind === 'chosen' ? compareChosen(source.changes, rebuilt) : compare(wanted, rebuilt);
  const notes = planNotes(wiki, source, comparison, choices.ifChanged);
  const returning = [...returnedByPages(before, rebuilt), ...notes.returning].sort(newestFirst);
  // A shard's own copy says nothing of the mirror, so there a note that is off it has not been lost.
  const isMirrorLost = lost.includes(USERNOTES);
  const inSight = rebuilt.filter((note) => !(isMirrorLost && isOffTheMirror(note)));
  const leftOut = source.kind === 'chosen' ? 0 : countLeftOut(wikiNow, [...inSight, ...notes.returning]);

  const isLost = [...lost, ...replaced].some((page) => !holdsNotes(page));
  const others = lostOf(rebuilt, wanted);
  const { changes, ...offer } = planSetup({ source, wiki, others, returning, isLost }, choices.takesSetup);
  const [setupNow, setupRebuilt] = [setupOf(now), setupOf(wiki.pages)];
  return {
    subreddit,
    changes: [...wiki.replacements, ...changes, ...notes.changes],
    onWiki: before.filter((note) => !isOffTheMirror(note)).length,
    inSource: wanted.length,
    returning,
    reverts: notes.reverts,
    writtenSince: countWrittenSince(source, now, before, wanted),
    changedSince: notes.changedSince,
    replaced,
    setup: {
      ...offer,
      now: setupNow,
      types: changes.find((change) => change.kind === 'types')?.after ?? setupRebuilt.types,
      rulesChange:
        changes.some(({ kind }) => kind === 'rules') ||
        JSON.stringify(setupNow.rules) !== JSON.stringify(setupRebuilt.rules),
    },
    warnings: warningsAbout(wiki, leftOut, besideOtherWords(comparison, indexNotes(rebuilt))),
  };
}
