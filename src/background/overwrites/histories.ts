// Fetches the pages' histories for one check, listing each page and opening each revision once.
import { PageError } from '../../codec/json';
import { RETIRED_SHARD } from '../../codec/shard';
import {
  decode,
  isShard,
  type Layout,
  livePages,
  open,
  type Page,
  type Snapshot,
  USERNOTES,
} from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import { RedditError } from '../../reddit/errors';
import type { Revision } from '../../reddit/wiki';
import { createMemo } from '../turns';
import type { Pages } from '../wiki/pages';
import { STALE_SECONDS } from './age';
import { type History, isAbout } from './steps';
import type { Watch } from './watch';

export const changedMeanwhile = () => new RedditError('conflict', 'a note changed during the check');

/** Oldest first, the shards among `names` whose users went on to `shard`. A name gives a generation and a first hash. */
function forebearsOf(shard: string, names: string[]) {
  const read = (name: string) => {
    const [, generation, start = ''] = (isShard(name) && /\/s(\d+)-(\w{8})$/.exec(name)) || [];
    return { name, generation: Number(generation), start };
  };
  const last = read(shard);
  const earlier = names
    .map(read)
    .filter(({ generation, start }) => generation < last.generation && start <= last.start);
  const isBeside = (one: typeof last) =>
    earlier.some(({ generation, start }) => generation <= one.generation && start > one.start);
  return earlier
    .filter((one) => !isBeside(one))
    .sort((a, b) => a.generation - b.generation)
    .map(({ name }) => name);
}

export function createHistories(pages: Pages, snapshot: Snapshot, layout: Layout) {
  const once = createMemo();
  const used = [...livePages(layout, ''), ...layout.homes, ...layout.archives];
  const pageOf = async (name: string) =>
    (used.includes(name) && snapshot.get(name)) ||
    once(name, () => {
      // Nothing keeps a page current that the layout no longer uses.
      pages.doubt([name]);
      return pages.read(name, 'badge');
    });
  const listed = new Map<string, { revisions: Revision[]; isWhole: boolean }>();

  /** From the page at hand backwards, at least as far as asked. */
  async function backTo(page: Page, isFarEnough: (revision: Revision) => boolean) {
    const known = listed.get(page.name);
    if (known && (known.isWhole || known.revisions.some(isFarEnough))) return known.revisions;
    const all = await pages.history(page.name, 'badge', isFarEnough);
    const start = all.findIndex(({ id }) => id === page.revision);
    // The page at hand may be newer than the listing, or older than the revision that was last checked.
    const isBehind = all.some(isFarEnough) && !all.slice(start).some(isFarEnough);
    if (start < 0 || isBehind) throw await pages.list('badge').then(changedMeanwhile);
    listed.set(page.name, { revisions: all.slice(start), isWhole: !all.some(isFarEnough) });
    return all.slice(start);
  }

  const shared: Pick<History, 'open' | 'copiesFor'> = {
    open: ({ page: name, id }) =>
      once(`${name} ${id}`, async () => {
        const page = await pageOf(name);
        const notebook =
          id === page.revision ? open(page) : decode(name, id && (await pages.textAt(name, id, 'badge')));
        return notebook instanceof PageError ? null : notebook;
      }),
    async copiesFor({ page, id, time }) {
      const isOld = (other: Revision) => other.time < time - STALE_SECONDS;
      const revisions = await backTo(await pageOf(page), isOld);
      const earlier = revisions.slice(revisions.findIndex((other) => other.id === id) + 1);
      return earlier.slice(0, earlier.findIndex(isOld) + 1 || undefined);
    },
  };

  /** From `base`; where that is not known, from `time`. */
  const historyOf = (name: string, base: string | undefined, time: number): Promise<History> =>
    once(`${name} since ${base ?? time}`, async () => {
      const page = await pageOf(name);
      const isBase = ({ id, time: at }: Pick<Revision, 'id' | 'time'>) =>
        base === undefined ? at > 0 && at < time : id === base;
      if (!page.revision || isBase({ id: page.revision, time: page.time }))
        return { ...shared, base: { page: name, id: page.revision }, revisions: [] };
      const all = await backTo(page, (revision) => isBase(revision) || pages.isFirstAfter(revision, base));
      const end = all.findIndex(isBase);
      const revisions = all.slice(0, end < 0 ? undefined : end).reverse();
      return { ...shared, base: { page: name, id: all[end]?.id ?? base ?? '' }, revisions };
    });

  /** A shard's history begins in those that were split on the way to it. */
  async function shardHistory(home: string, since: Record<string, string>, time: number): Promise<History> {
    // Nearly always, and for each of thousands of watches.
    if (since[home]) return historyOf(home, since[home], time);
    const { latest } = pages.listed;
    const retired = Object.keys({ ...latest, ...since }).filter((name) => !layout.homes.includes(name));
    const line = [...forebearsOf(home, retired), home];
    const known = line.findLastIndex((name) => since[name]);
    const names = line.filter((name, i) =>
      known < 0 ? name === home || (latest[name]?.time ?? 0) >= time : i >= known,
    );
    const parts: History[] = [];
    for (const [i, name] of names.entries()) {
      const history = await historyOf(name, i ? '' : since[name], time);
      const { text, revision } = await pageOf(name);
      parts.push({
        ...history,
        revisions: history.revisions.filter(({ id }) => id !== revision || text !== RETIRED_SHARD),
      });
    }
    return { ...(parts[0] as History), revisions: parts.flatMap(({ revisions }) => revisions) };
  }

  /** Of each page that may have held the note. */
  return async ({ note, since = {}, pages: former = [], fresh, time }: Watch, wasMirrored: boolean) => {
    const others = [...former, ...fresh.flatMap((own) => own.pages ?? [])].filter((page) => !isShard(page));
    const from = fresh[0]?.time ?? time;
    const histories: History[] = [];
    for (const name of new Set([...others, ...livePages(layout, note.user), ...layout.archives]))
      histories.push(await (isShard(name) ? shardHistory(name, since, from) : historyOf(name, since[name], from)));
    // The mirror may have been on only between two checks, and a deletion begins there.
    const isSecondHalf = (revision: Revision) =>
      readReason(revision).isRepair && readReason(revision).verb === 'delete' && isAbout(revision, note);
    const lacksMirror = !histories.some(({ base }) => base.page === USERNOTES);
    if (lacksMirror && (wasMirrored || histories.some(({ revisions }) => revisions.some(isSecondHalf))))
      histories.unshift(await historyOf(USERNOTES, undefined, time));
    return histories;
  };
}
