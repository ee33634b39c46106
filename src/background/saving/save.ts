// One round of saving: learn which earlier writes landed, plan the next, record it, and send it.

import { typesIn } from '../../codec/config';
import { groupBy } from '../../codec/group';
import type { PageError } from '../../codec/json';
import { type Note, type NoteChange, originOf } from '../../codec/note';
import { allNotes } from '../../codec/notebook';
import { isExpired } from '../../codec/rules';
import { isSameNote } from '../../codec/same';
import {
  configIn,
  isPutAway,
  isShard,
  layoutOf,
  type Needs,
  NXG_MANIFEST,
  newestIn,
  notesOn,
  type Page,
  pagesFor,
  readable,
  revisionsIn,
  type Snapshot,
  TOOLBOX,
  teamNotes,
  USERNOTES,
} from '../../codec/wiki/layout';
import { newToken, readReason } from '../../codec/wiki/reasons';
import { type Problem, problem } from '../../problems';
import { isWithin } from '../../reddit/budget';
import { isRedditError, RedditError } from '../../reddit/errors';
import { explain } from '../failure';
import { createBlank, ensurePrivate, type Subreddit } from '../subreddit';
import { sleep } from '../turns';
import { anew, resultOf, wasSeen } from './begin';
import { carryOver } from './beside';
import { BY_RULE, type Entry, type Outbox, type Progress, unfinished } from './outbox';
import { otherWrite } from './page-writes';
import { type Item, type Plan, plan } from './plan';
import { AT_ONCE_SECONDS } from './route';
import { finishSplits, split } from './split';
import { notesWrite, type Write } from './texts';

/** What the rounds of one run remember. */
export interface Run {
  /** Something was written, or refused, since the pages were last listed. */
  mustList: boolean;
  /** How often the pages were listed for an entry that seemed to have nothing to write. */
  looks: Map<Entry, number>;
}

/** How long a request that got no answer may still take effect. */
const LATE_WRITE_MS = 45_000;
/** Longer than Reddit's reads lag its writes. */
const SECOND_LOOK_MS = 2500;
const LONG_WORK = 20;

export function waitOutLateWrite(sentAt: number) {
  if (isWithin(sentAt, LATE_WRITE_MS))
    throw new RedditError('unavailable', 'an earlier try may yet arrive', sentAt + LATE_WRITE_MS);
}

const hasBegun = ({ progress }: Entry) => progress.some(({ did }) => did);
const now = () => Math.floor(Date.now() / 1000);

/** Long work leaves room for the next note that is typed. */
const urgencyOf = (entries: Entry[]) => (entries.every(({ changes }) => changes.length > LONG_WORK) ? 'extra' : 'save');

function needsOf(entries: Entry[]): Needs {
  const changes = entries.flatMap((entry) => entry.changes.filter((_, i) => entry.progress[i]?.end !== 'done'));
  // A note that has just been typed can be in no archive.
  const isNew = ({ spelling, changes: [change] }: Entry) => spelling && change?.kind === 'add' && !change.note.archived;
  const users = changes.every((change) => 'note' in change) ? changes.map(({ note }) => note.user) : undefined;
  return { level: entries.every(isNew) ? 'live' : 'all', users };
}

/** Only a page's history tells whether a write landed, whatever the reply said. */
async function settle(subreddit: Subreddit, outbox: Outbox, entry: Entry) {
  const { trail } = entry;
  for (const attempt of entry.attempts) {
    const page = await subreddit.pages.read(attempt.page, 'save');
    if (page.revision === attempt.base) continue;
    const revisions = await subreddit.pages.since(page, attempt.base, 'save');
    const position = revisions.findIndex(({ reason }) => reason.includes(attempt.token));
    const [ours, theirs] = position < 0 ? [] : revisions.slice(position);
    if (ours) {
      if (theirs && !readReason(theirs).token && attempt.results.some(([i]) => 'note' in (entry.changes[i] ?? {})))
        await carryOver(subreddit, outbox, entry, attempt.base, theirs);
      // The same can happen to the empty page that we begin with.
      const [blank, first] = subreddit.pages.listed.recent.filter((each) => each.page === page.name).slice(-2);
      if (first && blank?.id === attempt.base && readReason(blank).base === '' && !readReason(first).token)
        await carryOver(subreddit, outbox, entry, '', first);
      if (attempt.since && !hasBegun(entry)) trail.since = attempt.since;
      for (const [index, progress] of attempt.results) {
        const { end, firstAt = ours.time } = entry.progress[index] ?? {};
        if (!end) entry.progress[index] = { ...progress, firstAt, time: ours.time };
      }
      Object.assign(trail, { tokens: [...trail.tokens, attempt.token], time: ours.time });
      Object.assign(entry, { failures: 0, problem: undefined });
    } else trail.strays.push(attempt.token);
    entry.attempts = entry.attempts.filter((other) => other !== attempt);
  }
}

/** What is worth offering of the changes that did not find their note. */
function offersFor(
  { changes, progress, kind, isCancelled, account, seenBeside }: Entry,
  snapshot: Snapshot,
): [Problem, NoteChange[]][] {
  const [gone, missed]: [NoteChange[], NoteChange[]] = [[], []];
  for (const [i, change] of changes.entries()) {
    if (isCancelled || progress[i]?.end !== 'missed' || !('note' in change)) continue;
    if (change.kind !== 'edit' && (kind === 'bulk' || (change.kind !== 'remove' && change.kind !== 'move'))) continue;
    const { user, link } = change.note;
    const notes = teamNotes(layoutOf(snapshot), user, notesOn(snapshot, user));
    // What the moderator saw beside it, in other words, is another note.
    const isOther = (note: Note) => !isSameNote(note, change.note) && wasSeen(note, seenBeside?.[i]);
    const rewritten = notes.filter((note) => originOf(note) === originOf(change.note) && !isOther(note));
    if (change.kind === 'edit') gone.push(anew(change.to, account));
    else if (change.kind === 'move' && !change.archived && !rewritten.length)
      gone.push({ kind: 'add', note: resultOf(change) as Note });
    else {
      // It is offered again, with the new words in sight.
      const open = rewritten.filter(
        (note) => change.kind === 'remove' || (change.archived ? !isPutAway(note) : note.archived),
      );
      const likeliest = open.filter((note) => note.link === link);
      missed.push(...(likeliest.length ? likeliest : open).slice(0, 1).map((note) => ({ ...change, note })));
    }
  }
  return [
    [problem('gone'), gone],
    [problem('missed'), missed],
  ];
}

/** As in NXG, any save archives the notes that their type's rule has ended. */
async function archiveExpired(outbox: Outbox, { id, account, jar, subreddit }: Entry, snapshot: Snapshot) {
  const [layout, types, at] = [layoutOf(snapshot), typesIn(configIn(snapshot)), now()];
  if (id.startsWith(BY_RULE) || !types.some((type) => type.autoArchiveDays !== undefined)) return;
  if (outbox.entries.some((other) => other.subreddit === subreddit && other.id.startsWith(BY_RULE))) return;
  const notes = (layout.hasMirror ? [USERNOTES] : layout.homes)
    .map((name) => readable(snapshot.get(name)))
    .flatMap((notebook) => (notebook ? allNotes(notebook) : []));
  const changes = notes
    .filter((note) => !note.archived && isExpired(note, types, at))
    .map((note): NoteChange => ({ kind: 'move', note: { ...note, archivedBy: { by: '[auto]', at } }, archived: true }));
  if (changes.length)
    await outbox.add({
      id: `${BY_RULE}${crypto.randomUUID()}`,
      account,
      jar,
      subreddit,
      changes,
      kind: 'bulk',
    });
}

async function end(outbox: Outbox, entries: Entry[], items: Item[], snapshot: Snapshot) {
  for (const { entry } of items) for (const { at } of entry.attempts) waitOutLateWrite(at);
  const time = newestIn(snapshot);
  for (const { entry, index, progress } of items) {
    if (!hasBegun(entry)) entry.trail.since = revisionsIn(snapshot);
    entry.progress[index] = { time, ...progress };
  }
  for (const entry of entries.filter((each) => !unfinished(each).length)) {
    if (entry.trail.tokens.length) await archiveExpired(outbox, entry, snapshot);
    else Object.assign(entry.trail, { since: { ...revisionsIn(snapshot), ...entry.trail.since }, time });
    await outbox.finish(entry, offersFor(entry, snapshot));
  }
}

/** Resolves to whether Reddit took the write. */
async function send(
  subreddit: Subreddit,
  outbox: Outbox,
  snapshot: Snapshot,
  { page, text, reason, items, notebook }: Write,
) {
  const byEntry = groupBy(items, ({ entry }) => outbox.find(entry.id) ?? entry);
  const cancelled = () =>
    [...byEntry.keys()].map((entry) => entry.isCancelled || !outbox.entries.includes(entry)).join();
  const wasCancelled = items.some(({ entry }) => entry.isCancelled)
    ? cancelled()
    : [...byEntry].map(() => false).join();
  await ensurePrivate(subreddit, page, urgencyOf([...byEntry.keys()]));
  const token = newToken(
    page.revision,
    items.flatMap(({ edits }) => edits.map(({ note }) => note)),
  );
  for (const [entry, own] of byEntry) {
    const isFirst = !hasBegun(entry) && !entry.attempts.some((attempt) => attempt.page !== page.name);
    const since = isFirst ? revisionsIn(snapshot) : undefined;
    if (since) entry.trail.since = since;
    const results = own.map(({ index, progress }): [number, Progress] => [index, progress]);
    await outbox.save(entry, {
      attempts: [...entry.attempts, { page: page.name, base: page.revision, token, at: Date.now(), results, since }],
    });
  }
  const forget = () => {
    for (const entry of byEntry.keys()) entry.attempts = entry.attempts.filter((attempt) => attempt.token !== token);
    return false;
  };
  if (cancelled() !== wasCancelled) return forget();
  try {
    await subreddit.pages.write(page, text, reason, token, notebook);
  } catch (error) {
    if (error instanceof RedditError && error.kind !== 'unavailable' && error.kind !== 'conflict') forget();
    if (!isRedditError(error, 'too-large')) throw error;
    const growing = items.findLast(({ edits }) => edits.some(({ kind }) => kind !== 'remove')) ?? (items[0] as Item);
    await outbox.postpone(outbox.find(growing.entry.id) ?? growing.entry, problem('full'));
    return false;
  }
  if (text.length < (page.text?.length ?? 0)) outbox.hurry(({ kind }) => kind === 'full');
  if (page.lastGood) outbox.hurry(({ kind }) => kind === 'damaged');
  return true;
}

/** A manifest may only list a shard that exists, so the shard comes first. */
async function createMissing(subreddit: Subreddit, snapshot: Snapshot, page: Page) {
  const { manifest, homes } = layoutOf(snapshot);
  const list = snapshot.get(NXG_MANIFEST);
  if (!manifest || !list || list.text) return page.text === null && createBlank(subreddit, page).then(() => true);
  const shard = await subreddit.pages.read(homes[0] as string, 'save');
  await createBlank(subreddit, shard.text === null ? shard : list);
  if (shard.text !== null) await ensurePrivate(subreddit, await subreddit.pages.read(NXG_MANIFEST, 'save'));
  return true;
}

/** Lists the revisions if a write may have landed, and learns from them which did. Resolves to whether it listed. */
async function learnWhatLanded(subreddit: Subreddit, outbox: Outbox, entries: Entry[], needs: Needs, run: Run) {
  const { pages } = subreddit;
  // Reddit would take a restore over any later revision that is damaged in the same way.
  const restores = entries.filter((entry) => entry.changes[0]?.kind === 'restore' && !run.looks.has(entry));
  for (const entry of restores) run.looks.set(entry, 1);
  const mustList = run.mustList || restores.length > 0 || entries.some(({ attempts }) => attempts.length);
  if (mustList) {
    const used = pagesFor(await pages.load(needs), needs);
    await pages.confirm((name) => used.includes(name) && (name !== TOOLBOX || !needs.users));
    run.mustList = false;
  }
  for (const entry of entries) await settle(subreddit, outbox, entry);
  return mustList;
}

/** A kept page may justify a write, since `previous` checks it. "Nothing to do" and "not found" take two listings. */
async function isSure(run: Run, idle: Item[], blocked: Plan['blocked']) {
  const unsure = [...new Set([...idle.map(({ entry }) => entry), ...blocked.keys()])];
  const looks = Math.min(...unsure.map((entry) => (run.looks.get(entry) ?? 0) + (blocked.has(entry) ? 1 : 0)));
  if (looks >= 2) return true;
  if (looks && idle.length) await sleep(SECOND_LOOK_MS);
  for (const entry of unsure) run.looks.set(entry, (run.looks.get(entry) ?? 0) + 1);
  run.mustList = true;
  return false;
}

export async function saveRound(subreddit: Subreddit, outbox: Outbox, entries: Entry[], run: Run) {
  const needs = needsOf(entries);
  const hasListed = await learnWhatLanded(subreddit, outbox, entries, needs, run);
  const snapshot = await subreddit.pages.load(needs, urgencyOf(entries));
  subreddit.problem = undefined;
  // What reached a split shard late goes into the same plan.
  if (await finishSplits(subreddit, outbox, snapshot)) return;

  // On a quiet page, a revision can be long after the last one though the repair was decided a moment ago.
  for (const entry of entries)
    if (entry.seenAt && isWithin(entry.order, AT_ONCE_SECONDS * 1000)) entry.seenAt = newestIn(snapshot);

  const author = { by: subreddit.account, at: now(), subreddit: subreddit.name };
  const { write: next, other, ended, blocked } = plan(snapshot, entries);
  const isFinished = ({ entry, progress }: Item) => (progress.did && !progress.wasSo) || entry.isCancelled;
  const idle = ended.filter((item) => !isFinished(item));
  const finished = ended.filter((item) => isFinished(item) && !(next && item.entry.attempts.length));
  await end(outbox, entries, finished, snapshot);

  // Creating a page is followed by a listing anyway.
  run.mustList = Boolean(next?.restsOnOtherPage && next.page.text !== null) && !hasListed;
  if (run.mustList) return;

  let write: Write | null = null;
  if (next) {
    write = await notesWrite(snapshot, next.page, next.items, next.manner, author);
    run.mustList = !write && isShard(next.page.name);
    if (run.mustList) return split(subreddit, snapshot, next.page);
    if (!write) return outbox.postpone((next.items[0] as Item).entry, problem('full'));
  } else if (other) {
    const done: Item = { ...other, progress: { ...other.progress, end: 'done' } };
    try {
      write = otherWrite(snapshot, other);
      if (!write && other.progress.did) return end(outbox, entries, [done], snapshot);
      if (!write) idle.push(done);
    } catch (error) {
      blocked.set(other.entry, error as PageError);
    }
  }
  if (write && write.text !== write.page.text) {
    run.mustList = true;
    if (await createMissing(subreddit, snapshot, write.page)) return;
    if (await send(subreddit, outbox, snapshot, write))
      await sendSecondHalf(subreddit, outbox, snapshot, write, author);
    return;
  }

  idle.push(...(write?.items ?? []).map((item) => ({ ...item, progress: { end: 'done' as const } })));
  if (!(await isSure(run, idle, blocked))) return;
  for (const [entry, error] of blocked) await outbox.postpone(entry, explain(error));
  await end(outbox, entries, idle, snapshot);
}

/** The mirror's write and the shard's go back to back, and one listing confirms both. */
async function sendSecondHalf(
  subreddit: Subreddit,
  outbox: Outbox,
  snapshot: Snapshot,
  first: Write,
  author: Parameters<typeof notesWrite>[4],
) {
  if (!layoutOf(snapshot).hasMirror || !first.notebook) return;
  const after = new Map(snapshot).set(first.page.name, await subreddit.pages.read(first.page.name, 'save'));
  const entries = [...groupBy(first.items, ({ entry }) => entry)].map(([entry, items]) => {
    const progress = entry.changes.map((): Progress => ({ end: 'done' }));
    for (const item of items) progress[item.index] = item.progress;
    return { ...entry, progress };
  });
  const { write: next } = plan(after, entries);
  if (!next || next.page.name === first.page.name || !(isShard(next.page.name) || next.page.name === USERNOTES)) return;
  const write = await notesWrite(after, next.page, next.items, next.manner, author);
  if (write) await send(subreddit, outbox, after, write);
}
