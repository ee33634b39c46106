// A team's ban lengths and named macros, as Toolbox-NXG spells them.
import { type BanLength, isBanDays } from './bans.js';
import { readText } from './fields.js';
import { isObject, type JsonObject } from './json.js';

export interface NamedMacro {
  id: string;
  title: string;
  /** For the user. */
  message: string;
  /** For the ban list. */
  note: string;
  /** Null leaves the form's length as it is. */
  length: BanLength | null;
}

export interface BanLengths {
  defaultBanLength: BanLength | null;
  /** In days, shortest first. */
  banPresets: number[];
}

const USUAL_PRESETS = [3, 7, 30];

function lengthOf(isPermanent: unknown, days: unknown): BanLength | null {
  if (isPermanent === true) return 'permanent';
  const number = typeof days === 'string' ? Number(days) : days;
  return isBanDays(number) ? number : null;
}

const daysOf = (length: BanLength | null) => (typeof length === 'number' ? length : 0);

export const asPresets = (days: number[]) => [...new Set(days)].sort((a, b) => a - b);

export function readLengths({ defaultBanPermanent, defaultBanDuration, banDurationPresets }: JsonObject): BanLengths {
  const presets = Array.isArray(banDurationPresets) ? banDurationPresets.map(Number).filter(isBanDays) : [];
  return {
    defaultBanLength: lengthOf(defaultBanPermanent, defaultBanDuration),
    banPresets: presets.length ? asPresets(presets) : USUAL_PRESETS,
  };
}

/** The keys that store these of the two. */
export function writeLengths({ defaultBanLength: length, banPresets }: Partial<BanLengths>): JsonObject {
  return {
    ...(length !== undefined && { defaultBanPermanent: length === 'permanent', defaultBanDuration: daysOf(length) }),
    ...(banPresets && { banDurationPresets: banPresets }),
  };
}

const readMacro = (stored: JsonObject): NamedMacro => ({
  id: readText(stored.id) || readText(stored.title),
  title: readText(stored.title),
  message: readText(stored.message),
  note: readText(stored.note),
  length: lengthOf(stored.permanent, stored.days),
});

export const readMacros = (list: unknown) => (Array.isArray(list) ? list.filter(isObject).map(readMacro) : []);

/** The keys that store what differs between the two. */
function editedKeys(old: NamedMacro | undefined, macro: NamedMacro): JsonObject {
  const texts = (['title', 'note', 'message'] as const).filter((field) => macro[field] !== old?.[field]);
  const length = { permanent: macro.length === 'permanent', days: daysOf(macro.length) };
  const keys = {
    ...Object.fromEntries(texts.map((field) => [field, macro[field]])),
    ...(macro.length !== old?.length && length),
  };
  return Object.keys(keys).length ? { id: macro.id, ...keys } : {};
}

/** Carries the step from `before` to `after` over to the stored list, so that teammates' changes and NXG's keys stay. */
export function mergeMacros(list: unknown, before: NamedMacro[], after: NamedMacro[]): unknown[] {
  const stored: unknown[] = Array.isArray(list) ? list : [];
  const find = (macros: NamedMacro[], id: string) => macros.find((macro) => macro.id === id);
  const kept = stored.flatMap((entry) => {
    if (!isObject(entry)) return [entry];
    const { id } = readMacro(entry);
    const [old, wanted] = [find(before, id), find(after, id)];
    if (wanted) return [{ ...entry, ...editedKeys(old, wanted) }];
    return old ? [] : [entry];
  });
  const added = after.filter(({ id }) => !find(before, id) && !find(readMacros(stored), id));
  return [...kept, ...added.map((macro) => editedKeys(undefined, macro))];
}
