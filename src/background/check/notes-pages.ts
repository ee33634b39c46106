// The check of the pages that really hold a subreddit's notes, which need not be `usernotes`.
import { damaged, PageError } from '../../codec/json';
import {
  isArchive,
  layoutOf,
  NXG_CONFIG,
  NXG_MANIFEST,
  open,
  type Page,
  readable,
  type Snapshot,
  TOOLBOX,
  USERNOTES,
} from '../../codec/wiki/layout';
import { isRedditError, RedditError } from '../../reddit/errors';
import { assume, type CheckResult, failed, notTried, passed } from './outcome';
import { NoRequestsLeft, type Prober } from './prober';

/** What this browser has of a wiki, without asking Reddit. */
export interface Kept {
  pages: Snapshot;
  /** Whether the last listing, of less than a week ago, showed it to be the latest revision. */
  wasCurrent(page: Page): boolean;
  /** Remembers whether a page is moderator-only, which cannot be asked once the API has closed. */
  learnLock(name: string, isLocked: boolean): Promise<void>;
}

/** The week's revisions, newest first. Unless `isWhole`, there were more than one listing holds. */
export interface Week {
  revisions: { id?: string; page?: string; timestamp?: number }[];
  isWhole: boolean;
}

const MODERATORS_ONLY = 2;

export class NotesPages {
  /** The newest edit of any page that was read, in seconds. */
  editedAt = 0;
  private readonly pages: Snapshot = new Map();
  /** The pages that exist and hold notes. Undefined until the layout is known. */
  private holders?: string[];

  constructor(
    private readonly prober: Prober,
    private readonly subreddit: string,
    private readonly kept: Kept,
    private readonly week?: Week,
  ) {}

  async checkContents(): Promise<CheckResult> {
    const names = await this.findHolders();
    this.holders = names;
    for (const [i, name] of names.entries()) {
      // The first is always asked for, which shows that Reddit still sends pages.
      const page = await (i ? this.current(name) : this.download(name)).catch(unlessOutOfRequests);
      if (!page) return notTried(`${i} of ${names.length} pages are sound. The check had no requests for the rest.`);
      this.insistSound(page);
    }
    const [first] = names.map((name) => this.pages.get(name));
    this.holders = names.filter((name) => this.pages.get(name)?.text !== null);
    if (first?.text === null) return passed('There is none yet. The first note will create it.');
    if (first?.revision && !first.text?.trim())
      return notTried('It is blank. If your team had notes, restore them from History in the notes manager.');
    return passed(`Reddit sends ${names.length > 1 ? `all ${names.length} pages` : 'it'}, and the notes can be read.`);
  }

  async checkWhoCanRead(): Promise<CheckResult> {
    if (!this.holders?.length) return notTried('This needs a page of notes.');
    for (const [i, name] of this.holders.entries()) {
      const reply = await this.prober
        .read<{ data?: { permlevel?: number } }>(`/r/${this.subreddit}/wiki/settings/${name}`)
        .catch(unlessOutOfRequests);
      if (!reply) {
        return notTried(
          `${i} of ${this.holders.length} pages are moderator-only. The check had no requests for the rest.`,
        );
      }
      assume(typeof reply.data?.permlevel === 'number');
      const isLocked = reply.data.permlevel === MODERATORS_ONLY;
      await this.kept.learnLock(name, isLocked);
      if (!isLocked) {
        return failed(`Anybody who can read the wiki can read ${name}. Make it moderator-only in the page’s settings.`);
      }
    }
    return passed('Only moderators.');
  }

  private async findHolders() {
    const nxg = await this.current(NXG_CONFIG);
    await this.current(TOOLBOX);
    // Without its manifest, a team that has moved to NXG has a layout with an error.
    if (nxg.text?.trim() || layoutOf(this.pages).error) await this.current(NXG_MANIFEST);
    const { homes, hasMirror, error } = layoutOf(this.pages);
    if (error) throw error;
    const listed = this.week?.revisions.map(({ page = '' }) => page) ?? [];
    const archives = [...layoutOf(this.kept.pages).archives, ...listed.filter(isArchive)];
    return [...new Set([...homes, ...(hasMirror ? [USERNOTES] : []), ...archives])];
  }

  private insistSound(page: Page) {
    const { error } = layoutOf(this.pages);
    if (error) throw error;
    const kept = this.kept.pages.get(page.name);
    if (page.text === null && (kept?.text || kept?.lastGood)) throw damaged(`${page.name}: the page is gone`);
    // The kept copy of the same revision knows whether that wiped the notes.
    const notebook = page.text === null ? undefined : open(kept?.revision === page.revision ? kept : page);
    if (notebook instanceof PageError) throw notebook;
    const isEmpty = notebook && !Object.keys(notebook.users).length;
    if (isEmpty && Object.keys(readable(kept)?.users ?? {}).length > 1) {
      throw damaged(`${page.name}: all its notes were wiped since this browser last read it`);
    }
  }

  /** The kept copy where the week's revisions vouch for it, which saves a request. */
  private async current(name: string): Promise<Page> {
    const copy = this.kept.pages.get(name);
    const latest = this.week?.revisions.find(({ page }) => page === name);
    const isCurrent = latest ? latest.id === copy?.revision : this.week?.isWhole && copy && this.kept.wasCurrent(copy);
    if (!copy || !isCurrent) return this.download(name);
    this.pages.set(name, copy);
    return copy;
  }

  private async download(name: string): Promise<Page> {
    type Reply = { data?: { content_md?: string | null; revision_id?: string; revision_date?: number } };
    const { data } = await this.prober.read<Reply>(`/r/${this.subreddit}/wiki/${name}`).catch((error): Reply => {
      if (!isRedditError(error, 'not-found')) throw error;
      if (error.code === 'PAGE_NOT_CREATED') return { data: { content_md: null } };
      throw error.code === 'PAGE_NOT_FOUND' ? new RedditError('no-permission', error.message) : error;
    });
    assume(data?.content_md !== undefined);
    const [revision, time] = [data.revision_id ?? '', data.revision_date ?? 0];
    const page = { name, text: data.content_md, revision, time, version: revision, storedAt: Date.now() };
    this.editedAt = Math.max(this.editedAt, time);
    this.pages.set(name, page);
    return page;
  }
}

function unlessOutOfRequests(error: unknown): undefined {
  if (!(error instanceof NoRequestsLeft)) throw error;
}
