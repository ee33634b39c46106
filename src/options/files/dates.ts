// Reads dates as people and spreadsheets write them.
export type DayOrder = 'day first' | 'month first';

/** What a date may leave unsaid. */
export interface Calendar {
  order?: DayOrder;
  /** Whether a time without a zone is UTC. Otherwise it is this computer's, and so shows as it was typed. */
  isUtc?: boolean;
}

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK = new RegExp(
  [
    /(?:^|t|,?\s+(?:at\s+)?)/,
    /(?<hours>\d{1,2})(?::|(?= ?[ap]\.?m))(?<minutes>\d\d)?(?::(?<seconds>\d\d)(?:[.,]\d+)?)?/,
    /\s*(?:(?<half>[ap])\.?m\.?)?/,
    /\s*(?<utc>z|utc|gmt)?\s*(?:(?<sign>[+-])(?<zoneHours>\d\d?):?(?<zoneMinutes>\d\d)?)?$/,
  ]
    .map(({ source }) => source)
    .join(''),
);
/** Those with one meaning among moderators; CST, IST and BST have several. */
const ZONES = { est: -5, edt: -4, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, cet: 1, cest: 2, aest: 10, aedt: 11 };
const ZONE = new RegExp(`\\b(${Object.keys(ZONES).join('|')})\\b`);
const NUMERIC = /^(\d{1,2})\s?([/.-])\s?(\d{1,2})\s?\2\s?(\d{4}|\d\d)$/;
/** The ways to write a day that leave no doubt. One that names only a month or a year means its first day. */
const DAYS = [
  /^(?<year>\d{4})[/.-](?<month>\d{1,2})(?:[/.-](?<day>\d{1,2}))?$/,
  /^(?<year>20\d\d)(?:(?<month>\d\d)(?<day>\d\d))?$/,
  /^(?<day>\d{1,2})(?:st|nd|rd|th)?(?: of)?[ ./-]+(?<month>[a-z]{3,9})[ .,/-]+(?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,9})[ ./-]+(?<day>\d{1,2})(?:st|nd|rd|th)?[ ,/-]+(?<year>\d{4}|\d\d)$/,
  /^(?<month>[a-z]{3,9}|\d{1,2})[ .,/-]+(?<year>\d{4})$/,
];
const LONGEST = 100;
const [HOUR, DAY] = [3600, 86_400];
/** Days from a spreadsheet's day 0 to the epoch. */
const SPREADSHEET_EPOCH = 25_569;

type Parts = Partial<Record<string, string>>;

/** A spreadsheet's count of days, spelled out. Any other text comes back as it is. */
function spellSerial(text: string): string {
  if (!/^\d{5}([.,]\d+)?$/.test(text)) return text;
  const seconds = Math.round((Number(text.replace(',', '.')) - SPREADSHEET_EPOCH) * DAY);
  return new Date(seconds * 1000).toISOString().slice(0, seconds % DAY ? 19 : 10);
}

function split(cell: string): { day: string; clock?: Parts } {
  const text = spellSerial(cell.slice(0, LONGEST).trim())
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | \([a-z ]+\)$/g, '')
    .replace(/^(\d{4})年(\d+)月(\d+)日/, '$1-$2-$3')
    .replace(ZONE, (name) => `+${ZONES[name as keyof typeof ZONES]}`.replace('+-', '-'))
    // C, Python and Java put the year last: Mar 5 14:00:00 2024.
    .replace(/^([a-z]+ \d+) (\d+:.*) (\d{4})$/, '$1 $3 $2');
  const clock = CLOCK.exec(text);
  return { day: clock ? text.slice(0, clock.index) : text, clock: clock?.groups };
}

function readUnixTime(text: string): number | undefined {
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return Math.floor(Number(text));
  return /^\d{12,13}$/.test(text) ? Math.floor(Number(text) / 1000) : undefined;
}

/** A time of day with no date. */
export const isClock = (cell: string) => cell !== '' && cell.length < 30 && split(cell).day === '';

/** Also true of an empty cell. */
export const lacksClock = (cell: string) => !split(cell).clock && readUnixTime(cell) === undefined;

export function lacksZone(cell: string): boolean {
  const { clock } = split(cell);
  return clock !== undefined && !clock.utc && !clock.sign;
}

/** True of a mistyped date too, which should be refused by its row. */
export const looksLikeDate = (cell: string) =>
  readDate(cell) !== undefined || /\d[/.-]\d+[/.-]\d|\b20\d\d\b/.test(cell);

/** What one cell shows about its file's order of day and month. */
export function orderShownBy(cell: string): DayOrder | 'ambiguous' | undefined {
  const [, first, , second] = NUMERIC.exec(split(cell).day) ?? [];
  const [a, b] = [Number(first), Number(second)];
  if (!first || a === b || (a > 12 && b > 12)) return undefined;
  if (a > 12) return 'day first';
  return b > 12 ? 'month first' : 'ambiguous';
}

function partsOfDay(text: string, order?: DayOrder): Parts | undefined {
  const [, first, , second, year] = NUMERIC.exec(text) ?? [];
  if (!year) return DAYS.find((form) => form.test(text))?.exec(text)?.groups;
  const shown = orderShownBy(text);
  const isMonthFirst = (shown === 'ambiguous' ? order : shown) === 'month first';
  return isMonthFirst ? { year, month: first, day: second } : { year, month: second, day: first };
}

/** A year of two digits is the latest that is not in the future. */
function fullYear(year: number) {
  if (year >= 100) return year;
  return year + (2000 + year > new Date().getUTCFullYear() + 1 ? 1900 : 2000);
}

/** The day's midnight in UTC. */
function readDay({ year, month = '1', day = '1' }: Parts): number | undefined {
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.slice(0, 3));
  const date = new Date(Date.UTC(fullYear(Number(year)), monthIndex, Number(day)));
  return date.getUTCMonth() === monthIndex ? date.getTime() / 1000 : undefined;
}

/** Seconds since midnight. */
function readClock({ hours, minutes = '0', seconds = '0', half }: Parts): number | undefined {
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const afternoon = half === 'p' ? 12 : 0;
  const hour = half ? (Number(hours) % 12) + afternoon : Number(hours);
  return hour * HOUR + Number(minutes) * 60 + Number(seconds);
}

/** The moment at which this computer's clock shows what a clock in UTC shows at `time`. */
const inLocalZone = (time: number) => Date.parse(new Date(time * 1000).toISOString().slice(0, -1)) / 1000;

/** Noon in UTC is on the same day for nearly every teammate. From New Zealand eastwards it is not, and local noon is taken. */
function middleOf(day: number): number {
  const [noon, localNoon] = [day + DAY / 2, inLocalZone(day + DAY / 2)];
  return noon - localNoon < DAY / 2 ? noon : localNoon;
}

function readSpelled(cell: string, { order, isUtc }: Calendar): number | undefined {
  const { day: dayText, clock } = split(cell);
  const parts = partsOfDay(dayText, order);
  const day = parts && readDay(parts);
  if (day === undefined) return undefined;
  if (!clock) return middleOf(day);
  const seconds = readClock(clock);
  if (seconds === undefined) return undefined;
  if (!isUtc && !clock.utc && !clock.sign) return inLocalZone(day + seconds);
  const offset = Number(clock.zoneHours ?? 0) * HOUR + Number(clock.zoneMinutes ?? 0) * 60;
  return day + seconds + (clock.sign === '-' ? offset : -offset);
}

/** Seconds since the epoch. Undefined when it is no date. */
export function readDate(cell: string, calendar: Calendar = {}): number | undefined {
  if (cell.length > LONGEST) return undefined;
  const time = readUnixTime(cell.trim()) ?? readSpelled(cell, calendar);
  return time !== undefined && time > 0 ? time : undefined;
}

/** Whether a row's `time` may be a note's `original` after a spreadsheet dropped or rounded its seconds. */
export const isSameMinute = (time: number, original: number) =>
  time === original || (time % 60 === 0 && original - time >= -30 && original - time < 60);

/** As `isSameMinute`, but the row may also have lost its zone, or the whole time of day. */
export function mayBeSameTime(time: number, original: number): boolean {
  const inUtc = time - new Date(time * 1000).getTimezoneOffset() * 60;
  if (isSameMinute(time, original) || isSameMinute(inUtc, original)) return true;
  const day = [time, inUtc].map((each) => each - (each % DAY)).find((each) => time === each || time === middleOf(each));
  return day !== undefined && [day, inLocalZone(day)].some((start) => original >= start && original < start + DAY);
}
