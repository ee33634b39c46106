// The form's whole state, and every way in which it changes. Pure.
import { decodeEntities } from '../../codec/entities';
import { keyOf, type Note } from '../../codec/note';
import { withoutPin } from '../../codec/pins';
import type { RestrictionKind } from '../../messages';
import type { Settings } from '../../settings';

export interface Fields {
  text: string;
  /** Undefined until the moderator chooses. */
  type?: string | null;
}

export interface Edit extends Fields {
  note: Note;
  /** Where the note is, in lower case. Earlier releases did not say. */
  subreddit?: string;
}

/** What was typed. It outlives the panel, so it never says that there is a ban, or that one is permanent. */
export interface Draft extends Fields {
  version: 2;
  /** What the note was begun on. */
  link?: string | null;
  linked?: boolean;
  /** Messages to the user, each under the one action on one item that it was written for. */
  messages: Record<string, Pick<Terms, 'days' | 'message'>>;
  /** Edits that were neither saved nor cancelled. */
  edits: Edit[];
}

/** A ban or mute, as its fields show it. */
export interface Terms {
  days: string;
  isPermanent: boolean;
  message: string;
  /** The macro's note for Reddit's ban list. */
  note: string;
  /** Only a macro that has such a note shows a field for it. */
  hasNote?: boolean;
  /** Until then the message is a macro, whose `{days}` follows the length. */
  isEdited?: boolean;
}

/** What holds for one press only. */
export interface Ticks {
  ban?: Terms | 'loading';
  mute?: Terms | 'loading';
  /** Stands in for the note's type while Ban is ticked, unless the moderator has chosen one. */
  banType?: string;
  removes?: boolean;
  lifts?: RestrictionKind;
  /** Undefined while the list is folded. */
  alsoIn?: string[];
}

export type Mode =
  | { name: 'new' }
  | { name: 'editing'; edit: Edit }
  /** Emptied by a press, and not touched since. Another press is a slip, and does nothing. */
  | { name: 'sending' };

export interface Form {
  mode: Mode;
  draft: Draft;
  ticks: Ticks;
  saveTo?: Settings['saveTo'];
}

export type FormEvent =
  | { did: 'write'; fields: Partial<Fields>; link: string | null }
  | { did: 'link'; choice: Pick<Draft, 'link' | 'linked'> }
  | { did: 'choose place'; saveTo: Settings['saveTo'] }
  | { did: 'tick'; ticks: Ticks }
  | { did: 'lift'; kind: RestrictionKind }
  | { did: 'set terms'; kind: RestrictionKind; terms: Terms; occasion: string }
  | { did: 'begin edit'; note: Note; subreddit: string }
  | { did: 'drop edit'; note: Note }
  | { did: 'send' }
  /** So long has passed since the press that another is meant. */
  | { did: 'pause' }
  /** The worker did not take what `sent` held. */
  | { did: 'get back'; sent: Form }
  /** From storage: at the opening, when it goes before any keys that came early, or from another tab. */
  | { did: 'read draft'; draft: Draft; isOpening: boolean }
  | { did: 'change subreddit' };

export const EMPTY_DRAFT: Draft = { version: 2, text: '', messages: {}, edits: [] };
const NEW: Mode = { name: 'new' };
export const EMPTY_FORM: Form = { mode: NEW, draft: EMPTY_DRAFT, ticks: {} };

const isOf = (note: Note) => (edit: Edit) => keyOf(edit.note) === keyOf(note);
const without = (edits: Edit[], note: Note) => edits.filter((edit) => !isOf(note)(edit));

function withDraft(form: Form, change: Partial<Draft>): Form {
  return { ...form, draft: { ...form.draft, ...change } };
}

function editing(form: Form, edit: Edit): Form {
  const edits = [...without(form.draft.edits, edit.note), edit];
  return { ...withDraft(form, { edits }), mode: { name: 'editing', edit } };
}

function write(form: Form, fields: Partial<Fields>, link: string | null): Form {
  if (form.mode.name === 'editing') return editing(form, { ...form.mode.edit, ...fields });
  const { draft } = form;
  const ticks = fields.type === null ? { ...form.ticks, banType: undefined } : form.ticks;
  return withDraft({ ...form, ticks }, { link: draft.text ? draft.link : link, ...fields });
}

function setTerms(form: Form, kind: RestrictionKind, terms: Terms, occasion: string): Form {
  const messages = { ...form.draft.messages };
  if (terms.isEdited) messages[occasion] = { days: terms.isPermanent ? '' : terms.days, message: terms.message };
  else delete messages[occasion];
  return { ...withDraft(form, { messages }), ticks: { ...form.ticks, [kind]: terms } };
}

function beginEdit(form: Form, note: Note, subreddit: string): Form {
  const untouched = { note, subreddit, text: decodeEntities(withoutPin(note.text)), type: note.type };
  return { ...form, mode: { name: 'editing', edit: form.draft.edits.find(isOf(note)) ?? untouched } };
}

function dropEdit(form: Form, note: Note): Form {
  const isOpen = form.mode.name === 'editing' && isOf(note)(form.mode.edit);
  return { ...withDraft(form, { edits: without(form.draft.edits, note) }), mode: isOpen ? NEW : form.mode };
}

function send(form: Form): Form {
  const mode = { name: 'sending' } as const;
  // A new note that waited behind the edit comes back into the box, where a second Enter must not save it.
  if (form.mode.name === 'editing') return { ...dropEdit(form, form.mode.edit.note), mode };
  return { ...form, mode, draft: { ...EMPTY_DRAFT, edits: form.draft.edits }, ticks: {} };
}

/** Where the moderator has gone on typing, only the words come back: their next Enter is not meant for a ban. */
function getBack(form: Form, sent: Form): Form {
  if (form.mode.name === 'sending') return sent;
  if (sent.mode.name === 'editing') return withDraft(form, { edits: [...form.draft.edits, sent.mode.edit] });
  const text = [sent.draft.text, form.draft.text].filter(Boolean).join('\n');
  return withDraft(form, { text, messages: sent.draft.messages });
}

function readDraft(form: Form, draft: Draft, isOpening: boolean): Form {
  if (!isOpening) return { ...form, draft, ticks: draft.text ? form.ticks : {} };
  const early = form.draft;
  const text = draft.text === early.text ? draft.text : draft.text + early.text;
  return withDraft(form, {
    ...draft,
    text,
    link: draft.text ? draft.link : early.link,
    type: early.type ?? draft.type,
  });
}

export function reduce(before: Form, event: FormEvent): Form {
  const form = before.mode.name === 'sending' ? { ...before, mode: NEW } : before;
  switch (event.did) {
    case 'write':
      return write(form, event.fields, event.link);
    case 'link':
      return withDraft(form, event.choice);
    case 'choose place':
      return { ...form, saveTo: event.saveTo };
    case 'tick':
      return { ...form, ticks: { ...form.ticks, ...event.ticks } };
    case 'lift':
      return { ...form, mode: NEW, ticks: { lifts: event.kind } };
    case 'set terms':
      return setTerms(form, event.kind, event.terms, event.occasion);
    case 'begin edit':
      return beginEdit(form, event.note, event.subreddit.toLowerCase());
    case 'drop edit':
      return dropEdit(form, event.note);
    case 'send':
      return send(form);
    case 'pause':
      return form;
    case 'get back':
      return getBack(before, event.sent);
    case 'read draft':
      return readDraft(form, event.draft, event.isOpening);
    case 'change subreddit':
      return { mode: NEW, draft: form.draft, ticks: {} };
  }
}
