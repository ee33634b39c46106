// Tries on live Reddit what Sidenote assumes of its API. It only reads, and no line names anybody.
import type { CheckLine } from '../messages';
import { isRedditError, RedditError, unexpectedReply } from '../reddit/errors';
import type { Session } from '../reddit/session';
import type { Way } from '../reddit/ways';

type Outcome = Omit<CheckLine, 'name'>;
type Listing<Item> = { data?: { children?: Item[] } };
type Role = { display_name: string; mod_permissions?: string[] };
type LogEntry = { subreddit?: string; created_utc?: number; details?: string; description?: string };

/** Seven lines take a request each, and signing in up to three, which leaves two of twelve. */
const SECOND_TRIES = 2;
const NO_REQUESTS_LEFT = new Error('Reddit refused the token here, and the check had no request left for cookies.');
const DAY = 86_400;

const passed = (detail: string): Outcome => ({ result: 'passed', detail });
const notTried = (detail: string): Outcome => ({ result: 'not tried', detail });
const may = ({ mod_permissions: held }: Role, needed: string) => !held || held.includes('all') || held.includes(needed);

function assume(isSo: unknown, otherwise?: string): asserts isSo {
  if (!isSo) throw otherwise ? new RedditError('unavailable', otherwise) : unexpectedReply();
}

function itemsOf<Item>({ data }: Listing<Item>): Item[] {
  assume(Array.isArray(data?.children));
  return data.children;
}

export async function runCheck(reddit: Session, subreddit = ''): Promise<CheckLine[]> {
  const lines: CheckLine[] = [];
  const ways: Way[] = [];
  let secondTries = SECOND_TRIES;
  let hasRateHeaders = false;
  let user = '';
  let role: Role | undefined;
  /** The newest wiki edit seen so far, in seconds. Each feed should know of it. */
  let editedAt = 0;
  const wasEditedWithin = (days: number) => editedAt > Date.now() / 1000 - days * DAY;

  async function line(name: string, ifFailed: string, attempt: () => Promise<Outcome>) {
    const outcome = await attempt().catch((error): Outcome => {
      if (isRedditError(error, 'rate-limited')) return notTried('Reddit’s rate limit is reached. Check again later.');
      if (error === NO_REQUESTS_LEFT) return notTried(error.message);
      const cause = (error instanceof RedditError ? error : unexpectedReply()).message;
      return { result: 'failed', detail: `${ifFailed} (Cause: ${cause}.)` };
    });
    lines.push({ name, ...outcome });
  }

  /** Reddit can refuse one way for one path, and Sidenote then takes the other. */
  async function read<Body>(path: string, query?: Record<string, string>, [way, other] = ways): Promise<Body> {
    try {
      const reply = await reddit.probe(way ?? 'cookies', path, query);
      hasRateHeaders ||= reply.headers.has('x-ratelimit-remaining');
      return reply.body as Body;
    } catch (error) {
      if (!other || !isRedditError(error, 'wrong-way')) throw error;
      if (secondTries-- <= 0) throw NO_REQUESTS_LEFT;
      return read(path, query, [other]);
    }
  }

  async function signIn(way: Way, path: string) {
    type Me = { name?: string; data?: Me };
    const body = await read<Me>(path, {}, [way]).catch((error) => {
      if (way !== 'token' || !isRedditError(error, 'signed-out')) throw error;
      // A token that has merely expired is no fault. Asking again gets a new one.
      return read<Me>(path, {}, [way]);
    });
    const name = body.name ?? body.data?.name;
    assume(name, 'no account');
    user = name;
    ways.push(way);
    return passed('Reddit knows who you are.');
  }

  const inSubreddit = (attempt: (role: Role) => Promise<Outcome>) => async () =>
    role ? attempt(role) : notTried('This needs a subreddit that you moderate.');

  await line('Signing in by token', 'Reddit’s own mod notes will not work; the rest needs cookies to work.', () =>
    signIn('token', '/api/v1/me'),
  );
  await line(
    'Signing in by cookies',
    ways.length ? 'Sidenote has no fallback for when Reddit refuses the token.' : 'No notes can be read or saved.',
    () => signIn('cookies', '/api/me'),
  );

  await line('Your subreddits', 'Sidenote cannot learn where you moderate, so badges may be missing.', async () => {
    if (!ways.length) return notTried('This needs a way of signing in.');
    const roles = itemsOf(await read<Listing<{ data: Role }>>('/subreddits/mine/moderator', { limit: '100' }))
      .map(({ data }) => data)
      .filter(({ display_name }) => !display_name.startsWith('u_'));
    role =
      roles.find(({ display_name }) => display_name.toLowerCase() === subreddit.toLowerCase()) ??
      roles.find((other) => may(other, 'wiki')) ??
      roles[0];
    return role
      ? passed('Reddit lists them. The next lines try one: the open tab’s, if it is among them.')
      : { result: 'failed', detail: 'This account moderates nothing, so it has no notes to show.' };
  });

  await line(
    'The notes page',
    'Notes cannot be read or saved in this subreddit. Check that its wiki is on, and that you have “Manage Wiki Pages”.',
    inSubreddit(async (role) => {
      assume(may(role, 'wiki'), 'no wiki permission');
      type Page = { data?: { content_md?: string; revision_date?: number | null } };
      const page = await read<Page>(`/r/${role.display_name}/wiki/usernotes`).catch((error) => {
        if (error.message !== 'PAGE_NOT_CREATED') throw error;
      });
      if (!page) return passed('There is none yet. The first note will create it.');
      assume(typeof page.data?.content_md === 'string');
      editedAt = page.data.revision_date ?? 0;
      return passed('Reddit sends it.');
    }),
  );

  await line(
    'The wiki’s list of revisions',
    'Saving is as safe, but can take more requests.',
    inSubreddit(async ({ display_name }) => {
      type Item = { id?: string; page?: string; timestamp?: number };
      const [newest] = itemsOf(await read<Listing<Item>>(`/r/${display_name}/wiki/revisions`, { limit: '5' }));
      assume(newest || !wasEditedWithin(6), 'it lacks a recent edit');
      if (!newest) return notTried('Reddit answers, but this week has no edit to look for. Save a note first.');
      assume(newest.id && newest.page && newest.timestamp);
      editedAt = Math.max(editedAt, newest.timestamp);
      return passed('It shows the latest edit.');
    }),
  );

  await line(
    'The mod log’s feed of wiki edits',
    'Saving is as safe, but a teammate’s notes take longer to show.',
    inSubreddit(async () => {
      const query = { type: 'wikirevise', limit: '5' };
      const newest = itemsOf(await read<Listing<{ data: LogEntry }>>('/r/mod/about/log', query))[0]?.data;
      assume(!wasEditedWithin(60) || (newest?.created_utc ?? 0) > editedAt - 60, 'it lacks a recent edit');
      if (!newest) return notTried('Reddit answers, but there is no edit to look for. Save a note first.');
      assume(
        newest.subreddit && [newest.details, newest.description].some((text) => /^Page \S+ edited/.test(text ?? '')),
      );
      return passed('It shows the latest edit.');
    }),
  );

  await line(
    'Reddit’s own mod notes',
    'They cannot be shown or added. Notes on the wiki are not affected.',
    inSubreddit(async (role) => {
      if (!ways.includes('token')) return notTried('This needs the token.');
      if (!may(role, 'access')) return notTried('This needs the permission “Manage Users”.');
      const query = { subreddit: role.display_name, user, filter: 'NOTE', limit: '1' };
      assume(Array.isArray((await read<{ mod_notes?: unknown }>('/api/mod/notes', query, ['token'])).mod_notes));
      return passed('Reddit sends them.');
    }),
  );

  await line(
    'The rate limit’s headers',
    'Sidenote cannot tell how many requests are left, so a save may wait.',
    async () => {
      if (!ways.length) return notTried('This needs a way of signing in.');
      assume(hasRateHeaders, 'no reply had them');
      return passed('Reddit says how many requests are left.');
    },
  );
  return lines;
}
