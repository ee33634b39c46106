// What it means for a page to have lost its notes, or its settings. Pure.
import { isObject, type JsonObject, PageError, parseObject } from '../json.js';
import { decodeManifest } from '../manifest.js';
import { type Note, originOf } from '../note.js';
import { allNotes, type Notebook } from '../notebook.js';
import { asFoundOn, layoutOf, NXG_MANIFEST, type Page, type Snapshot, TOOLBOX, USERNOTES } from './layout.js';

/** Fewer notes than this can go in a day's ordinary work. */
export const MANY_NOTES = 20;

export const isWipe = (lost: number, had: number) => lost >= MANY_NOTES && lost > had / 2;

/** None where the page could not be read. */
export const notesIn = (page: string, notebook: Notebook | PageError | undefined): Note[] =>
  !notebook || notebook instanceof PageError ? [] : asFoundOn(page, allNotes(notebook));

/** The notes that `present` has no version of. One that was edited is not lost. */
export function lostOf(notes: Note[], present: Note[]): Note[] {
  const counts = new Map<string, number>();
  for (const origin of present.map(originOf)) counts.set(origin, (counts.get(origin) ?? 0) + 1);
  return notes.filter((note) => {
    const origin = originOf(note);
    const left = counts.get(origin) ?? 0;
    counts.set(origin, left - 1);
    return left <= 0;
  });
}

/** What a page of settings holds. Undefined for anything else, such as notes that a bot wrote to the wrong page. */
export function settingsIn(page: string, text: string | null | undefined): JsonObject | undefined {
  if (!text?.trim()) return undefined;
  try {
    const settings = page === NXG_MANIFEST ? decodeManifest(text) : parseObject(text, page);
    return 'blob' in settings ? undefined : settings;
  } catch {
    return undefined;
  }
}

/** Whether there is anything of the team's on it. Toolbox resets a page to one whose values are all empty. */
export function hasSettings(page: string, text: string | null | undefined) {
  const settings = settingsIn(page, text) ?? {};
  if (page !== TOOLBOX) return Object.keys(settings).length > 0;
  const { usernoteColors: types, banMacros, sidenote } = settings;
  const hasTypes = Array.isArray(types) && types.length > 0;
  return hasTypes || isObject(banMacros) || isObject(sidenote) || 'Toolbox.Utils.wikiLayout' in settings;
}

/** A manifest in a later format is not lost, and must not be replaced. */
export function isLaterManifest({ name, text }: Page) {
  try {
    if (name === NXG_MANIFEST) decodeManifest(text ?? '');
    return false;
  } catch (error) {
    return error instanceof PageError && error.kind === 'version';
  }
}

export const pageWith = (name: string, text: string | null): Page => ({
  name,
  text,
  revision: '',
  time: 0,
  version: '',
  storedAt: 0,
});

/** Whether the team has NXG's mirror switched on, even if its page is gone. */
export const wantsMirror = (pages: Snapshot) =>
  layoutOf(new Map(pages).set(USERNOTES, pageWith(USERNOTES, ''))).hasMirror;
