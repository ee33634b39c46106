import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { madeUpNotes, pageOf } from '../../../e2e/reddit/notes.js';
import { shardOf } from '../../../e2e/reddit/nxg.js';
import { decodeEntities, storedAs } from '../../codec/entities';
import { DEFAULT_TYPES } from '../../codec/types';
import { toCsv } from './csv';
import { mergeImport, readImport } from './import';
import { toJson } from './json';

const read = (content, order) => readImport(Buffer.from(content), order);
const NOTE = { user: 'Ann', text: 'café; “ok”', time: 1_711_368_000, moderator: 'mod_a', type: 'ban', link: 'l,abc' };
const HEADER = 'User,Note,Type,Moderator,Date,Link';
const ROW = 'Ann,"café; “ok”",ban,mod_a,2024-03-25 12:00,https://redd.it/abc';
const CLEAN = `${HEADER}\n${ROW}\n`;

describe('export, then import', () => {
  const notes = [
    ...madeUpNotes(200),
    { ...NOTE, archived: true },
    { ...NOTE, time: null, moderator: null, type: null },
  ];

  test('JSON gives everything back', () => {
    const all = [...notes, { ...NOTE, text: '&amp;', link: 'https://example.com', extra: { bot: 1 } }];
    expect(read(toJson('sub', all, DEFAULT_TYPES))).toEqual({
      notes: all,
      types: DEFAULT_TYPES,
      unreadable: [],
      remarks: [],
    });
  });

  test('an export of version 1 opens', () => {
    const stored = `{"format":"sidenote-export","version":1,"subreddit":"sub","types":[{"key":"a","text":"A","color":"red"}],"notes":[${JSON.stringify(NOTE)}]}`;
    expect(read(stored)).toMatchObject({ notes: [NOTE], types: [{ key: 'a' }] });
  });

  test('CSV gives the notes back, and is marked as UTF-8 for Excel', () => {
    expect(toCsv(notes)).toMatch(/^\ufeff"User",.*\r\n/);
    expect(read(toCsv(notes))).toMatchObject({ notes, unreadable: [] });
  });

  test('no cell can start a formula, and any text comes back', () => {
    const pieces = ['=1+1', '+', '-', '@x', '＝', "'", '"', ',', ';', '\t', '\r', '\n', ' ', 'a', '&amp;', '🌱'];
    const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), (parts) => {
      const text = parts.join('');
      const csv = toCsv([{ ...NOTE, user: '-dash', text: storedAs(text) }]);
      for (const cell of Papa.parse(csv, { delimiter: ',' }).data.flat())
        expect(cell).not.toMatch(/^([\t\r]|\s*[=+\-@＝])/);
      const [note] = read(csv).notes;
      expect([note.user, decodeEntities(note.text)]).toEqual(['-dash', text]);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('files as people save them', () => {
  const separated = (by) => CLEAN.replaceAll(',', by);
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CLEAN.replace('“', '\x93').replace('”', '\x94'), 'latin1')],
    ['semicolons', separated(';')],
    ['tabs', separated('\t')],
    ['Excel’s sep= line', `sep=;\r\n${separated(';')}`],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['a title line', `Our notes, 2024\n\n${CLEAN}`],
    ['empty rows', `${HEADER}\n\n,,,,,\n${ROW}\n \n`],
    ['other header spellings', ` USERNAME ,note text,Label,Added By,Created_At,URL\n${ROW}`],
    ['names with u/', CLEAN.replace('Ann', '/u/Ann').replace('mod_a', 'u/mod_a')],
    ['a space after each comma', CLEAN.replaceAll(',', ', ')],
  ])('%s', (_, content) => expect(read(content)).toMatchObject({ notes: [NOTE], unreadable: [] }));

  test.each([
    '2024-03-25T12:00:00Z',
    '2024-03-25T14:00:00+02:00',
    '2024/3/25 12:00',
    '25.03.2024 12:00',
    '3/25/24 12:00 PM',
    '25-Mar-24 12:00',
    'Monday, March 25th, 2024 at 12:00 pm',
    '45376.5',
    '1711368000',
    '1711368000000',
  ])('the date %s', (date) => expect(read(`User,Note,Date\nAnn,x,"${date}"`).notes[0].time).toBe(NOTE.time));

  test('it asks when day and month are ambiguous, unless another row shows their order', () => {
    const csv = 'User,Note,Date\nAnn,x,01/02/2024';
    const month = (...file) => new Date(read(...file).notes[0].time * 1000).getUTCMonth() + 1;
    expect(() => read(csv)).toThrow('does the day or the month come first');
    expect([month(csv, 'day first'), month(csv, 'month first'), month(`${csv}\nBob,y,25/02/2024`)]).toEqual([2, 1, 2]);
  });

  test('rows that cannot be read are listed, and the rest are read', () => {
    const { notes, unreadable } = read('User,Note,Date\nno name,a,\nAnn,b,2024-02-30\nAnn,c,,extra\nAnn,d,\nAnn,"e,');
    expect(notes.map(({ text }) => text)).toEqual(['d']);
    expect(unreadable).toEqual(
      [/Row 2: .*not a username/, /Row 3: .*not a date/, /Row 4: .*more cells/, /Row 6: .*quotation/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
  });

  test.each([
    ['version 6', pageOf([NOTE])],
    ['version 4', JSON.stringify({ ver: 4, users: { Ann: { ns: [{ n: NOTE.text, t: NOTE.time * 1000 }] } } })],
    ['a shard', shardOf([NOTE])],
  ])('a raw page: %s', (_, page) => expect(read(page).notes).toMatchObject([{ text: NOTE.text, time: NOTE.time }]));

  test.each([
    ['', 'empty'],
    ['PK\x03\x04', 'workbook'],
    ['a,b\n1,2', 'header row'],
    ['{"ver":6,"blob":"eJy', 'not valid JSON'],
    ['{"format":"sidenote-export","version":2}', 'version 2'],
  ])('%j is refused with its cause', (content, cause) => expect(() => read(content)).toThrow(cause));
});

test('an import skips duplicates, and takes a type by its name', () => {
  const fresh = { ...NOTE, text: 'fresh', type: 'SPAM WATCH' };
  const imported = { notes: [{ ...NOTE, user: 'ANN', link: null }, fresh, fresh], types: [] };
  expect(mergeImport(imported, { notes: [NOTE], types: DEFAULT_TYPES }, false)).toEqual({
    changes: [{ kind: 'add', note: { ...fresh, type: 'spamwatch' } }],
    duplicates: 2,
  });
});
