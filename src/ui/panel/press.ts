// What a press of Save would send. The fields, the button and the request are all made from this one value. Pure.
import { type BanLength, lengthInWords, MAX_BAN_DAYS, readLength } from '../../codec/bans';
import { fillMacro, type Occasion, unfilledIn } from '../../codec/macros';
import { isPinned, withPin } from '../../codec/pins';
import type { NoteType } from '../../codec/types';
import type { FormSetup, Input, Restriction, RestrictionKind } from '../../messages';
import { destinationFor, type Settings } from '../../settings';
import type { Form, Terms } from './form';
import type { Subject } from './subject';

export const KINDS = ['ban', 'mute'] as const;

/** All that the form depends on, besides what the moderator has put into it. */
export interface Setting extends Subject {
  account: string;
  /** False once another subreddit is chosen. A note that is begun there links to nothing. */
  isStart: boolean;
  settings: Settings;
  /** Null while the team's types and rules are unread. */
  team: FormSetup['team'];
  refusals: FormSetup['refusals'];
  restrictions: Restriction[];
}

type Request = Omit<Input<'saveNote'>, 'id'>;
type Order = NonNullable<Request['orders']>[number];

export interface Press {
  request: Request & { orders: Order[] };
  /** The text box, which lacks an edited note's pin. */
  text: string;
  /** What the note can link to. It is the draft's own where that was begun elsewhere. */
  link: string | null;
  /** Those that are ticked and allowed. The message goes with the first. */
  kinds: RestrictionKind[];
  alsoIn: string[];
  label: string;
  /** Why it cannot be sent as it is. */
  fault?: string;
}

export const lengthOf = ({ days, isPermanent }: Terms): BanLength | null =>
  isPermanent ? 'permanent' : readLength(days);

export const fieldsFor = (length: BanLength | null) => ({
  days: typeof length === 'number' ? String(length) : '',
  isPermanent: length === 'permanent',
});

const occasionOf = ({ subreddit, user, account, item }: Setting, length: BanLength | null): Occasion => ({
  ...{ subreddit, user, length },
  moderator: account,
  item: item ?? null,
});

/** A macro follows the length until it is edited. After that, what is in the box is what is sent. */
export const messageOf = (terms: Terms, setting: Setting) =>
  terms.isEdited ? terms.message : fillMacro(terms.message, occasionOf(setting, lengthOf(terms)));

export const listNoteOf = (terms: Terms, setting: Setting) =>
  fillMacro(terms.note, occasionOf(setting, lengthOf(terms)));

/** One thing that goes with the note: its words on the button, and the order or what stands in its way. */
interface Part {
  words: string;
  order?: Order;
  fault?: string;
}

function restrictionPart(kind: RestrictionKind, terms: Terms | 'loading', isFirst: boolean, setting: Setting): Part {
  if (terms === 'loading') return { words: kind, fault: `The terms of the ${kind} have not loaded yet` };
  const length = lengthOf(terms);
  if (!length)
    return { words: kind, fault: `Give the days, a whole number from 1 to ${MAX_BAN_DAYS}, or tick Permanent` };
  const message = isFirst ? messageOf(terms, setting) : '';
  const note = listNoteOf(terms, setting);
  const unfilled = unfilledIn(`${message} ${note}`);
  const replaces = setting.restrictions.find((each) => each.kind === kind)?.term ?? null;
  return {
    words: `${kind} ${lengthInWords(length)}`,
    order: { kind, length, message, note, replaces, item: setting.item?.fullname ?? null },
    fault: unfilled && `The ${kind} still has ${unfilled}`,
  };
}

function partsOf({ ticks }: Form, kinds: RestrictionKind[], setting: Setting): Part[] {
  const parts = kinds.map((kind, i) => restrictionPart(kind, ticks[kind] ?? 'loading', i === 0, setting));
  if (ticks.lifts) parts.push({ words: `lift ${ticks.lifts}`, order: { kind: `un${ticks.lifts}` } });
  if (ticks.removes && setting.item && !setting.refusals.remove) {
    parts.push({ words: 'remove', order: { kind: 'remove', item: setting.item.fullname } });
  }
  return parts;
}

/** A type that this team lacks, such as one that was chosen in another subreddit, is none. */
function typeOf({ draft, ticks }: Form, types: NoteType[], usual: string) {
  const chosen = draft.type === undefined ? usual : draft.type;
  const known = (key?: string | null) => types.find((type) => type.key === key)?.key;
  return known(chosen) ?? known(ticks.ban && ticks.banType) ?? null;
}

function destinationOf({ saveTo }: Form, { settings, team, refusals }: Setting) {
  const wanted = saveTo ?? destinationFor(settings, team?.rules);
  return refusals.reddit || (wanted === 'both' && refusals.copy) ? 'wiki' : wanted;
}

export function pressOf(form: Form, setting: Setting): Press {
  const { account, subreddit, user, settings, team, refusals } = setting;
  const { mode, draft, ticks } = form;
  if (mode.name === 'editing') {
    const { note: replaces, text, type = null } = mode.edit;
    const note = { user, text: isPinned(replaces) ? withPin(text) : text, type, link: null };
    const request = { account, subreddit, note, replaces, saveTo: 'wiki' as const, mayLink: false, orders: [] };
    return { request, text, link: null, kinds: [], alsoIn: [], label: 'Save' };
  }
  const link = (draft.text && draft.link) || (setting.isStart ? setting.link : null);
  const isLinked = draft.linked ?? (team?.rules.requireLink || settings.linkByDefault);
  const type = typeOf(form, team?.types ?? [], settings.defaultType);
  const kinds = KINDS.filter((kind) => ticks[kind] && !refusals[kind]);
  const parts = partsOf(form, kinds, setting);
  return {
    request: {
      ...{ account, subreddit },
      note: { user, text: draft.text, type, link: isLinked ? link : null },
      saveTo: destinationOf(form, setting),
      mayLink: link !== null,
      orders: parts.flatMap(({ order }) => order ?? []),
    },
    ...{ link, kinds },
    text: draft.text,
    alsoIn: ticks.alsoIn ?? [],
    label: ['Save', ...parts.map(({ words }) => words)].join(' and '),
    fault: parts.find(({ fault }) => fault)?.fault,
  };
}
