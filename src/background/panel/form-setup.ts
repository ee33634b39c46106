// What the panel's form may offer against one user.
import { banLengthIn, isBanLifted } from '../../codec/ban-length';
import { nextLength } from '../../codec/bans';
import type { Rules } from '../../codec/rules';
import type { Checked, FormSetup, Restriction, RestrictionKind } from '../../messages';
import { explain } from '../failure';
import type { Outbox } from '../saving/outbox';
import type { Subreddit } from '../subreddit';
import { whyNoCopies } from './copies';
import { type Dossier, dossierFor, inForce, keepAsked, keptDossier, lookUp } from './records';
import { hasAccess, moderatorsOf, NO_ACCESS, refusalOf, shownNotes, teamOf } from './team';
import { bansIn, restrictionOf } from './user-record';

const KINDS = ['ban', 'mute'] as const;

/** Costs no request. */
export async function restrictionsOn(subreddit: Subreddit, rules: Rules | undefined, user: string) {
  const dossier = await keptDossier(subreddit, user);
  const restrictions: Restriction[] = [];
  for (const kind of KINDS) {
    const left = inForce(dossier, kind, subreddit.now());
    if (left === null) continue;
    restrictions.push({ ...restrictionOf(kind, left), mayLift: !(await refusalOf(subreddit, rules, user, kind)) });
  }
  return restrictions;
}

/** Once for each opening, and never from the reserve: what is not answered here is found out before sending. */
function lookAhead(subreddit: Subreddit, user: string, kind: RestrictionKind, opening: string) {
  return subreddit.inTurn(`look ahead/${kind}/${user.toLowerCase()}`, async () => {
    const dossier = await keptDossier(subreddit, user);
    if (dossier?.askedIn?.[kind] === opening) return;
    await keepAsked(subreddit, user, kind, opening);
    await Promise.all([lookUp(subreddit, user, kind, 'panel').catch(explain), moderatorsOf(subreddit).catch(explain)]);
    subreddit.announce();
  });
}

/** The time of the latest note that tells of a teammate's ban, or of its lifting. */
export async function teammatesBanTime(subreddit: Subreddit, outbox: Outbox, user: string) {
  const notes = await shownNotes(subreddit, outbox, user);
  const theirs = notes.filter(({ moderator }) => moderator !== subreddit.account);
  return theirs.find((note) => banLengthIn(note.text) || isBanLifted(note))?.time ?? undefined;
}

/** From Reddit's record, or from the length that a ban left in its note. */
async function lastBanOf(subreddit: Subreddit, outbox: Outbox, user: string, { record }: Dossier) {
  const noted = (await shownNotes(subreddit, outbox, user)).flatMap(({ text, time }) => {
    const length = banLengthIn(text);
    return length && time ? { length, time } : [];
  });
  const bans = [...(record ? bansIn(record) : []), ...noted];
  return bans.sort((a, b) => b.time - a.time)[0];
}

export async function formSetup(subreddit: Subreddit, outbox: Outbox, input: Checked<'formSetup'>): Promise<FormSetup> {
  const { user, opening, ticked } = input;
  const { team, problem } = await teamOf(subreddit, outbox, ticked.length ? 'ban' : 'panel');
  const refusal = (kind: RestrictionKind | 'remove') => refusalOf(subreddit, team?.rules, user, kind);
  for (const kind of new Set(ticked)) {
    if (!(await refusal(kind))) await lookAhead(subreddit, user, kind, opening);
  }
  // Only a ban's ladder is worth waiting for the record.
  const dossier = await (ticked.includes('ban')
    ? dossierFor(subreddit, user, { opening })
    : keptDossier(subreddit, user));
  const lastBan = dossier && (await lastBanOf(subreddit, outbox, user, dossier));
  return {
    team,
    problem,
    refusals: {
      ban: await refusal('ban'),
      mute: await refusal('mute'),
      remove: await refusal('remove'),
      reddit: hasAccess(subreddit) ? undefined : NO_ACCESS,
      copy: await whyNoCopies(subreddit),
    },
    restrictions: await restrictionsOn(subreddit, team?.rules, user),
    lastBan,
    nextLength: lastBan && team ? nextLength(team.rules.banPresets, lastBan.length) : undefined,
    isRecordUnread: !dossier?.record,
  };
}
