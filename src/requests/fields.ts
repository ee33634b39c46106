// What many requests hold.
import * as v from 'valibot';
import { USERNAME } from '../codec/note';

/** Loose, because it must describe any note that another tool has left on a page. */
export const note = v.object({
  user: v.string(),
  text: v.string(),
  time: v.nullable(v.pipe(v.number(), v.integer(), v.minValue(1))),
  moderator: v.nullable(v.string()),
  type: v.nullable(v.string()),
  link: v.nullable(v.string()),
  archived: v.optional(v.boolean()),
  archivedBy: v.optional(v.object({ by: v.string(), at: v.number() })),
  extra: v.optional(v.record(v.string(), v.unknown())),
});
export const subreddit = v.pipe(v.string(), v.regex(/^[\w.-]{1,40}$/, 'that is not a subreddit’s name'));
export const user = v.pipe(v.string(), v.regex(USERNAME, 'that is not a username'));
export const users = v.pipe(v.array(user), v.maxLength(5000));
export const id = v.pipe(v.string(), v.regex(/^[\w-]{1,100}$/));
export const page = v.pipe(v.string(), v.regex(/^(usernotes(\/archive\/\d+)?|toolbox-nxg\/usernotes\/[\w-]+)$/));
export const flag = v.boolean();
export const text = v.string();
export const link = v.nullable(text);
/** `id` is made by the sender, so that a repeated request counts once. `account` is who they saw themselves as. */
export const sent = { id, account: user, subreddit };
