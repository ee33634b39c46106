// What a confirmed restore writes over a page. This is the only write to a page that could not be read. Pure.

import { applyChanges } from '../../codec/apply';
import { PageError } from '../../codec/json';
import type { NoteChange } from '../../codec/note';
import type { Notebook } from '../../codec/notebook';
import { decode, holdsNotes, open, type Page, readable } from '../../codec/wiki/layout';
import { hasSettings, lostOf, notesIn, settingsIn } from '../../codec/wiki/loss';
import { blankOf, encode } from '../../codec/wiki/texts';
import type { PageChange, Replacement } from '../../messages';
import { fail } from '../../problems';

type Restore = Extract<PageChange, { kind: 'restore' }>;

function earlierRestore(page: Page, revision: string) {
  const state = open(page);
  if (!(state instanceof PageError) || state.kind !== 'damaged') return null;
  if (page.lastGood?.revision.id !== revision) fail('damaged-again');
  return encode(page, readable(page) as Notebook, true);
}

/** The page is the one that the preview showed, or the empty one with which we began it again. */
const isAsPreviewed = (page: Page, { over }: Replacement) =>
  page.revision === over || (page.text === blankOf(page.name) && !page.lastGood);

function replaceSettings(page: Page, change: Replacement) {
  if (!settingsIn(page.name, change.text)) fail('invalid', 'those are no settings');
  if (isAsPreviewed(page, change)) return change.text;
  return hasSettings(page.name, page.text) ? null : fail('damaged-again');
}

function replaceNotes(page: Page, change: Replacement, subreddit: string) {
  const [now, wanted] = [open(page), decode(page.name, change.text)];
  if (wanted instanceof PageError) return fail('invalid', wanted.message);
  if (now instanceof PageError && now.kind !== 'damaged') throw now;
  if (isAsPreviewed(page, change)) return encode(page, wanted, true);
  if (now instanceof PageError) return fail('damaged-again');
  // Somebody has saved a readable page meanwhile. Unless they restored it themselves, ours join their notes.
  const notes = notesIn(page.name, wanted);
  const lost = lostOf(notes, notesIn(page.name, now));
  if (lost.length <= notes.length / 2) return null;
  const additions = lost.map((note): NoteChange => ({ kind: 'add', note }));
  return encode(page, applyChanges(now, additions, { by: '', at: 0, subreddit }).notebook, true);
}

/** Null where the page needs no restoring any more. */
export function restoredText(page: Page, change: Restore, subreddit: string): string | null {
  if ('revision' in change) return earlierRestore(page, change.revision);
  return holdsNotes(page.name) ? replaceNotes(page, change, subreddit) : replaceSettings(page, change);
}
