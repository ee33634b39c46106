// What a column's name says that it holds. To know a tool's files is to know the names of its columns.
export const ROLES = {
  '': 'Leave out',
  user: 'User',
  text: 'Note',
  type: 'Type',
  moderator: 'Moderator',
  date: 'Date',
  clock: 'Time',
  link: 'Link',
  archived: 'Archived or not',
  archiver: 'Archived by',
  archivedOn: 'Archived on',
  subreddit: 'Subreddit',
  typeName: 'Name of the type',
  typeColour: 'Colour of the type',
  kind: 'Reddit’s note or action',
};

export type Role = keyof typeof ROLES;

/** Whole names, without their spaces and punctuation. A role's best names come first. */
const NAMES: [Role, RegExp[]][] = [
  [
    'user',
    [
      /^(reddit)?user(name)?s?$|^redditors?$|^appliestousername$/,
      /^(target|banned|noted|offending)(user(name)?|author)?$|^(reddit)?account(name)?s?$|^(offender|handle|redditname)$/,
      /^names?$/,
      /^author(name)?$/,
    ],
  ],
  [
    'text',
    [
      /^(user|mod|moderator)?notes?(text)?$/,
      /^(text|message)$/,
      /^(ban)?reasons?$/,
      /^(comments?|description|details)$/,
    ],
  ],
  ['kind', [/^type$/]],
  ['type', [/^(note)?type(key)?$/, /^(note)?label$/, /^(warning|category|tag)$/]],
  ['typeName', [/^(note)?types?(display)?name$/]],
  ['typeColour', [/^(note)?types?colou?r(code)?$/]],
  [
    'moderator',
    [
      /^mod(erator)?s?((user)?name)?$/,
      /^(added|created|noted|written|banned)?by$|^(operator|submitter)$/,
      /^author(name)?$/,
    ],
  ],
  [
    'date',
    [
      /^(date(time)?|timestamp|created(at|on)?)(utc|gmt)?$/,
      /^(date(added|created|noted|ofnote)|(note|creation|created)date|added(at|on)?|when|day)(utc|gmt)?$/,
      /^time(utc|gmt)?$/,
    ],
  ],
  ['clock', [/^(time(ofday)?|clock|hour)(utc|gmt)?$/]],
  ['link', [/^(perma)?links?$|^url$/, /^(note|post|comment|context)(link|url)$|^context$/, /^(reddit|thing)id$/]],
  ['archived', [/^(is)?archived$/, /^(status|state)$/]],
  ['archiver', [/^(archived|status)by$/]],
  ['archivedOn', [/^(archived|status)(at|on)$/]],
  ['subreddit', [/^(sub(reddit)?(name)?|community)$/]],
];

/** For any other name, the first of these words that it has decides: "Date of note" is a date. */
const WORDS: [Role, RegExp][] = [
  ['', /\b(ids?|count|number|total|age|alts?|length|duration|expir\w+|until|ends?|unban\w*|lifted|updated|joined)\b/],
  ['date', /\b(date|timestamp|when)\b|ed (on|at)$/],
  ['link', /\b((perma)?links?|urls?|evidence|proof)\b/],
  ['type', /\b(type|category|label)\b/],
  ['text', /\b(notes?|reasons?|comments?|remarks?|details|description|offen[cs]es?|infractions?|violations?|why)\b/],
  ['moderator', /\b(by|mod|moderator)\b/],
  ['user', /\b(user(name)?|redditor|offender|account)\b/],
  ['subreddit', /\bsub(reddit)?\b/],
];

/** Worse than that of any whole name. */
export const RANK_OF_A_WORD = 9;

/** The lower its rank, the surer a meaning is. */
export type Meanings = Map<Role, number>;

const wordsIn = (name: string) =>
  name
    .replace(/\(.*\)/g, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/\P{L}+/gu, ' ')
    .trim();

function meaningsOfWhole(name: string): Meanings {
  const letters = wordsIn(name).replaceAll(' ', '');
  const ranks = NAMES.map(([role, names]) => [role, names.findIndex((each) => each.test(letters))] as const);
  return new Map(ranks.filter(([, rank]) => rank >= 0));
}

/** A column out of nested JSON is named by its path: `data.name` is a name, but `moderator.name` a moderator. */
export function meaningsOf(name: string): Meanings {
  const path = name.slice(0, 200).split(/\.(?=\w)/);
  const last = path.at(-1) ?? '';
  const whole = [path.slice(-2).join(' '), last].map(meaningsOfWhole).find(({ size }) => size > 0);
  if (whole) return whole;
  const [role] = WORDS.find(([, words]) => words.test(wordsIn(last))) ?? [];
  return new Map(role ? [[role, RANK_OF_A_WORD]] : []);
}

/** Roles in the order in which they pick their columns. */
export const PICKING_ORDER = NAMES.map(([role]) => role);
