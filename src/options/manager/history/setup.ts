// The types and rules that a backup brings back.
import { rulesIn, typesIn } from '../../../codec/config';
import type { Note } from '../../../codec/note';
import { DEFAULT_RULES, type Rules, rulesChange } from '../../../codec/rules';
import { DEFAULT_TYPES, type NoteType } from '../../../codec/types';
import { configIn, type Snapshot } from '../../../codec/wiki/layout';
import type { WikiChange } from '../../../messages';
import { sameTypes } from '../plan';

export interface Setup {
  types: NoteType[];
  rules: Rules;
}

export function setupOf(pages: Snapshot): Setup {
  const config = configIn(pages);
  return { types: typesIn(config), rules: rulesIn(config) };
}

/** Nothing of the team's own would be lost by replacing it. */
export function isDefault({ types, rules }: Setup) {
  const isUsual = (type: NoteType) => DEFAULT_TYPES.some(({ key, text }) => key === type.key && text === type.text);
  // NXG's manifest knows a custom type by its key alone. Its name and colour are on the page `toolbox`.
  const isBare = ({ key, text, color }: NoteType) => text === key && !color;
  return types.every((type) => isUsual(type) || isBare(type)) && !rulesChange(DEFAULT_RULES, rules);
}

const lacks = (types: NoteType[]) => (type: NoteType) => !types.some(({ key }) => key === type.key);

const typesChange = (before: NoteType[], after: NoteType[]): WikiChange[] =>
  sameTypes(before, after) ? [] : [{ kind: 'types', before, after }];

/** The backup's types and rules in place of the wiki's. A type of the wiki's stays while `notes` have it. */
export function replaceSetup(now: Setup, types: NoteType[] | undefined, rules: Partial<Rules>, notes: Note[]) {
  const used = new Set(notes.map(({ type }) => type));
  const after = types ? [...types, ...now.types.filter(({ key }) => used.has(key)).filter(lacks(types))] : now.types;
  const ofRules = rulesChange(now.rules, rules);
  return [...typesChange(now.types, after), ...(ofRules ? [ofRules] : [])];
}

/** Only the backup's types that the returning `notes` have, and the wiki lacks. */
export function addNeededTypes(now: Setup, types: NoteType[], notes: Note[]) {
  const used = new Set(notes.map(({ type }) => type));
  return typesChange(now.types, [...now.types, ...types.filter(({ key }) => used.has(key)).filter(lacks(now.types))]);
}
