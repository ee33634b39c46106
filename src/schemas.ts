import * as v from 'valibot';
import { decodeEntities } from './codec/entities';
import { MAX_NATIVE_LENGTH } from './codec/labels';
import { MAX_NOTE_LENGTH, USERNAME } from './codec/note';

export const subreddit = v.pipe(v.string(), v.regex(/^[\w.-]{1,40}$/, 'that is not a subreddit’s name'));
export const user = v.pipe(v.string(), v.regex(USERNAME, 'that is not a username'));
export const users = v.pipe(v.array(user), v.maxLength(5000));
export const id = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));
export const notesPage = v.pipe(v.string(), v.regex(/^(usernotes(\/archive\/\d+)?|toolbox-nxg\/usernotes\/[\w-]+)$/));

/** Loose, because it must describe any note that another tool has left on a page. */
export const noteSchema = v.object({
  user: v.string(),
  text: v.string(),
  time: v.nullable(v.pipe(v.number(), v.integer(), v.minValue(1))),
  moderator: v.nullable(v.string()),
  type: v.nullable(v.string()),
  link: v.nullable(v.string()),
  archived: v.optional(v.boolean()),
  extra: v.optional(v.record(v.string(), v.unknown())),
});

const note = noteSchema;
const types = v.array(
  v.object({ key: v.string(), text: v.string(), color: v.string(), colorDark: v.optional(v.string()) }),
);

const edit = v.pipe(
  v.object({ kind: v.literal('edit'), note, to: note }),
  v.check(
    ({ note, to }) => to.text === note.text || to.text.length <= MAX_NOTE_LENGTH,
    `a note holds at most ${MAX_NOTE_LENGTH} characters`,
  ),
  v.transform(({ kind, note, to }) => ({ kind, note, to: { ...note, text: to.text, type: to.type } })),
);

const nativeNote = v.pipe(
  v.object({ ...note.entries, user }),
  v.check(
    ({ text }) => [...decodeEntities(text)].length <= MAX_NATIVE_LENGTH,
    `Reddit’s mod notes hold at most ${MAX_NATIVE_LENGTH} characters`,
  ),
);

const noteChanges = [
  v.object({ kind: v.literal('add'), note }),
  v.object({ kind: v.literal('remove'), note }),
  edit,
  v.object({ kind: v.literal('move'), note, archived: v.boolean() }),
] as const;

export const wikiChange = v.variant('kind', [
  ...noteChanges,
  v.object({ kind: v.literal('types'), before: types, after: types }),
  v.object({ kind: v.literal('restore'), page: notesPage, revision: id }),
]);

export const panelChange = v.variant('kind', [
  ...noteChanges,
  v.object({ kind: v.literal('native-add'), note: nativeNote }),
  v.object({ kind: v.literal('native-remove'), note, id: v.string() }),
]);
