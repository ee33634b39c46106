// Splits text into rows of cells. CSV libraries give up the rest of a file at one stray quotation mark; this does not.
import { groupBy } from '../../codec/group';
import { guessRoles } from './columns';
import { ImportError, quote } from './imported';

export interface Table {
  rows: string[][];
  /** The row that names the columns, if any does. */
  headerAt: number;
  /** Why a row cannot be trusted, by its index. */
  faults: Map<number, string>;
  /** Rows with a quoted cell that may be several rows, run together by stray quotation marks. */
  doubtful?: number[];
  /** Space around a cell is an accident of typing, except in a file that we wrote. */
  isExact?: boolean;
}

export const MOST_COLUMNS = 100;

const SEPARATORS = ['\t', ',', ';', '|'];
const ROWS_BEFORE_HEADER = 20;
const MARKDOWN_RULE = /^ *\|? *:?-+:? *(\| *:?-+:? *)+\|? *$/;

/** The quoted cell that starts at `start`, if it closes where a cell can end. */
function quotedAt(text: string, start: number, separator: string) {
  let open = start;
  while (text[open] === ' ') open++;
  if (text[open] !== '"') return undefined;
  let close = text.indexOf('"', open + 1);
  while (close > 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  let end = close + 1;
  while (text[end] === ' ') end++;
  if (close < 0 || !`${separator}\r\n`.includes(text[end] ?? '\n')) return undefined;
  return { cell: text.slice(open + 1, close).replaceAll('""', '"'), end };
}

/** Text copied out of a spreadsheet has tabs and no quoting, so there a quotation mark is only itself. */
const isUnclosed = (cell: string, separator: string) =>
  separator !== '\t' && /^ *"/.test(cell) && cell.split('"').length % 2 === 0;

/** Whether a line inside a quoted cell begins as a row would. */
const mayBeRows = (cell: string, separator: string) =>
  cell.includes('\n') && new RegExp(`\n[\\w/-]+[${separator}]\\S`).test(cell);

function split(text: string, separator: string, limit = Number.POSITIVE_INFINITY) {
  const plain = new RegExp(`[^${separator}\r\n]*`, 'y');
  const [rows, faults, doubtful] = [[] as string[][], new Map<number, string>(), [] as number[]];
  let row: string[] = [];
  for (let at = 0; at <= text.length && rows.length < limit; at++) {
    const quoted = quotedAt(text, at, separator);
    plain.lastIndex = at;
    const cell = quoted?.cell ?? plain.exec(text)?.[0] ?? '';
    at = quoted?.end ?? at + cell.length;
    if (!quoted && isUnclosed(cell, separator)) faults.set(rows.length, 'a quotation mark is not closed properly');
    if (quoted && mayBeRows(cell, separator)) doubtful.push(rows.length);
    row.push(cell);
    if (text[at] === separator) continue;
    if (text.startsWith('\r\n', at)) at++;
    rows.push(row);
    row = [];
  }
  return { rows, faults, doubtful };
}

function splitMarkdown(text: string): string[][] {
  const unmarked = (cell: string) => cell.replace(/<br ?\/?>/gi, '\n').replace(/\\([!-/:-@[-`{-~])/g, '$1');
  return text.split(/\r\n?|\n/).map((line) =>
    MARKDOWN_RULE.test(line)
      ? []
      : line
          .trim()
          .replace(/^\||(?<!\\)\|$/g, '')
          .split(/(?<!\\)\|/)
          .map(unmarked),
  );
}

const widthOf = (row: string[]) => row.filter((cell) => cell.trim()).length;

/** The row that names most columns, User and Note among them; else the first of the commonest width. */
export function findHeader(all: string[][]) {
  const rows = all.slice(0, ROWS_BEFORE_HEADER);
  const named = rows.map((row) => {
    const { roles } = guessRoles(row.slice(0, MOST_COLUMNS));
    return roles.includes('user') && roles.includes('text') ? widthOf(roles) : 0;
  });
  const most = Math.max(0, ...named);
  if (most) return { headerAt: named.indexOf(most), score: ROWS_BEFORE_HEADER + most };
  const wide = rows.filter((row) => widthOf(row) > 1);
  const [commonest = []] = [...groupBy(wide, (row) => row.length).values()].sort((a, b) => b.length - a.length);
  return { headerAt: rows.indexOf(commonest[0] as string[]), score: commonest.length };
}

export function readTable(text: string): Table {
  const top = text.slice(0, 20_000).split(/\r\n?|\n/, ROWS_BEFORE_HEADER);
  const ruleAt = top.findIndex((line) => MARKDOWN_RULE.test(line));
  const isMarkdown = top[ruleAt - 1]?.includes('|') && !top.slice(0, ruleAt).join().includes('"');
  if (isMarkdown) return { rows: splitMarkdown(text), headerAt: ruleAt - 1, faults: new Map() };
  const [best] = SEPARATORS.map((separator) => ({
    separator,
    ...findHeader(split(text, separator, ROWS_BEFORE_HEADER).rows),
  })).sort((a, b) => b.score - a.score);
  if (best?.score) return { ...split(text, best.separator), headerAt: best.headerAt };
  throw new ImportError(
    `This is neither JSON nor a table: it has the one column ${quote(text.trim().split(/[\r\n]/, 1)[0] ?? '')}. Put commas, semicolons or tabs between the user and the note.`,
  );
}
