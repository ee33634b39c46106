// Makes a backup. It belongs to the page, not to a view, so it goes on while the moderator looks at another section.
import { extension } from '../../extension';
import { ask, type WikiNow } from '../../messages';
import { causeOf, type Problem, problemOf } from '../../problems';
import { isoDay, nowInSeconds } from '../../ui/format';
import { patiently } from '../../ui/patiently';
import { download, jsonOf, toBackup } from '../files/export';
import { contentsOf } from './contents';

/** What a subreddit that this browser has never read takes: its notes, two pages of settings and one archive. */
export const REQUESTS_EACH = 4;

/** What became of one subreddit. Without `part` it could not be read, and `fault` says why. */
export interface BackupResult {
  subreddit: string;
  part?: Blob;
  count?: number;
  keptAt?: number;
  fault?: string;
}

export type Saved = { name: string; file: Blob };

/** By lower-case name, when each subreddit last went into a backup whole. Times are in seconds. */
export type Times = Record<string, { at: number; keptAt?: number }>;

/** 'waiting' is for Reddit's rate limit. 'stopped' can be resumed. */
type Stage = 'unbegun' | 'reading' | 'waiting' | 'stopped' | 'over';

const warnOfClosing = (event: Event) => event.preventDefault();

export class Backup {
  stage: Stage = 'unbegun';
  outcomes: BackupResult[] = [];
  saved?: Saved;
  onChange = () => {};
  private running?: AbortController;

  constructor(private readonly account: string) {}

  async times(): Promise<Times> {
    const stored = (await extension.storage.local.get(this.key()))[this.key()];
    return (stored as { subreddits: Times } | undefined)?.subreddits ?? {};
  }

  /** Begins, or goes on from where it was stopped. Unless `isPatient`, it takes kept copies rather than wait. */
  async run(subreddits: string[], isPatient: boolean) {
    if (this.stage === 'over') this.outcomes = [];
    this.saved = undefined;
    this.running?.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    this.enter('reading');
    try {
      for (const subreddit of subreddits.filter((name) => !this.outcomes.some((done) => done.subreddit === name))) {
        const outcome = await this.read(subreddit, isPatient, signal);
        signal.throwIfAborted();
        this.outcomes = [...this.outcomes, outcome];
        this.enter('reading');
      }
      await this.save();
      this.enter('over');
    } catch (error) {
      if (signal.aborted) return;
      this.enter('stopped');
      throw error;
    }
  }

  stop() {
    this.running?.abort();
    this.enter('stopped');
  }

  private key() {
    return `backups/${this.account}`.toLowerCase();
  }

  private enter(stage: Stage) {
    this.stage = stage;
    if (stage === 'reading' || stage === 'waiting') addEventListener('beforeunload', warnOfClosing);
    else removeEventListener('beforeunload', warnOfClosing);
    this.onChange();
  }

  private async read(subreddit: string, isPatient: boolean, signal: AbortSignal): Promise<BackupResult> {
    const request = () => ask('wikiNow', { subreddit });
    const onWaiting = (isWaiting: boolean) => this.enter(isWaiting ? 'waiting' : 'reading');
    const attempt = (): Promise<{ value?: WikiNow; problem?: Problem }> =>
      isPatient
        ? patiently(request, signal, onWaiting)
        : request().then(
            (value) => ({ value, problem: value.problem }),
            (error) => ({ problem: problemOf(error) }),
          );
    const first = await attempt();
    // When Reddit renews its cookie, the request that is under way fails as if signed out.
    const { value: now, problem } = first.problem?.kind === 'signed-out' ? await attempt() : first;
    if (now ? now.account !== this.account : problem?.kind === 'signed-out') this.stop();
    const contents = now && (await contentsOf(now));
    if (!contents) return { subreddit, fault: problem ? causeOf(problem).replace(/\.$/, '') : 'It could not be read' };
    const { notes, keptAt, incomplete } = contents;
    return { subreddit, part: await jsonOf(contents), count: notes.length, keptAt, fault: incomplete };
  }

  private async save() {
    const { outcomes } = this;
    const parts = outcomes.flatMap(({ part }) => part ?? []);
    if (!parts.length) return;
    const unread = outcomes.flatMap(({ subreddit, part, fault = '' }) => (part ? [] : { subreddit, reason: fault }));
    this.saved = { name: `sidenote-backup-${isoDay(nowInSeconds())}.json`, file: toBackup(parts, unread) };
    download(this.saved.name, this.saved.file);
    const whole = outcomes.filter(({ fault }) => !fault);
    const times = whole.map(({ subreddit, keptAt }) => [subreddit.toLowerCase(), { at: nowInSeconds(), keptAt }]);
    const subreddits = { ...(await this.times()), ...Object.fromEntries(times) };
    await extension.storage.local.set({ [this.key()]: { version: 1, subreddits } });
  }
}

const backups = new Map<string, Backup>();

export function backupOf(account: string): Backup {
  const backup = backups.get(account) ?? new Backup(account);
  backups.set(account, backup);
  return backup;
}
