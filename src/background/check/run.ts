// "Check Sidenote": tries on Reddit what Sidenote assumes of its API, the most important first.
import type { CheckLine } from '../../messages';
import { causeOf, isAlert, type Problem, problem } from '../../problems';
import { isRedditError, RedditError } from '../../reddit/errors';
import type { Session } from '../../reddit/session';
import type { Way } from '../../reddit/ways';
import { type Kept, NotesPages, type Week } from './notes-pages';
import { assume, type CheckResult, failed, itemsOf, type Listing, notTried, outcomeOf, passed } from './outcome';
import { Prober } from './prober';

export interface Surroundings {
  /** That of the open tab. */
  subreddit?: string;
  /** Undefined for a subreddit that is not known to be moderated. */
  keptOf(subreddit: string): Promise<(Kept & { role: Role }) | undefined>;
  /** The problems of the changes that wait. */
  problems: Problem[];
}

type Role = { display_name: string; mod_permissions?: string[] };
type LogEntry = { subreddit?: string; created_utc?: number; details?: string; description?: string };

const DAY = 86_400;
const MODERATED = ['/subreddits/mine/moderator', { limit: '100' }] as const;
const NOTHING_KEPT: Kept = { pages: new Map(), wasCurrent: () => false, learnLock: async () => {} };
const LACKS_AN_EDIT = 'It lacks a recent edit.';

const may = ({ mod_permissions: held }: Role, needed: string) => !held || held.includes('all') || held.includes(needed);

class Check {
  readonly lines: CheckLine[] = [];
  private readonly prober: Prober;
  private user = '';
  private moderated?: Listing<{ data: Role }>;
  private role?: Role;
  /** Why the remaining lines about Reddit cannot be tried. */
  private obstacle?: string;
  /** The newest wiki edit seen so far, in seconds. Each feed should know of it. */
  private editedAt = 0;

  constructor(
    session: Session,
    private readonly surroundings: Surroundings,
  ) {
    this.prober = new Prober(session);
  }

  async run() {
    await this.tryEachWay();
    await this.line('Your subreddits', 'Badges may be missing.', () => this.chooseSubreddit());
    if (!this.role) this.obstacle ??= 'This needs a subreddit from the line “Your subreddits”.';
    await this.tryWiki();
    await this.line(
      'The mod log’s feed of wiki edits',
      'Saving is as safe, but a teammate’s notes take longer to show.',
      () => this.readModLog(),
    );
    await this.line('Reddit’s own mod notes', 'Notes on the wiki are not affected.', () => this.readModNotes());
    if (this.prober.ways.size) this.obstacle = undefined;
    await this.line('The rate limit’s headers', '', async () =>
      this.prober.hasSeenRateHeaders
        ? passed('Reddit says how many requests are left.')
        : failed('No reply had them. Sidenote cannot tell how many requests are left, so a save may wait.'),
    );
    this.lines.push({ name: 'Saving', ...savingWith(this.surroundings.problems) });
  }

  private async line(name: string, consequence: string, attempt: () => Promise<CheckResult>) {
    const outcome = this.obstacle
      ? notTried(this.obstacle)
      : await attempt().catch((error) => outcomeOf(error, consequence));
    this.lines.push({ name, ...outcome });
  }

  private async tryEachWay() {
    const errors: unknown[] = [];
    const tryWay = (name: string, way: Way, attempt: () => Promise<void>) =>
      this.line(name, 'Sidenote needs one of its three ways; Reddit’s own mod notes need the token.', async () => {
        await attempt().catch((error) => {
          errors.push(error);
          throw error;
        });
        this.prober.ways.add(way);
        return passed('Reddit knows who you are.');
      });
    await tryWay('Signing in by token', 'token', () => this.signInByToken());
    await tryWay('Signing in by cookies', 'cookies', () => this.askName('cookies', '/api/me'));
    // By this way Reddit gives no name, whether or not somebody is signed in. Only a moderator gets this list.
    await tryWay('Signing in by cookies, on Reddit’s API host', 'oauth-cookies', async () => {
      const listing = await this.prober
        .readBy<Listing<{ data: Role }>>('oauth-cookies', ...MODERATED)
        .catch((error) => {
          throw isRedditError(error, 'no-permission') ? new RedditError('wrong-way', error.message) : error;
        });
      itemsOf(listing);
      this.moderated = listing;
    });
    if (this.prober.ways.size) return;
    const isClosed = errors.every((error) => isRedditError(error, 'wrong-way'));
    this.obstacle = isClosed ? causeOf(problem('closed')) : 'No way of signing in worked, for the causes above.';
    if (isClosed) this.lines.push({ name: 'Reddit’s API', ...failed(problem('closed').message) });
  }

  private async signInByToken() {
    const hadToken = this.prober.session.hasToken();
    await this.askName('token', '/api/v1/me').catch((error) => {
      if (!hadToken || !isRedditError(error, 'wrong-way')) throw error;
      // A token that has merely expired is no fault. Asking again gets a new one.
      return this.askName('token', '/api/v1/me');
    });
  }

  private async askName(way: Way, path: string) {
    type Me = { name?: string; data?: Me };
    const body = await this.prober.readBy<Me>(way, path);
    const name = body.name ?? body.data?.name;
    if (!name) throw new RedditError('signed-out', 'no account');
    this.user = name;
  }

  private async chooseSubreddit(): Promise<CheckResult> {
    const { subreddit = '', keptOf } = this.surroundings;
    const listing = this.moderated ?? (await this.prober.read<Listing<{ data: Role }>>(...MODERATED));
    const roles = itemsOf(listing)
      .map(({ data }) => data)
      .filter(({ display_name }) => !display_name.startsWith('u_'));
    const isListed = ({ display_name }: Role) => display_name.toLowerCase() === subreddit.toLowerCase();
    const beyondTheListing = listing.data?.after ? (await keptOf(subreddit))?.role : undefined;
    this.role = roles.find(isListed) ?? beyondTheListing ?? roles.find((role) => may(role, 'wiki')) ?? roles[0];
    if (!this.role) return failed('This account moderates nothing, so it has no notes to show.');
    return passed('Reddit lists them. The next lines try one: the open tab’s, if it is among them.');
  }

  private async tryWiki() {
    const name = this.role?.display_name ?? '';
    // The week's revisions come first, since they vouch for kept pages, but can be judged only after the pages.
    const week = this.obstacle ? undefined : this.readWeek(name);
    const [kept, knownWeek] = await Promise.all([week && this.surroundings.keptOf(name), week?.catch(() => undefined)]);
    const pages = new NotesPages(this.prober, name, kept ?? NOTHING_KEPT, knownWeek);
    await this.line('The notes page', 'Notes cannot be saved in this subreddit for now.', async () => {
      if (!may(this.role as Role, 'wiki')) throw new RedditError('no-permission', 'no wiki permission');
      return pages.checkContents();
    });
    this.editedAt = pages.editedAt;
    await this.line('Who can read the notes', 'They may be open to anybody.', () => pages.checkWhoCanRead());
    await this.line('The wiki’s list of revisions', 'Saving is as safe, but can take more requests.', async () =>
      this.judgeWeek((await week) as Week),
    );
  }

  private async readWeek(subreddit: string): Promise<Week> {
    const path = `/r/${subreddit}/wiki/revisions`;
    const listing = await this.prober.read<Listing<Week['revisions'][number]>>(path, { limit: '100' });
    return { revisions: itemsOf(listing), isWhole: !listing.data?.after };
  }

  private judgeWeek({ revisions: [newest] }: Week): CheckResult {
    if (!newest && this.wasEditedWithin(6)) return failed(`${LACKS_AN_EDIT} Saving can take more requests.`);
    if (!newest) return notTried('Reddit answers, but this week has no edit to look for. Save a note first.');
    assume(newest.id && newest.page && newest.timestamp);
    this.editedAt = Math.max(this.editedAt, newest.timestamp);
    return passed('It shows the latest edit.');
  }

  private async readModLog(): Promise<CheckResult> {
    const query = { type: 'wikirevise', limit: '5' };
    const listing = await this.prober.read<Listing<{ data: LogEntry }>>('/r/mod/about/log', query).catch((error) => {
      // The log needs no wiki permission, which is what that kind of error would blame.
      throw isRedditError(error, 'no-permission') ? new RedditError('wrong-way', error.message) : error;
    });
    const newest = itemsOf(listing)[0]?.data;
    if (this.wasEditedWithin(60) && (newest?.created_utc ?? 0) <= this.editedAt - 60)
      return failed(`${LACKS_AN_EDIT} A teammate’s notes take longer to show.`);
    if (!newest) return notTried('Reddit answers, but there is no edit to look for. Save a note first.');
    const namesPage = [newest.details, newest.description].some((text) => /^Page \S+ edited/.test(text ?? ''));
    assume(newest.subreddit && namesPage);
    return passed('It shows the latest edit.');
  }

  private async readModNotes(): Promise<CheckResult> {
    const role = this.role as Role;
    if (!this.prober.ways.has('token')) return notTried('This needs the token.');
    if (!may(role, 'access')) return notTried('This needs the permission “Manage Users”.');
    const query = { subreddit: role.display_name, user: this.user, filter: 'NOTE', limit: '1' };
    const reply = await this.prober.readBy<{ mod_notes?: unknown }>('token', '/api/mod/notes', query);
    assume(Array.isArray(reply.mod_notes));
    return passed('Reddit sends them.');
  }

  private wasEditedWithin(days: number) {
    return this.editedAt > this.prober.session.now() - days * DAY;
  }
}

/** In each kind's general words, since a problem's own can name somebody. */
function savingWith(problems: Problem[]): CheckResult {
  const stuck = problems.filter((each) => each.kind !== 'rate-limited' && !isAlert(each));
  if (!stuck.length) return notTried('The check writes nothing, so saving was not tried. No change is stuck.');
  const causes = new Set(stuck.map(({ kind }) => causeOf(problem(kind))));
  const count = stuck.length === 1 ? '1 change is' : `${stuck.length} changes are`;
  return failed(`${count} stuck. ${[...causes].join(' ')} The check writes nothing, so saving was not tried anew.`);
}

export async function runCheck(session: Session, surroundings: Surroundings): Promise<CheckLine[]> {
  const check = new Check(session, surroundings);
  await check.run();
  return check.lines;
}
