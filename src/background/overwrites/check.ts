// Looks whether the last week's changes still hold, and repeats or offers those that do not.
import { groupBy } from '../../codec/group';
import { PageError } from '../../codec/json';
import { type Note, type NoteChange, originOf } from '../../codec/note';
import { isSameNote } from '../../codec/same';
import {
  isArchive,
  layoutOf,
  livePages,
  newestIn,
  notesOn,
  open,
  type Page,
  readable,
  revisionsIn,
  type Snapshot,
  USERNOTES,
} from '../../codec/wiki/layout';
import { isOffer, problem, unclear } from '../../problems';
import { againIds, BY_RULE, type Done, type Effect, type NewEntry, type Outbox, unfinished } from '../saving/outbox';
import type { Store } from '../storage';
import type { Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { changedMeanwhile, createHistories } from './histories';
import {
  isRelatedTo,
  type Judgement,
  judge,
  linesOf,
  type Verdict,
  WATCHED_SECONDS,
  yieldToDeletions,
} from './verdict';
import { aspectsOf, blend, setOurs, takeIn, type Watch } from './watch';
import { openWatched, type Watched } from './watched';

/** Past this many, as after a large import, only the newest notes are watched. */
const MOST_WATCHED = 30_000;
/** For a teammate's tool to finish a change that takes two writes. */
const SECOND_LOOK_MS = 1000;
const OFFER = 'offer-';

const isOver = (seconds: number) => Date.now() / 1000 - seconds > WATCHED_SECONDS;
const isStanding = ({ change, watch }: Verdict) => JSON.stringify(change) === JSON.stringify(watch.offer?.change);

/** Takes the changes that have been made since into the stored watches. */
async function takeInRecords(disk: Store, stored: Watched, keys: string[]): Promise<Watched> {
  const known: Watched['records'] = {};
  const records: Done[] = [];
  let room = MOST_WATCHED;
  for (const key of keys.toReversed()) {
    const record = !stored.records[key] && room > 0 ? await disk.get<Done>(key) : undefined;
    known[key] = stored.records[key] ?? { tokens: record?.tokens ?? [], strays: record?.strays ?? [] };
    if (record) records.unshift(record);
    room -= record?.effects.length ?? 0;
  }
  const families = groupBy(stored.watches, ({ note }) => originOf(note));
  const watches = new Set(stored.watches);
  for (const record of records) {
    for (const effect of record.effects as (Effect & { did: NoteChange })[]) {
      if (!('note' in effect.did)) continue;
      // The team's rule is nobody's wish, so only what it wrote needs watching.
      if (effect.wasSo && record.id.startsWith(BY_RULE)) continue;
      const family = families.get(originOf(effect.did.note)) ?? [];
      families.set(originOf(effect.did.note), family);
      const watch = takeIn(family, effect, record);
      watches.delete(watch);
      watches.add(watch);
    }
  }
  return {
    ...stored,
    jar: records.at(-1)?.jar ?? stored.jar,
    records: known,
    watches: [...watches].slice(-MOST_WATCHED),
  };
}

/** A moderator who discards an offer accepts that much of the note as it is. */
function noteAnswer(watch: Watch, outbox: Outbox, doneIds: Set<string | undefined>) {
  const { offer } = watch;
  const entry = offer && outbox.find(offer.id);
  if (!offer || (entry && !entry.progress[offer.index]?.end)) return;
  watch.offer = undefined;
  if (againIds(offer).some((id) => outbox.find(id) || doneIds.has(id))) return;
  const aspects = aspectsOf(offer.change);
  setOurs(watch, aspects, false);
  const { kind, note } = offer.change;
  // To leave a second version is not to prefer it, but it is not asked about again.
  if (!watch.isDoubled || kind === 'move') watch.note = kind === 'remove' ? note : blend(watch.note, note, aspects);
  else if (!isSameNote(note, watch.note)) watch.accepted = [...(watch.accepted ?? []), note.text];
  Object.assign(watch, { cause: undefined, isDeleted: false });
}

/** Puts repairs and offers in the outbox. What one action changed is offered together. */
async function submit({ account, name }: Subreddit, outbox: Outbox, jar: string, verdicts: Verdict[], seenAt: number) {
  const actionOf = ({ kind, watch, isUnclear }: Verdict) =>
    kind === 'repair' ? kind : `${kind} ${watch.time} ${!isUnclear}`;
  for (const group of groupBy(verdicts, actionOf).values()) {
    const { kind, isUnclear } = group[0] as Verdict;
    const mayPass = kind === 'overwritten' || kind === 'returned';
    const id = `${mayPass ? OFFER : `${kind}-`}${crypto.randomUUID()}`;
    const fields: Partial<NewEntry> =
      kind === 'repair' ? { kind, seenAt } : { problem: isUnclear ? unclear(kind) : problem(kind) };
    const changes = group.map(({ change }) => change);
    if (kind === 'returned') fields.seenBeside = { ...group.map(({ beside = [] }) => beside) };
    await outbox.add({ ...fields, id, account, jar, subreddit: name, changes });
    for (const [index, { watch, change }] of group.entries()) {
      if (mayPass) watch.offer = { id, index, change };
      else if (kind === 'repair') watch.repairs = (watch.repairs ?? 0) + 1;
    }
  }
}

/** An offer stands only for as long as its watch calls for it. */
async function withdrawOffers(outbox: Outbox, scope: string, watches: Watch[]) {
  const standing = new Set(watches.map(({ offer }) => `${offer?.id} ${offer?.index}`));
  for (const entry of outbox.of(scope).filter(({ id }) => id.startsWith(OFFER))) {
    const outdated = unfinished(entry).flatMap(([index]) => (standing.has(`${entry.id} ${index}`) ? [] : index));
    if (outdated.length) await outbox.withdraw(entry, outdated);
  }
}

/** What each page holds of a note's origin, in a form to compare. */
function copiesIn(snapshot: Snapshot) {
  const layout = layoutOf(snapshot);
  return (note: Note) => {
    const on = notesOn(snapshot, note.user);
    const pages = [...livePages(layout, note.user), ...layout.archives];
    return pages.map((page) => linesOf((on(page) ?? []).filter(isRelatedTo(note)))).join('\n\n');
  };
}

/** Judges each watch whose pages can all be read, and whose note is not being saved. */
async function judgeAll({ pages, account }: Subreddit, { watches, records }: Watched, busy: Set<string>) {
  const needs = { level: 'all' as const, users: watches.map(({ note }) => note.user) };
  const snapshot = watches.length ? await pages.load(needs, 'badge') : new Map<string, Page>();
  // Until a listing shows our write, the copy has its text under the revision before it.
  if ([...snapshot.values()].some(({ unconfirmed }) => unconfirmed)) throw changedMeanwhile();
  const layout = layoutOf(snapshot);
  const all = (kind: 'tokens' | 'strays') => new Set(Object.values(records).flatMap((record) => record[kind]));
  const team = { layout, tokens: all('tokens'), strays: all('strays') };
  const historiesOf = createHistories(pages, snapshot, layout);
  const isWhole = (name: string) => !(open(snapshot.get(name) as Page) instanceof PageError);
  const hasArchives = layout.archives.every((name) => readable(snapshot.get(name)));
  const judged = new Map<Watch, Judgement>();
  for (const watch of layout.error ? [] : watches) {
    const { note, fresh } = watch;
    const mayBeInArchive = note.archived || fresh.some((own) => own.pages?.some(isArchive));
    if (busy.has(originOf(note)) || !livePages(layout, note.user).every(isWhole) || (mayBeInArchive && !hasArchives))
      continue;
    judged.set(watch, await judge(watch, team, notesOn(snapshot, note.user), historiesOf, account));
  }
  yieldToDeletions([...judged.values()]);

  // Pages are read one by one, so a note that a teammate is moving can seem to be on none of them.
  // Without the listing they can be minutes apart, and its revisions would be taken in out of order.
  const news = [...judged].filter(
    ([, { verdicts, isAltered }]) => !verdicts.every(isStanding) || (isAltered && pages.lacksListing()),
  );
  let isOvertaken = false;
  if (news.length) {
    await sleep(SECOND_LOOK_MS);
    await pages.list('badge');
    const again = await pages.load(needs, 'badge');
    const [was, is] = [copiesIn(snapshot), copiesIn(again)];
    for (const [old, { watch }] of news) if (was(watch.note) !== is(watch.note)) isOvertaken = judged.delete(old);
  }
  const revisions = revisionsIn(snapshot);
  // What happens there counts once the mirror is known to be on, and has not been looked at.
  if (layout.manifest && !layout.hasMirror) delete revisions[USERNOTES];
  return { judged, isOvertaken, revisions, seenAt: newestIn(snapshot) };
}

/** Resolves to whether every change was accounted for. */
export async function checkSaved(subreddit: Subreddit, outbox: Outbox) {
  const { scope, cache } = subreddit;
  const { disk, turnover } = outbox;
  const waiting = outbox.of(scope).filter((entry) => !isOffer(entry.problem));
  if (waiting.some((entry) => !entry.problem)) return false;
  const busy = waiting.flatMap(({ changes }) =>
    changes.flatMap((change) => ('note' in change ? originOf(change.note) : [])),
  );
  const keys = await disk.keys(`done/${scope}/`);
  const { stored, checked, keep } = await openWatched(disk, scope);
  const watched = await takeInRecords(disk, stored, keys);
  const doneIds = new Set(keys.map((key) => key.split('/')[4]));
  for (const watch of watched.watches) {
    noteAnswer(watch, outbox, doneIds);
    watch.since ??= checked;
  }

  const { judged, isOvertaken, revisions, seenAt } = await judgeAll(subreddit, watched, new Set(busy));
  if (outbox.turnover !== turnover) throw changedMeanwhile();
  const isComplete = judged.size === watched.watches.length;
  const news = [...judged.values()].flatMap(({ verdicts }) => verdicts.filter((verdict) => !isStanding(verdict)));
  for (const { watch, verdicts } of judged.values()) if (!verdicts.some(isStanding)) watch.offer = undefined;
  watched.watches = watched.watches.map((watch) => judged.get(watch)?.watch ?? watch);
  // Replaced words are found only once. Anything else is found again, and its watch must be stored to know the answer.
  const [gone, others] = [news.filter(({ kind }) => kind === 'gone'), news.filter(({ kind }) => kind !== 'gone')];
  await submit(subreddit, outbox, watched.jar, gone, seenAt);
  if (others.length) await keep(watched, revisions);
  await submit(subreddit, outbox, watched.jar, others, seenAt);
  watched.watches = watched.watches.filter(({ time, offer, since }) => since || offer || !isOver(time));
  await keep(watched, revisions);
  await withdrawOffers(outbox, scope, watched.watches);
  for (const key of keys) if (isOver(Number(key.split('/')[3]) / 1000)) await disk.delete(key);
  if (isOvertaken) throw changedMeanwhile();
  if (isComplete) for (const key of await cache.keys(`revision/${scope}/`)) await cache.delete(key);
  return isComplete;
}
