// What the panel's work needs to know of a team: its settings, its moderators, and what this moderator may do.
import type { Rules } from '../../codec/rules';
import { NXG_CONFIG, NXG_MANIFEST, TOOLBOX } from '../../codec/wiki/layout';
import type { FormSetup, Order } from '../../messages';
import { listModerators } from '../../reddit/bans';
import { isWithin, type Urgency } from '../../reddit/budget';
import { explain } from '../failure';
import { loadState } from '../reading';
import type { Outbox } from '../saving/outbox';
import { hasPermission, type Subreddit } from '../subreddit';
import { factsOf, notesFor } from '../views';

const MODERATORS_MAX_AGE_MS = 3600_000;

export const NO_ACCESS = 'Reddit’s own mod notes need the “Manage Users” permission.';

/** Without it Reddit answers with an empty list, which would pass for "no notes". */
export const hasAccess = (subreddit: Subreddit) => hasPermission(subreddit, 'access');

async function keptTeam(subreddit: Subreddit, outbox: Outbox) {
  const known = await loadState(subreddit, outbox);
  const { types, rules, hasSettings } = factsOf(known);
  const lacksTypes = Boolean(known.pages.get(NXG_CONFIG)?.text) && !known.pages.has(NXG_MANIFEST);
  return { team: { types, rules }, isRead: hasSettings && !lacksTypes };
}

/** The team's types and rules. Where they are not kept, it reads their pages, and none that holds notes. */
export async function teamOf(
  subreddit: Subreddit,
  outbox: Outbox,
  urgency: Urgency,
): Promise<Pick<FormSetup, 'team' | 'problem'>> {
  const { team, isRead } = await keptTeam(subreddit, outbox);
  // No wait would bring the settings of a wiki that is closed to this moderator.
  if (isRead || !subreddit.mayUseWiki) return { team };
  try {
    await subreddit.pages.read(TOOLBOX, urgency);
    const nxg = await subreddit.pages.read(NXG_CONFIG, urgency);
    if (nxg.text) await subreddit.pages.read(NXG_MANIFEST, urgency);
    return { team: (await keptTeam(subreddit, outbox)).team };
  } catch (error) {
    const problem = explain(error);
    return { team: problem.kind === 'wiki-disabled' ? team : null, problem };
  }
}

/** A user's usernotes as the panel shows them, from the kept pages. */
export const shownNotes = async (subreddit: Subreddit, outbox: Outbox, user: string) =>
  notesFor(await loadState(subreddit, outbox), [user])[0] ?? [];

const moderatorsKey = ({ scope }: Subreddit) => `moderators/${scope}`;

async function keptModerators(subreddit: Subreddit) {
  const kept = await subreddit.cache.get<{ at: number; names: string[] }>(moderatorsKey(subreddit));
  return kept && isWithin(kept.at, MODERATORS_MAX_AGE_MS) ? kept.names : undefined;
}

export function moderatorsOf(subreddit: Subreddit): Promise<string[]> {
  return subreddit.inTurn('moderators', async () => {
    const kept = await keptModerators(subreddit);
    if (kept) return kept;
    const names = await listModerators(subreddit.api('panel'), subreddit.name);
    await subreddit.cache.set(moderatorsKey(subreddit), { version: 1, at: Date.now(), names });
    return names;
  });
}

/** Why this moderator may not give that order. It costs no request: Reddit itself refuses to ban a moderator. */
export async function refusalOf(subreddit: Subreddit, rules: Rules | undefined, user: string, kind: Order['kind']) {
  if (kind === 'remove')
    return hasPermission(subreddit, 'posts') ? undefined : 'Removing needs the “Manage Posts & Comments” permission.';
  if (!hasAccess(subreddit)) return 'Banning and muting need the “Manage Users” permission.';
  const me = subreddit.account.toLowerCase();
  const moderators = [me, ...((await keptModerators(subreddit)) ?? [])];
  if (moderators.includes(user.toLowerCase()))
    return `u/${user} moderates r/${subreddit.name}, and cannot be banned or muted.`;
  if (kind === 'mute' || kind === 'unmute')
    return hasPermission(subreddit, 'mail') ? undefined : 'Muting needs the “Manage Mod Mail” permission.';
  const isTrainee = rules?.trainees.includes(me) && !rules.traineesMayBan;
  return isTrainee ? 'You are a trainee here, and this team’s trainees do not ban.' : undefined;
}
