// Reddit can let our write through beside another tool's, whose change ours has then dropped.
import { PageError } from '../../codec/json';
import { decode, type Layout, layoutOf, USERNOTES } from '../../codec/wiki/layout';
import { readReason } from '../../codec/wiki/reasons';
import type { Revision } from '../../reddit/wiki';
import { meantBy } from '../overwrites/meant';
import type { Subreddit } from '../subreddit';
import type { Pages } from '../wiki/pages';
import type { Entry, Outbox } from './outbox';

/** NXG writes the mirror no later than this after the shard. */
const ECHO_SECONDS = 60;

async function changesIn(pages: Pages, revision: Revision, base: string, isMirror: boolean) {
  const { page } = revision;
  const [before, after] = await Promise.all(
    [base, revision.id].map(async (id) => decode(page, id && (await pages.textAt(page, id, 'save')))),
  );
  if (!before || !after || before instanceof PageError || after instanceof PageError) return [];
  return meantBy(revision, before, after, isMirror);
}

/** An index in NXG's reason names a note only in the shard, which it wrote just before the mirror. */
async function changesInShard(pages: Pages, layout: Layout, echo: Revision) {
  const { index, users: [user] = [] } = readReason(echo);
  if (index === undefined || !user) return [];
  const isOld = ({ time }: Revision) => time < echo.time - ECHO_SECONDS;
  const home = layout.homeOf(user);
  if (pages.lacksListing()) pages.doubt([home]);
  await pages.read(home, 'save');
  const revisions = await pages.history(home, 'save', isOld);
  const at = revisions.findIndex((each) => each.reason === echo.reason && each.time <= echo.time && !isOld(each));
  const [source, base] = at < 0 ? [] : revisions.slice(at);
  const changes = source && base ? await changesIn(pages, source, base.id, false) : [];
  return changes.filter(({ kind }) => kind !== 'add');
}

/** Makes again what `theirs`, which was written over `base`, set out to change. */
export async function carryOver(
  { pages }: Subreddit,
  outbox: Outbox,
  { account, jar, subreddit }: Entry,
  base: string,
  theirs: Revision,
) {
  const layout = layoutOf(await pages.load({ level: 'live', users: [] }));
  const isMirror = layout.hasMirror && theirs.page === USERNOTES;
  const named = isMirror ? await changesInShard(pages, layout, theirs) : [];
  const changes = named.length ? named : await changesIn(pages, theirs, base, isMirror);
  if (changes.length)
    await outbox.add({ id: `beside-${theirs.id}`, account, jar, subreddit, changes, kind: 'carried' });
}
