// A subreddit's usernotes for a bot, in any layout. What to write where is planned by the code that Sidenote's worker uses.
import { type DisplayedNote, displayed } from '../displayed.js';
import { readName } from '../fields.js';
import { type NoteChange, newestFirst } from '../note.js';
import type { Author } from '../notebook.js';
import { layoutOf, notesOn, type Snapshot, teamNotes } from '../wiki/layout.js';
import { type Batch, plan } from '../wiki/plan.js';
import { notesWrite } from '../wiki/texts.js';
import { type KnownNote, knownNote, type NewNote, newNote } from './input.js';
import { BotPages, checkArchives, refusalOf, type Wiki } from './pages.js';
import { RefusedError } from './refusal.js';

export type UsersNote = DisplayedNote & { user: string };

const MOST_TRIES = 8;
const FIRST_PAUSE_MS = 250;
/** Longer than Reddit goes on serving an old revision. */
const SECOND_LOOK_MS = 1000;

const pause = (ms: number) => new Promise((resume) => setTimeout(resume, ms));

export class Usernotes {
  readonly #pages: BotPages;
  readonly #subreddit: string;
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(wiki: Wiki) {
    this.#subreddit = String(wiki.subreddit ?? '').replace(/^\/?r\//, '');
    if (!/^\w+$/.test(this.#subreddit)) throw new TypeError('"subreddit" must be the name of a subreddit.');
    this.#pages = new BotPages(wiki);
  }

  /** The user's notes, newest first. Archived ones are included, and marked. */
  async notesFor(username: string): Promise<UsersNote[]> {
    const user = readName(username);
    const pages = await this.#inTurn(() => this.#withPages(user, async (read) => read));
    checkArchives(pages);
    const notes = teamNotes(layoutOf(pages), user, notesOn(pages, user)).sort(newestFirst);
    return notes.map((note) => ({ user: note.user, ...displayed(note) }));
  }

  /** Resolves to false if the note was there already. */
  async add(note: NewNote): Promise<boolean> {
    const change: NoteChange = { kind: 'add', note: newNote(note) };
    return this.#inTurn(() => this.#make(change));
  }

  /** Resolves to false if the note was not there. */
  async remove(note: KnownNote): Promise<boolean> {
    const change: NoteChange = { kind: 'remove', note: knownNote(note) };
    return this.#inTurn(async () => {
      if (await this.#make(change)) return true;
      // Somebody may have added it a moment ago.
      await pause(SECOND_LOOK_MS);
      return this.#make(change);
    });
  }

  /** Calls made together would only conflict with each other. */
  #inTurn<T>(call: () => Promise<T>): Promise<T> {
    const result = this.#lastCall.then(call);
    this.#lastCall = result.catch(() => {});
    return result;
  }

  /** Reads the pages afresh for each try, until `use` gives a result. */
  async #withPages<T>(user: string, use: (pages: Snapshot) => Promise<T | undefined>): Promise<T> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (tries > 0) await pause(FIRST_PAUSE_MS * tries * (1 + Math.random()));
      const pages = await this.#pages.readFor(user);
      const result = pages && (await use(pages));
      if (result !== undefined) return result;
    }
    throw new RefusedError('conflict', `the wiki changed under each of ${MOST_TRIES} tries; repeat the call later`);
  }

  /** Resolves to whether anything had to be written. */
  #make(change: NoteChange): Promise<boolean> {
    // An earlier call may have stopped between two pages, and this one then finishes it.
    const batch: Batch = { changes: [change], progress: [{ stage: 'waiting', mayHaveLanded: true }] };
    const author = { by: change.note.moderator ?? '', at: Math.floor(Date.now() / 1000), subreddit: this.#subreddit };
    return this.#withPages(change.note.user, (pages) => {
      if (change.kind === 'remove') checkArchives(pages);
      return this.#finish(batch, pages, author);
    });
  }

  /** Makes the writes that are left, at most one to each page. Resolves as `#make` does, or to undefined after a conflict. */
  async #finish(batch: Batch, pages: Snapshot, author: Author): Promise<boolean | undefined> {
    const { write: planned, blocked } = plan(pages, [batch], author);
    const error = blocked.get(batch);
    if (error) throw refusalOf(error);
    if (!planned) return batch.progress[0]?.stage === 'begun';
    const write = await notesWrite(pages, planned, author);
    if (!write) throw new RefusedError('full', `${planned.page.name}: the page is full`);
    const written = write.text === write.page.text ? write.page : await this.#pages.write(write);
    if (!written) return undefined;
    pages.set(written.name, written);
    batch.progress = write.items.map((item) => item.progress);
    return this.#finish(batch, pages, author);
  }
}
