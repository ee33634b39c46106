// Bans and mutes.
import * as v from 'valibot';
import { MAX_BAN_DAYS, MAX_MESSAGE_LENGTH, unfilledIn } from '../codec/bans';
import { nativeLength } from '../codec/labels';
import { flag, link, sent, subreddit, text, user } from './fields';

export type RestrictionKind = 'ban' | 'mute';

/** A ban or mute that is in force. */
export interface Restriction {
  kind: RestrictionKind;
  text: string;
  mayLift?: boolean;
}

export interface BanForm {
  /** Why that is not offered. */
  refusals: Partial<Record<RestrictionKind, string>>;
  /** The team's macro, filled in as far as it can be: for the user, and for moderators. */
  message: string;
  note: string;
}

/** How a ban, or a note in one subreddit, has fared. */
export interface Outcome {
  text: string;
  isFailure?: boolean;
  mayRetry?: boolean;
  /** An accepted note, of which `noteOutcome` tells more. */
  note?: { subreddit: string; id: string };
}

const kind = v.picklist(['ban', 'mute']);
export const ban = {
  kind,
  user,
  link,
  days: v.nullable(
    v.pipe(
      v.number(),
      v.check(
        (days) => Number.isInteger(days) && days >= 1 && days <= MAX_BAN_DAYS,
        `the days must be a whole number from 1 to ${MAX_BAN_DAYS}, or empty for permanent`,
      ),
    ),
  ),
  message: v.pipe(
    text,
    v.trim(),
    v.check(
      (message) => nativeLength(message) <= MAX_MESSAGE_LENGTH,
      `a message to the user holds at most ${MAX_MESSAGE_LENGTH.toLocaleString('en')} characters, and a line break counts as two`,
    ),
    v.check(
      (message) => !unfilledIn(message),
      ({ input }) => `the message to the user still has ${unfilledIn(input)}`,
    ),
  ),
  note: text,
  /** The moderator has seen that there is one already. Otherwise none is sent over another. */
  isChange: flag,
};

export type Ban = v.InferOutput<v.ObjectSchema<typeof ban, undefined>>;

export const bansRequests = {
  forTabs: {
    banForm: v.object({ subreddit, user, link, ticked: v.array(kind) }),
    restrict: v.object({ ...sent, ...ban }),
    lift: v.object({ ...sent, user, kind }),
  },
  forOurPages: {},
};

export interface BansReplies {
  banForm: BanForm;
  restrict: Outcome;
  lift: Outcome;
}
