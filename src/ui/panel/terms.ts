// What a ban or a mute starts with. Once that is shown, only the moderator changes it. Pure.
import { startingLength } from '../../codec/bans';
import { findType } from '../../codec/types';
import type { RestrictionKind } from '../../messages';
import { banWeight } from '../bans';
import type { Draft, Terms, Ticks } from './form';
import { fieldsFor, type Setting } from './press';

const USUAL_MUTE_DAYS = 3;

/** A draft of the first version did not say what its message was for. It is offered for the next ban. */
export const UNKNOWN_OCCASION = 'ban';

/** Names one action on one item, which is what a message to the user is written for. */
export const occasionKey = (kind: RestrictionKind, { subreddit, link }: Setting) =>
  `${kind} ${subreddit} ${link}`.toLowerCase();

/** `type` is the note's, if it has one. Returns nothing while the team's settings are unread. */
export function firstTicks(
  kind: RestrictionKind,
  type: string | null,
  draft: Draft,
  setting: Setting,
): Ticks | undefined {
  const written = draft.messages[occasionKey(kind, setting)] ?? (kind === 'ban' && draft.messages[UNKNOWN_OCCASION]);
  const kept: Partial<Terms> = written ? { ...written, isPermanent: false, isEdited: true } : {};
  if (kind === 'mute') return { mute: { ...fieldsFor(USUAL_MUTE_DAYS), message: '', note: '', ...kept } };
  if (!setting.team) return undefined;

  const { types, rules } = setting.team;
  const length = startingLength(rules, findType(types, type));
  const ofWeight = (weight: number) => types.find((each) => banWeight(each) === weight);
  const banType = (length === 'permanent' && ofWeight(2)) || ofWeight(1);
  // A type that we chose may lend its days, but never makes a ban permanent.
  const lent = type === null && banType?.banDuration ? banType.banDuration : null;
  return {
    banType: banType?.key,
    ban: {
      ...fieldsFor(length ?? lent),
      message: rules.banMessage,
      note: rules.banNote,
      hasNote: rules.banNote !== '',
      ...kept,
    },
  };
}
