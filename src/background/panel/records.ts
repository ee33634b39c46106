// What Reddit has on each user whose panel was opened lately. What we do ourselves is added to it, not fetched again.
import type { RestrictionKind } from '../../messages';
import { causeOf, type Problem } from '../../problems';
import { findListed, type ListEntry } from '../../reddit/bans';
import { isWithin, type Urgency } from '../../reddit/budget';
import { type ModAction, type ModNote, readRecord, type UserRecord } from '../../reddit/mod-notes';
import { explain } from '../failure';
import type { Subreddit } from '../subreddit';
import { hasAccess } from './team';
import { type Left, leftIn } from './user-record';

export const MAX_AGE_MS = 5 * 60_000;
/** Longer, for a panel that stays open. */
const KEPT_MS = 3600_000;
const BAN_DELAY_SECONDS = 60;
const OPENINGS_KEPT = 10;
/** Reddit's lists count only whole days. */
const USUAL_FRACTION = 0.5;

const NO_ACCESS: Problem = {
  kind: 'refused',
  message: 'They, and Reddit’s record of removals and bans, need the “Manage Users” permission.',
};

export interface Dossier {
  version: 1;
  /** When anything here last changed. */
  at: number;
  record?: UserRecord;
  fetchedAt: number;
  /** The `bannedAt` that was known then. */
  knownBan?: number;
  /** Why the last try brought no record. */
  missing?: 'left out' | Problem;
  /** The latest openings of the panel for which there has been a try. */
  openings: string[];
  /** What the lists of the banned and the muted last said, or what we then did. Null is not listed. */
  standing: Partial<Record<RestrictionKind, { at: number; left: Left | null }>>;
  /** The opening in which each of those lists was last asked. */
  askedIn?: Partial<Record<RestrictionKind, string>>;
}

/** By key in the cache, which may be full or broken. */
const inMemory = new WeakMap<Subreddit, Map<string, Dossier>>();

const keyOf = ({ scope }: Subreddit, user: string) => `dossier/${scope}/${user.toLowerCase()}`;

/** Loads what an earlier worker kept, and drops what has grown old. */
async function dossiersIn(subreddit: Subreddit) {
  const { cache } = subreddit;
  const dossiers = await subreddit.inTurn('dossiers', async () => {
    const loaded = inMemory.get(subreddit) ?? new Map<string, Dossier>();
    for (const key of inMemory.has(subreddit) ? [] : await cache.keys(keyOf(subreddit, ''))) {
      const kept = await cache.get<Dossier>(key);
      if (kept) loaded.set(key, kept);
    }
    inMemory.set(subreddit, loaded);
    return loaded;
  });
  for (const [key, { at }] of dossiers) {
    if (isWithin(at, KEPT_MS)) continue;
    dossiers.delete(key);
    await cache.delete(key);
  }
  return dossiers;
}

/** Returns a function that gives what is kept on a user. It costs no request. */
export async function keptDossiers(subreddit: Subreddit) {
  const dossiers = await dossiersIn(subreddit);
  return (user: string) => dossiers.get(keyOf(subreddit, user));
}

export const keptDossier = async (subreddit: Subreddit, user: string) => (await keptDossiers(subreddit))(user);

async function amend(subreddit: Subreddit, user: string, change: (dossier: Dossier) => Partial<Dossier>) {
  const [dossiers, key] = [await dossiersIn(subreddit), keyOf(subreddit, user)];
  const old = dossiers.get(key) ?? { version: 1, at: 0, fetchedAt: 0, openings: [], standing: {} };
  const dossier = { ...old, ...change(old), at: Date.now() };
  dossiers.set(key, dossier);
  await subreddit.cache.set(key, dossier);
  return dossier;
}

async function fetchRecord(subreddit: Subreddit, user: string, isWanted: boolean): Promise<Partial<Dossier>> {
  if (!hasAccess(subreddit)) return { missing: NO_ACCESS };
  const fetchedAt = Date.now();
  try {
    const record = await readRecord(subreddit.api(isWanted ? 'panel' : 'optional'), subreddit.name, user);
    return { record, fetchedAt, missing: undefined };
  } catch (error) {
    const problem = explain(error);
    // An old record would pass for the present one.
    if (problem.kind === 'rate-limited' && !isWanted) return { record: undefined, missing: 'left out' };
    return { missing: problem.retryAt ? problem : { ...problem, message: causeOf(problem) } };
  }
}

/** Once for each opening even if that fails, since every save makes the panel ask again. */
function isDue({ missing, openings, fetchedAt }: Dossier, opening: string, isWanted: boolean) {
  if (missing === 'left out' && isWanted) return true;
  if (typeof missing === 'object' && missing.retryAt && Date.now() >= missing.retryAt) return true;
  return !openings.includes(opening) && (missing !== undefined || !isWithin(fetchedAt, MAX_AGE_MS));
}

interface Wish {
  opening: string;
  /** The moderator has asked for a record that was left out. */
  isWanted?: boolean;
  /** The time of a teammate's latest note of a ban or its lifting, in Reddit's seconds. */
  bannedAt?: number;
}

/** Whether the record may be older than that ban, which reaches Reddit a little after its note is dated. */
function lacksBan({ record, fetchedAt, knownBan }: Dossier, bannedAt: number | undefined, now: number) {
  if (!record || bannedAt === undefined || bannedAt === knownBan) return false;
  const recordTime = now - (Date.now() - fetchedAt) / 1000;
  return recordTime < bannedAt + BAN_DELAY_SECONDS;
}

export function dossierFor(subreddit: Subreddit, user: string, { opening, isWanted = false, bannedAt }: Wish) {
  return subreddit.inTurn(keyOf(subreddit, user), async () => {
    const old = await keptDossier(subreddit, user);
    const mustFetch = !old || isDue(old, opening, isWanted) || lacksBan(old, bannedAt, subreddit.now());
    if (!mustFetch && old.openings.includes(opening)) return old;
    const fetched = mustFetch ? { ...(await fetchRecord(subreddit, user, isWanted)), knownBan: bannedAt } : {};
    return amend(subreddit, user, ({ openings }) => ({
      ...fetched,
      openings: [...openings, opening].slice(-OPENINGS_KEPT),
    }));
  });
}

export const keepModNotes = (subreddit: Subreddit, user: string, change: (notes: ModNote[]) => ModNote[]) =>
  amend(subreddit, user, ({ record }) => ({ record: record && { ...record, notes: change(record.notes) } }));

/** Adds what we have just done, as Reddit will have recorded it. */
export function keepAction(subreddit: Subreddit, user: string, done: Omit<ModAction, 'time' | 'moderator'>) {
  const action = { ...done, time: subreddit.now(), moderator: subreddit.account };
  return amend(subreddit, user, ({ record }) => ({
    record: record && { ...record, actions: [action, ...record.actions.filter(({ id }) => id !== action.id)] },
  }));
}

export const keepStanding = (subreddit: Subreddit, user: string, kind: RestrictionKind, left: Left | null) =>
  amend(subreddit, user, ({ standing }) => ({ standing: { ...standing, [kind]: { left, at: Date.now() } } }));

export const keepAsked = (subreddit: Subreddit, user: string, kind: RestrictionKind, opening: string) =>
  amend(subreddit, user, ({ askedIn }) => ({ askedIn: { ...askedIn, [kind]: opening } }));

export function leftOf({ daysLeft }: ListEntry): Left {
  if (daysLeft === null) return 'permanent';
  return daysLeft === undefined ? 'unknown' : daysLeft + USUAL_FRACTION;
}

/** Asks Reddit's list of the banned, or of the muted. */
export async function lookUp(subreddit: Subreddit, user: string, kind: RestrictionKind, urgency: Urgency) {
  const listed = await findListed(subreddit.api(urgency), subreddit.name, kind, user);
  await keepStanding(subreddit, user, kind, listed && leftOf(listed));
  return listed;
}

/** What is in force. The lists have the last word unless the record is newer, but the record knows the hour. */
export function inForce(dossier: Dossier | undefined, kind: RestrictionKind, now: number): Left | null {
  const recorded = dossier?.record ? leftIn(dossier.record, kind, now) : null;
  const standing = dossier?.standing[kind];
  if (!standing || (dossier.record && dossier.fetchedAt > standing.at)) return recorded;
  const agree =
    typeof recorded === 'number' && typeof standing.left === 'number' && Math.abs(recorded - standing.left) < 2;
  return agree ? recorded : standing.left;
}
