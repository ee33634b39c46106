// How one account's requests are shared out over Reddit's ten-minute window. Pure.

export type Urgency =
  /** A ban, a mute or a removal, and whatever it needs. Nothing else may use the reserve. */
  | 'ban'
  | 'save'
  /** What a moderator has clicked, and is waiting for. */
  | 'panel'
  /** The first reading of a subreddit's notes. */
  | 'badge'
  /** Reddit's record of a user, which is a click away when it is left out. */
  | 'optional'
  /** A page in view that is known to have changed. */
  | 'download'
  /** Long work that a moderator has started. */
  | 'extra'
  /** Looking for changes, and small checks that nobody asked for. */
  | 'poll'
  | 'chore'
  /** Colours, archives and notes that nobody is looking at yet. */
  | 'ahead';

/** What the moderator is working on, which decides how much is kept back. */
export interface Workload {
  subreddits: number;
  /** The requests that it takes to save a batch of notes. */
  saveCost: number;
}

/** The window as it stands. */
export interface Outlook extends Workload {
  remaining: number;
  leftMs: number;
  /** What other programs on this account are expected to take before the window ends. */
  takenByOthers: number;
  /** What bans have taken in this window when there was nothing optional left to take it from. */
  spentOnBans: number;
  /** The moderator is opening one panel after another. */
  isAtWork: boolean;
  /** How many more users' records are kept room for. */
  recordsOwed: number;
}

export const REQUESTS = 100;
export const WINDOW_MS = 600_000;
export const RECORDS_PER_WINDOW = 20;

const RESERVED_BANS = 3;
/** A look at the ban list, the ban and a removal. */
const BAN_COST = 3;
/** The first ban in a subreddit may have to read the team's settings. */
const SETTINGS_COST = 3;
const SMALLEST_SAVE = 2;
const LONG_WORK_FLOOR = 30;
/** Reading ahead leaves this many of a whole window to what is more wanted. */
const AHEAD_MARGIN = 20;
/** Notes are written as they come while a window's saves could still have this many requests. */
const PLENTY = 40;
/** With the time that a save takes, a note is on the wiki within 90 seconds, or at worst two minutes. */
const USUAL_PAUSE_MS = 80_000;
const LONGEST_PAUSE_MS = 110_000;

const reserveFor = ({ subreddits }: Workload) =>
  RESERVED_BANS * BAN_COST + Math.min(Math.max(1, subreddits), RESERVED_BANS) * SETTINGS_COST;

/** What the rest of the window's saves cost with the longest pause between them. */
const slowestSaves = ({ saveCost, leftMs }: Outlook) => saveCost * Math.ceil(leftMs / LONGEST_PAUSE_MS);

/** Enough for a small save each minute, and during a queue for whole batches. */
function keptForSaves(outlook: Outlook) {
  return Math.max(SMALLEST_SAVE * Math.ceil(outlook.leftMs / 60_000), outlook.isAtWork ? slowestSaves(outlook) : 0);
}

/** A request of this urgency is refused while so many or fewer remain. */
export function floorOf(urgency: Urgency, outlook: Outlook): number {
  const { takenByOthers, spentOnBans, recordsOwed, saveCost, isAtWork } = outlook;
  const reserve = reserveFor(outlook) + takenByOthers;
  const saves = keptForSaves(outlook);
  switch (urgency) {
    case 'ban':
      return 0;
    case 'save':
      // Bans that have gone out came from the reserve, and must not stop the notes as well. One more always fits.
      return Math.max(reserve - spentOnBans, takenByOthers + BAN_COST);
    case 'panel':
      return reserve + saveCost;
    case 'badge':
      return reserve + Math.ceil(saves / 2);
    case 'optional':
      // Past those that are owed, records also leave what a few bans would take, so that notes need not slow down then.
      return reserve + saves + (recordsOwed || !isAtWork ? 0 : RESERVED_BANS * (BAN_COST + 1));
    case 'download':
    case 'poll':
    case 'chore':
      return reserve + saves + recordsOwed;
    case 'extra':
      return Math.max(LONG_WORK_FLOOR, reserve + saves + recordsOwed);
    case 'ahead':
      return reserve + saves + Math.max(recordsOwed, (AHEAD_MARGIN * outlook.leftMs) / WINDOW_MS);
  }
}

/** The time between two writes of notes at which the requests last until the window ends. */
export function gapBetweenSaves(outlook: Outlook): number {
  const { remaining, leftMs, takenByOthers, recordsOwed, saveCost } = outlook;
  const spare = remaining - recordsOwed - reserveFor(outlook) - takenByOthers;
  const gap = (leftMs * saveCost) / Math.max(1, spare);
  if (gap <= USUAL_PAUSE_MS) return spare > (PLENTY * leftMs) / WINDOW_MS ? 0 : gap;
  // Notes keep the usual pace for as long as the rest of the window could still be saved at the slowest.
  const isAffordable = remaining - recordsOwed - floorOf('save', outlook) >= slowestSaves(outlook);
  return isAffordable ? USUAL_PAUSE_MS : LONGEST_PAUSE_MS;
}
