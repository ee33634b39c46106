// Works out what importing a file's notes into a subreddit would change.
import { identityOf, type Note, newestFirst } from '../../codec/note';
import { DEFAULT_RULES, isExpired, type Rules, rulesChange } from '../../codec/rules';
import { DEFAULT_TYPES, type NoteType } from '../../codec/types';
import type { WikiChange } from '../../messages';
import { nowInSeconds, plural } from '../../ui/format';
import { banTest } from '../manager/bans';
import { sameTypes } from '../manager/plan';
import { sortOut } from './duplicates';
import { quote, type Source, some } from './imported';
import { TypeMatcher } from './matching-types';
import { roomFor } from './room';

export interface Target {
  subreddit?: string;
  notes: Note[];
  types: NoteType[];
  rules: Rules;
  fullness: number | null;
}

export interface Options {
  toArchive?: boolean;
  takesDiffering?: boolean;
  /** Replace the subreddit's types and rules with the file's. Unless given, only where it has nothing of its own. */
  takesSetup?: boolean;
}

const EXAMPLES = 8;

const percent = (share: number) => `${Math.max(1, Math.round(share * 100)).toLocaleString('en')}%`;

/** The subreddit's types if the file's replace them. Those that its notes have are never dropped. */
function replacedTypes({ types, typesInUse }: Source, target: Target): NoteType[] {
  if (!types) return target.types.map((own) => ({ ...own, ...typesInUse?.find(({ key }) => key === own.key) }));
  const inUse = new Set(target.notes.map(({ type }) => type));
  return [...types, ...target.types.filter(({ key }) => inUse.has(key) && !types.some((type) => type.key === key))];
}

/** The subreddit's types and rules as they will be, before any type is added for the new notes. */
function setupOf(source: Source, target: Target, chosen?: boolean) {
  const { rules } = target;
  const theirs = replacedTypes(source, target);
  const change = rulesChange(rules, source.rules ?? {});
  const differs = !sameTypes(theirs, target.types) || change !== undefined;
  const isUnused =
    !target.notes.length &&
    target.types.every(({ key, text }) => DEFAULT_TYPES.some((type) => type.key === key && type.text === text)) &&
    !rulesChange(DEFAULT_RULES, rules);
  const isTaken = differs && (chosen ?? isUnused);
  return {
    differs,
    isTaken,
    types: isTaken ? theirs : target.types,
    changes: isTaken && change ? [change] : [],
  };
}

/** Archives those that the page has no room for: the oldest, and bans last. */
function fit(notes: Note[], types: NoteType[], now: number | null) {
  if (now === null) return { notes, overflow: 0, room: '' };
  const isBan = banTest(types);
  const wanted = notes
    .filter(({ archived }) => !archived)
    .sort((a, b) => Number(isBan(b.type)) - Number(isBan(a.type)));
  const { count, fullness, withAll } = roomFor(wanted, now);
  const left = new Set(wanted.slice(count));
  const which = count ? `the oldest ${plural(left.size, 'note')}, bans last,` : 'them all';
  const advice = now > 0.1 ? ' To keep more of them on it, first archive older notes in the Overview.' : '';
  const outlook = `The page will be about ${percent(fullness)} full.`;
  return {
    notes: notes.map((note) => (left.has(note) ? { ...note, archived: true } : note)),
    overflow: left.size,
    room: left.size
      ? `There is no room for all of these: the page would be ${percent(withAll)} full. Sidenote can put ${which} in the archive, where Toolbox users will not see them. ${outlook}${advice}`
      : outlook,
  };
}

/** A CSV file does not name its subreddit, but a note that both have shows where it came from. */
function isFrom(source: Source, target: Target): boolean {
  if (source.subreddit) return source.subreddit.toLowerCase() === target.subreddit?.toLowerCase();
  if (!source.typesInUse) return false;
  const present = new Set(target.notes.map(identityOf));
  return source.notes.some((note) => present.has(identityOf(note)));
}

export function mergeImport(source: Source, target: Target, options: Options = {}) {
  const setup = setupOf(source, target, options.takesSetup);
  const matcher = new TypeMatcher(setup.types, source.types ?? source.typesInUse, isFrom(source, target));
  const rows = source.notes.map((note) => ({ ...note, type: note.type && matcher.keyFor(note.type) }));
  const { fresh, differing, duplicates, renumbered } = sortOut(rows, target.notes);
  const taken = options.takesDiffering ? [...fresh, ...differing] : fresh;
  const typed = options.toArchive ? taken.map((note) => ({ ...note, archived: true })) : taken;
  const used = new Set(typed.flatMap(({ type }) => type ?? []));
  const added = matcher.types.slice(setup.types.length).filter(({ key }) => used.has(key));
  const types = [...setup.types, ...added];
  const { notes, overflow, room } = fit(typed.toSorted(newestFirst), types, target.fullness);

  const lacking = [...used].filter((key) => !matcher.has(key));
  const now = nowInSeconds();
  const expires = types.some(({ autoArchiveDays }) => autoArchiveDays !== undefined);
  const expiring = expires
    ? [...notes, ...target.notes].filter((note) => !note.archived && isExpired(note, types, now))
    : [];
  const remarks = [
    setup.isTaken && 'The file’s types and rules replace this subreddit’s.',
    added.length && `Types added: ${some(added.map(({ text }) => quote(text)))}.`,
    lacking.length && `This subreddit has no type ${some(lacking.map(quote))}. Those notes keep it as a grey label.`,
    renumbered &&
      `${plural(renumbered, 'note')} numbered, as in “spam (2)”, since only a link would tell it from another.`,
    expiring.length && `${plural(expiring.length, 'note')} will be archived, being older than their type allows.`,
  ].filter((remark) => typeof remark === 'string');
  const changes: WikiChange[] = [
    ...(sameTypes(types, target.types) ? [] : [{ kind: 'types' as const, before: target.types, after: types }]),
    ...setup.changes,
    // Oldest first, as they were written: the lower archive pages then hold the older notes.
    ...notes.toReversed().map((note) => ({ kind: 'add' as const, note })),
  ];
  const placed = new Map(typed.slice(0, EXAMPLES).map((note) => [note, overflow > 0 && !notes.includes(note)]));
  return {
    changes,
    summary: {
      added: notes.length,
      duplicates,
      differing: differing.length,
      differingExamples: differing.slice(0, EXAMPLES),
      /** The file's first new notes, as they will be stored. */
      examples: [...placed].map(([note, isMoved]): Note => (isMoved ? { ...note, archived: true } : note)),
      types,
      setup: setup.differs ? { isTaken: setup.isTaken } : undefined,
      overflow,
      room,
      remarks,
    },
  };
}
