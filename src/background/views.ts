// What tabs and the options page are shown: the pages' notes, with unsent changes on top.
import { PageError } from '../codec/json';
import type { NoteChange } from '../codec/note';
import { allNotes, type Notebook, notesOf } from '../codec/notebook';
import { timeline, withPending } from '../codec/timeline';
import { mergeTypes, readTypes } from '../codec/types';
import type { View, Waiting } from '../messages';
import { fail, isPassing, type Problem } from '../problems';
import type { Revision } from '../reddit/wiki';
import { explain } from './failure';
import { isNative, unsettled } from './saving/outbox';
import type { Subreddit } from './subreddit';
import { lastReadable } from './wiki/history';
import { readLeniently } from './wiki/layout';
import { limitOf, USERNOTES } from './wiki/names';
import type { Page } from './wiki/pages';
import { allPages, asFoundOn, open, type Shelf } from './wiki/shelf';

interface Opened {
  page: Page;
  notebook?: Notebook;
  problem?: Problem;
  /** The earlier revision that stands in for a damaged page. */
  readable?: Revision;
}

async function openOrFallBack({ pages, account, scope }: Subreddit, page: Page): Promise<Opened> {
  const state = open(page);
  if (!(state instanceof PageError)) return { page, notebook: state };
  const last = state.kind === 'damaged' ? await lastReadable(pages.wiki, account.services.cache, scope, page) : null;
  return { page, problem: explain(state), notebook: last?.notebook, readable: last?.revision };
}

function pendingChanges(subreddit: Subreddit): { change: NoteChange; mark: { waiting: Waiting } }[] {
  return subreddit.unsent().flatMap((entry) => {
    if (isNative(entry)) return [];
    const { id, problem } = entry;
    const isStuck = problem && !isPassing(problem);
    const mark = { waiting: { id, problem } };
    return (unsettled(entry).filter((change) => 'note' in change) as NoteChange[]).map((change) => {
      // A deletion or move that cannot land leaves its note in sight, with the reason.
      const stays = isStuck && (change.kind === 'remove' || change.kind === 'move');
      return {
        change: stays ? { kind: 'move', note: change.note, archived: Boolean(change.note.archived) } : change,
        mark,
      };
    });
  });
}

function typesOf(subreddit: Subreddit, shelf?: Shelf) {
  let list = shelf && readLeniently(shelf.layout.types.page)?.[shelf.layout.types.key];
  for (const change of subreddit.unsent().flatMap(({ changes }) => changes.slice(0, 1))) {
    if (change.kind === 'types') list = mergeTypes(list, change.before, change.after);
  }
  return readTypes(list);
}

async function load(subreddit: Subreddit) {
  const wasPublic = await subreddit.wasPublic();
  // Taken before the pages, so that a change which lands meanwhile is in one or the other.
  const pending = pendingChanges(subreddit);
  let problem = subreddit.problem;
  let shelf: Shelf | undefined;
  try {
    shelf = await subreddit.shelf();
  } catch (error) {
    problem = explain(error);
  }
  const opened = await Promise.all((shelf ? allPages(shelf) : []).map((page) => openOrFallBack(subreddit, page)));
  const live = shelf?.live.find(({ name }) => name === USERNOTES);
  const heading: Omit<View, 'notes'> = {
    account: subreddit.account.name,
    subreddit: subreddit.name,
    types: typesOf(subreddit, shelf),
    problem: opened.find((page) => page.problem)?.problem ?? problem,
    readableAt: opened.find((page) => page.readable)?.readable?.time,
    wasPublic,
    hidesArchived: Boolean(shelf?.layout.manifest),
    fullness: live ? (live.text?.length ?? 0) / limitOf(USERNOTES) : null,
  };
  return { heading, opened, pending };
}

export async function viewOf(subreddit: Subreddit, users: string[]): Promise<View> {
  const { heading, opened, pending } = await load(subreddit);
  const pendingByUser = new Map(users.map((user): [string, typeof pending] => [user.toLowerCase(), []]));
  for (const item of pending) pendingByUser.get(item.change.note.user.toLowerCase())?.push(item);
  const notes = users.map((user) => {
    const lists = opened.map(({ page, notebook }) => (notebook ? asFoundOn(page.name, notesOf(notebook, user)) : []));
    return withPending(timeline(lists), pendingByUser.get(user.toLowerCase()) ?? []);
  });
  return { ...heading, notes };
}

/** The manager fetches notes a page at a time, and again only when that page's version changes. */
export async function outlineOf(subreddit: Subreddit) {
  const { heading, opened, pending } = await load(subreddit);
  const parts = opened.map(({ page, readable }) => ({
    page: page.name,
    version: `${page.version}/${readable?.id}`,
    revision: page.revision,
    readable,
  }));
  return { ...heading, parts, pending };
}

export async function countOf(subreddit: Subreddit) {
  const { heading, opened } = await load(subreddit);
  const count = opened.length
    ? timeline(opened.map(({ notebook }) => (notebook ? allNotes(notebook) : []))).length
    : null;
  return { ...heading, count };
}

export async function notesOnPage(subreddit: Subreddit, name: string) {
  const page =
    allPages(await subreddit.shelf()).find((other) => other.name === name) ?? fail('invalid', 'no such page');
  const { notebook } = await openOrFallBack(subreddit, page);
  return timeline([notebook ? asFoundOn(name, allNotes(notebook)) : []]);
}
