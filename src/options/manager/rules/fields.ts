// The Rules form's fields as they are typed, and the rules that they stand for. Pure.
import { asPresets, type NamedMacro } from '../../../codec/ban-rules';
import { type BanLength, lengthInWords, MAX_BAN_DAYS, readLength } from '../../../codec/bans';
import { unknownTokensIn } from '../../../codec/macros';
import { USERNAME } from '../../../codec/note';
import { type Rules, rulesChange } from '../../../codec/rules';
import { quote } from '../../files/imported';
import { bareUsername } from '../../username';

export interface TypedLength {
  days: string;
  isPermanent: boolean;
}

export interface TypedMacro extends Omit<NamedMacro, 'length'> {
  length: TypedLength;
  /** It keeps its place in the list until the rules are saved. */
  isRemoved?: boolean;
}

export interface Fields extends Omit<Rules, 'trainees' | 'banPresets' | 'defaultBanLength' | 'namedMacros'> {
  trainees: string;
  banPresets: string;
  defaultBanLength: TypedLength;
  namedMacros: TypedMacro[];
}

/** Only the fields that were touched, and what each rule was then, so that a teammate's change shows and stays. */
export interface Edits {
  typed: Partial<Fields>;
  before: Partial<Rules>;
}

export const NO_EDITS: Edits = { typed: {}, before: {} };

export const NEEDS = [
  ['requireType', 'a type'],
  ['requireText', 'text'],
  ['requireLink', 'a link'],
] as const;

const itemsIn = (list: string) => list.split(/[\s,;]+/).filter(Boolean);

export const typedLength = (length: BanLength | null): TypedLength => ({
  days: typeof length === 'number' ? String(length) : '',
  isPermanent: length === 'permanent',
});

const lengthIn = ({ days, isPermanent }: TypedLength) => (isPermanent ? 'permanent' : readLength(days));
const isMistyped = (length: TypedLength) => length.days !== '' && lengthIn(length) === null;
const remaining = (macros: TypedMacro[]) => macros.filter(({ isRemoved }) => !isRemoved);

export const fieldsOf = (saved: Rules, { typed }: Edits): Fields => ({
  ...saved,
  trainees: saved.trainees.join(', '),
  banPresets: saved.banPresets.join(', '),
  defaultBanLength: typedLength(saved.defaultBanLength),
  namedMacros: saved.namedMacros.map((macro) => ({ ...macro, length: typedLength(macro.length) })),
  ...typed,
});

export function withEdit<Name extends keyof Fields>(
  edits: Edits,
  saved: Rules,
  name: Name,
  value: Fields[Name],
): Edits {
  return { typed: { ...edits.typed, [name]: value }, before: { [name]: saved[name], ...edits.before } };
}

/** The rules that the touched fields stand for. */
export function wantedIn({ trainees, banPresets, defaultBanLength, namedMacros, ...rest }: Edits['typed']) {
  const wanted: Partial<Rules> = rest;
  if (trainees !== undefined)
    wanted.trainees = [...new Set(itemsIn(trainees).map((name) => bareUsername(name).toLowerCase()))];
  if (banPresets !== undefined) wanted.banPresets = asPresets(itemsIn(banPresets).map(Number));
  if (defaultBanLength) wanted.defaultBanLength = lengthIn(defaultBanLength);
  if (namedMacros)
    wanted.namedMacros = remaining(namedMacros).map(({ id, title, message, note, length }) => {
      return { id, title: title.trim(), message, note, length: lengthIn(length) };
    });
  return wanted;
}

export const changeIn = ({ before, typed }: Edits) => rulesChange(before, wantedIn(typed));

/** What stops the edits from being saved. */
export function mistakeIn({ trainees = '', banPresets, defaultBanLength, namedMacros = [] }: Edits['typed']) {
  const days = `a whole number of days from 1 to ${MAX_BAN_DAYS}`;
  const wrongName = itemsIn(trainees).find((name) => !USERNAME.test(bareUsername(name)));
  if (wrongName) return `${quote(wrongName)} is not a username.`;
  if (banPresets !== undefined && !itemsIn(banPresets).length) return 'Keep at least one preset length.';
  const wrongPreset = itemsIn(banPresets ?? '').find((preset) => readLength(preset) === null);
  if (wrongPreset) return `The preset ${quote(wrongPreset)} is not ${days}.`;
  if (defaultBanLength && isMistyped(defaultBanLength)) return `The default length must be ${days}, or empty.`;
  const macros = remaining(namedMacros);
  if (macros.some(({ title }) => !title.trim())) return 'Give each named macro a name.';
  const wrongMacro = macros.find(({ length }) => isMistyped(length));
  return wrongMacro && `The length of ${quote(wrongMacro.title)} must be ${days}, or empty.`;
}

/** What is probably a slip, but may be meant. `moderators` is undefined until Reddit has listed them. */
export function warningsOn(wanted: Partial<Rules>, moderators?: string[]): string[] {
  const { banMessage = '', banNote = '', namedMacros = [], trainees = [] } = wanted;
  const texts = [banMessage, banNote, ...namedMacros.flatMap(({ message, note }) => [message, note])];
  const tokens = unknownTokensIn(texts.join('\n'));
  const strangers = trainees.filter((name) => moderators && USERNAME.test(name) && !moderators.includes(name));
  const titles = namedMacros.map(({ title }) => title.toLowerCase());
  const twice = namedMacros.find(({ title }, index) => title && titles.indexOf(title.toLowerCase()) < index);
  return [
    ...(tokens ? [`Sidenote does not know ${tokens}, so it would have to be filled in by hand at every ban.`] : []),
    ...strangers.map((name) => `u/${name} is not a moderator here. Is the name misspelt?`),
    ...(twice ? [`Two macros are named ${quote(twice.title)}.`] : []),
  ];
}

/** The preview's lines. */
export function inWords(after: Partial<Rules>) {
  const { trainees, banMessage, banNote, defaultBanLength, banPresets, namedMacros, hasPhones } = after;
  const list = (items: unknown[], otherwise: string) => items.join(', ') || otherwise;
  const start = defaultBanLength ? `as a ban ${lengthInWords(defaultBanLength)}` : 'with no length';
  const phones = hasPhones ? 'will also go to' : 'will no longer go to';
  return [
    ...NEEDS.map(([rule, what]) => rule in after && `A new note will ${after[rule] ? '' : 'not '}need ${what}.`),
    hasPhones !== undefined && `The team’s new notes ${phones} Reddit’s own mod notes.`,
    trainees &&
      `The trainees will be: ${list(
        trainees.map((name) => `u/${name}`),
        'nobody',
      )}.`,
    banMessage !== undefined && `The message to a banned user will be: ${banMessage || 'empty'}`,
    banNote !== undefined && `The note on a ban will be: ${banNote || 'empty'}`,
    defaultBanLength !== undefined && `Where its type has no length, the ban form will start ${start}.`,
    banPresets && `The preset lengths will be ${list(banPresets, 'no')} days, and then permanent.`,
    namedMacros &&
      `The named macros will be: ${list(
        namedMacros.map(({ title }) => quote(title)),
        'none',
      )}.`,
    'No note is archived or changed by this.',
  ].filter((line) => typeof line === 'string');
}
