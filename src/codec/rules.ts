// A team's rules for notes and bans. They lie on NXG's page where the team has one, and otherwise on Toolbox's.
import { type BanLengths, mergeMacros, type NamedMacro, readLengths, readMacros, writeLengths } from './ban-rules.js';
import { readText } from './fields.js';
import { isObject, type JsonObject } from './json.js';
import type { Note } from './note.js';
import { isPinned } from './pins.js';
import { findType, type NoteType } from './types.js';

export interface Rules extends BanLengths {
  requireType: boolean;
  requireText: boolean;
  requireLink: boolean;
  /** Lower-case names of the moderators in training. */
  trainees: string[];
  /** NXG's settings let them ban all the same. Only NXG changes this. */
  traineesMayBan: boolean;
  /** The team's usual ban macro, with its tokens: for the user, and for moderators. */
  banMessage: string;
  banNote: string;
  namedMacros: NamedMacro[];
  /** Some of the team see only Reddit's own mod notes. */
  hasPhones: boolean;
}

export interface RulesChange {
  kind: 'rules';
  before: Partial<Rules>;
  after: Partial<Rules>;
}

/** Each is undefined where the team does not use that page. */
export interface RulePages {
  toolbox?: JsonObject;
  nxg?: JsonObject;
}

const REQUIRED = {
  requireType: 'requireUsernoteType',
  requireText: 'requireUsernoteText',
  requireLink: 'requireUsernoteLink',
} as const;

const objectIn = (value: unknown): JsonObject => (isObject(value) ? value : {});
const namesIn = (list: unknown) => (Array.isArray(list) ? list.map((name) => readText(name).toLowerCase()) : []);

/** Our key on a page, for what has no place of its own there. */
export const oursIn = (page?: JsonObject): JsonObject => ({ version: 1, ...objectIn(page?.sidenote) });

export function rulesIn({ toolbox, nxg }: RulePages): Rules {
  const stored = nxg ?? oursIn(toolbox);
  const { usernoteRequirementOption: option, guardedActions } = stored;
  const binds = option === 'suggest' || option === 'force';
  const macro = { ...objectIn(toolbox?.banMacros), ...objectIn(stored.banMacros), ...objectIn(stored.banLengths) };
  return {
    requireType: binds && stored[REQUIRED.requireType] === true,
    requireText: !binds || stored[REQUIRED.requireText] !== false,
    requireLink: binds && stored[REQUIRED.requireLink] === true,
    trainees: namesIn(stored.trainingMods),
    traineesMayBan: Array.isArray(guardedActions) && !guardedActions.includes('ban'),
    banMessage: readText(macro.banMessage),
    banNote: readText(macro.banNote),
    ...readLengths(macro),
    namedMacros: readMacros(stored.savedBanMacros),
    hasPhones: (oursIn(nxg).moderatorsOnPhones ?? oursIn(toolbox).moderatorsOnPhones) === true,
  };
}

export const DEFAULT_RULES = /* @__PURE__ */ rulesIn({});

/** Names only the rules that differ, so that a teammate's change to another stays. Undefined where none does. */
export function rulesChange(from: Partial<Rules>, to: Partial<Rules>): RulesChange | undefined {
  const differs = (rule: keyof Rules) => JSON.stringify(to[rule]) !== JSON.stringify(from[rule]);
  const changed = (Object.keys(to) as (keyof Rules)[]).filter((rule) => rule !== 'traineesMayBan' && differs(rule));
  const pick = (rules: Partial<Rules>) => Object.fromEntries(changed.map((rule) => [rule, rules[rule]]));
  return changed.length ? { kind: 'rules', before: pick(from), after: pick(to) } : undefined;
}

/** Adds and drops only the names that the change does, so that a teammate's newcomer stays. */
function mergeNames(list: unknown, before: string[], after: string[]) {
  const stored: unknown[] = Array.isArray(list) ? list : [];
  const dropped = before.filter((name) => !after.includes(name));
  const added = after.filter((name) => !before.includes(name) && !namesIn(stored).includes(name));
  return [...stored.filter((name) => !dropped.includes(readText(name).toLowerCase())), ...added];
}

/** The rules that have the same keys on NXG's page as under ours on Toolbox's. */
function withSharedKeys(stored: JsonObject, rules: Rules, { before, after }: RulesChange): JsonObject {
  const written = { ...stored };
  if (Object.keys(REQUIRED).some((rule) => rule in after)) {
    // All three, or a flag that was stored but did not bind would start to.
    for (const [rule, key] of Object.entries(REQUIRED)) written[key] = { ...rules, ...after }[rule as keyof Rules];
    if (written.usernoteRequirementOption !== 'force') written.usernoteRequirementOption = 'suggest';
  }
  if (after.trainees) written.trainingMods = mergeNames(stored.trainingMods, before.trainees ?? [], after.trainees);
  if (after.namedMacros)
    written.savedBanMacros = mergeMacros(stored.savedBanMacros, before.namedMacros ?? [], after.namedMacros);
  return written;
}

const macroTexts = ({ banMessage, banNote }: Partial<Rules>) => ({
  ...(banMessage !== undefined && { banMessage }),
  ...(banNote !== undefined && { banNote }),
});

/** `holder` with these keys laid over the object under `key`; unchanged where there are none. */
function withKeys(holder: JsonObject, key: string, keys: JsonObject, base = objectIn(holder[key])): JsonObject {
  return Object.keys(keys).length ? { ...holder, [key]: { ...base, ...keys } } : holder;
}

const phonesKey = ({ hasPhones }: Partial<Rules>) => (hasPhones === undefined ? {} : { moderatorsOnPhones: hasPhones });

function ontoNxg(nxg: JsonObject, rules: Rules, change: RulesChange): JsonObject {
  const { after } = change;
  const shared = withSharedKeys(nxg, rules, change);
  const withMacro = withKeys(shared, 'banMacros', { ...macroTexts(after), ...writeLengths(after) });
  return withKeys(withMacro, 'sidenote', phonesKey(after), oursIn(nxg));
}

/** The macro goes where Toolbox keeps its own, so that both tools show one. Toolbox would drop the lengths there. */
function ontoToolbox(toolbox: JsonObject, rules: Rules, change: RulesChange): JsonObject {
  const { after } = change;
  const texts = macroTexts(after);
  const page = withKeys(toolbox, 'banMacros', texts, { banNote: '', banMessage: '', ...objectIn(toolbox.banMacros) });
  const shared = { ...withSharedKeys(oursIn(toolbox), rules, change), ...phonesKey(after) };
  const { banMacros: earlier, ...ours } = withKeys(shared, 'banLengths', writeLengths(after));
  if (!isObject(earlier)) return { ...page, sidenote: ours };

  // Earlier releases kept a macro of their own, which comes first. It goes once it says what Toolbox's says.
  const own: JsonObject = { ...earlier, ...texts };
  const isSame = Object.entries(own).every(([key, value]) => value === objectIn(page.banMacros)[key]);
  return { ...page, sidenote: isSame ? ours : { ...ours, banMacros: own } };
}

/** The pages as a change of rules leaves them. Only the keys that it needs are touched. */
export function applyRules(pages: RulePages, { before, after }: RulesChange): RulePages {
  const change = rulesChange(before, after);
  if (!change) return pages;
  const { toolbox, nxg } = pages;
  const rules = rulesIn(pages);
  return nxg ? { toolbox, nxg: ontoNxg(nxg, rules, change) } : { toolbox: ontoToolbox(toolbox ?? {}, rules, change) };
}

/** Whether its type's rule has ended a note's time, though no save may have archived it yet. `now` is in seconds. */
export function isExpired(note: Note, types: NoteType[], now: number): boolean {
  const days = findType(types, note.type)?.autoArchiveDays;
  return days !== undefined && note.time !== null && now - note.time >= days * 86_400 && !isPinned(note);
}
