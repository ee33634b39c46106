// A team's types and rules, as a request may hold them.
import * as v from 'valibot';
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
export const rules = v.partial(
  v.object({
    requireType: flag,
    requireText: flag,
    requireLink: flag,
    trainees: v.array(text),
    banMessage: text,
    banNote: text,
  }),
);
