// Opens the unsent changes on disk, bringing up to date what commits 6ecc4d3 (version 1) and ecb4fa8 (version 2) left.
import type { NoteChange } from '../../codec/note';
import { isNoteChange } from '../../codec/wiki/plan';
import type { Progress } from '../../codec/wiki/progress';
import type { Change } from '../../messages';
import { problem } from '../../problems';
import { upgradeReceipts } from '../receipts/upgrade';
import type { Store } from '../storage';
import type { Attempt, Entry } from './entry';

type Earlier<Version, OldProgress> = Omit<Entry, 'version' | 'kind' | 'progress' | 'attempts' | 'trail'> & {
  version: Version;
  progress: OldProgress[];
  attempts: (Omit<Attempt, 'results'> & { results: [number, OldProgress][] })[];
};

type Progress1 = 'todo' | 'done' | 'missed' | 'tidy' | { seen: Record<string, string> };
type Entry1 = Earlier<1, Progress1>;

interface Progress2 {
  did?: Change;
  pages?: string[];
  time?: number;
  end?: 'done' | 'missed';
  wasSo?: boolean;
}

type Entry2 = Earlier<2, Progress2> & {
  kind?: 'bulk' | 'repair' | 'carried';
  /** Set on a repair that nobody had asked for. */
  seenAt?: number;
  trail: { tokens: string[]; time: number };
};

function fromVersion1(old: Entry1): Entry2 {
  // A move that was tidying up had found its note deleted.
  const changes = old.changes.map(
    (change, index): Change =>
      change.kind === 'move' && old.progress[index] === 'tidy' ? { kind: 'remove', note: change.note } : change,
  );
  function upgrade(progress: Progress1, index: number, page?: string): Progress2 {
    if (progress === 'done' && page) return { did: changes[index], pages: [page] };
    if (progress === 'done' || progress === 'missed') return { end: progress };
    return typeof progress === 'string' ? {} : { did: changes[index] };
  }
  return {
    ...old,
    version: 2,
    changes,
    kind: changes.length > 1 ? 'bulk' : undefined,
    progress: old.progress.map((progress, index) => upgrade(progress, index)),
    attempts: old.attempts.map((attempt) => ({
      ...attempt,
      results: attempt.results.map(([index, progress]) => [index, upgrade(progress, index, attempt.page)]),
    })),
    trail: { tokens: [], time: 0 },
  };
}

function upgradeProgress({ did, pages = [], time, end, wasSo }: Progress2): Progress {
  const toNote: NoteChange | undefined = did && isNoteChange(did) ? did : undefined;
  if (end === 'missed') return { stage: 'missed' };
  if (end === 'done') return { stage: did && !wasSo ? 'done' : 'was-so', did: toNote };
  return did ? { stage: 'begun', did: toNote, pages, wroteAt: time } : { stage: 'waiting' };
}

/** Version 2 told an archiving by rule from its id. Its repairs were the moderator's own changes, made again. */
function upgradeKind({ id, kind }: Entry2): Entry['kind'] {
  if (id.startsWith('expired-')) return 'by-rule';
  return kind === 'repair' ? undefined : kind;
}

/** An unasked repair rested on a guess, so one that has not begun becomes an alert. */
function asAlert({ seenAt, attempts, progress, changes }: Entry2): Partial<Entry> {
  if (!seenAt || attempts.length || progress.some(({ did }) => did)) return {};
  const isDeletion = changes.every(({ kind }) => kind === 'remove');
  return { problem: problem(isDeletion ? 'returned' : 'overwritten'), dueAt: null };
}

/** Version 2 did not tell a Discard from an Undo, but an Undo has an entry of its own, which does the taking back. */
function discardedIn({ id, isCancelled, progress }: Entry2, undone: string[]) {
  if (!isCancelled || undone.includes(id)) return undefined;
  return [...progress.keys()].filter((index) => !progress[index]?.end);
}

function fromVersion2(old: Entry2, undone: string[]): Entry {
  const { tokens, time } = old.trail;
  return {
    ...old,
    version: 3,
    kind: upgradeKind(old),
    progress: old.progress.map(upgradeProgress),
    attempts: old.attempts.map((attempt) => ({
      ...attempt,
      results: attempt.results.map(([index, progress]) => [index, upgradeProgress(progress)]),
    })),
    trail: { tokens, firstAt: time, time },
    discarded: discardedIn(old, undone),
    ...asAlert(old),
  };
}

function upgradeEntry(stored: Entry | Entry1 | Entry2, undone: string[]): Entry {
  if (stored.version === 1) return fromVersion2(fromVersion1(stored), undone);
  return stored.version === 2 ? fromVersion2(stored, undone) : stored;
}

export async function loadUnsent(disk: Store): Promise<Entry[]> {
  await upgradeReceipts(disk);
  const stored = await disk.list<Entry | Entry1 | Entry2>('unsent/');
  const undone = stored.flatMap(({ undoes = [] }) => undoes);
  return stored.map((entry) => upgradeEntry(entry, undone)).sort((a, b) => a.order - b.order);
}
