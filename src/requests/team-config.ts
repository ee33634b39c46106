// A team's types and rules, as a request may hold them.
import * as v from 'valibot';
import { isBanDays, MAX_BAN_DAYS } from '../codec/bans';
import { flag, text } from './fields';

const days = v.optional(v.pipe(v.number(), v.minValue(0)));
export const types = v.array(
  v.object({
    key: v.string(),
    text: v.string(),
    color: v.string(),
    colorDark: v.optional(v.string()),
    banDuration: days,
    autoArchiveDays: days,
  }),
);

const WRONG_DAYS = `the days must be a whole number from 1 to ${MAX_BAN_DAYS}`;
const banDays = v.custom<number>(isBanDays, WRONG_DAYS);
export const banLength = v.union([banDays, v.literal('permanent')], WRONG_DAYS);

export const rules = v.partial(
  v.object({
    requireType: flag,
    requireText: flag,
    requireLink: flag,
    trainees: v.array(text),
    banMessage: text,
    banNote: text,
    defaultBanLength: v.nullable(banLength),
    banPresets: v.array(banDays),
    namedMacros: v.array(v.object({ id: text, title: text, message: text, note: text, length: v.nullable(banLength) })),
    hasPhones: flag,
  }),
);
