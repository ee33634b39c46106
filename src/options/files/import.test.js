import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test, vi } from 'vitest';
import { madeUpNotes, pageOf } from '../../../e2e/reddit/notes.js';
import { shardOf } from '../../../e2e/reddit/nxg.js';
import { decodeEntities, storedAs } from '../../codec/entities';
import { DEFAULT_TYPES } from '../../codec/types';
import { jsonOf, toBackup, toCsv, toJson } from './export';
import { readImport } from './import';

// Times without a zone are read as the computer's.
vi.stubEnv('TZ', 'UTC');

function read(content, choices) {
  const { sources, refused, ...rest } = readImport(Buffer.from(content), choices);
  return { ...sources[0], ...rest, sources, unreadable: refused.map(({ where, cause }) => `${where}: ${cause}`) };
}
const bytesOf = async (file) => Buffer.from(await (await file).arrayBuffer());
const pairs = (content, choices) => read(content, choices).notes.map(({ user, text }) => [user, text]);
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

  test('JSON gives everything back', async () => {
    const all = [...notes, { ...NOTE, text: '&amp;', link: 'https://example.com', extra: { bot: 1 } }];
    const sub = { subreddit: 'sub', notes: all, types: DEFAULT_TYPES, rules: { requireType: true } };
    const { sources, unreadable, remarks } = read(await bytesOf(toJson(sub)));
    expect([sources, unreadable, remarks]).toEqual([[{ ...sub, time: expect.any(Number) }], [], []]);
  });

  test('a backup gives each subreddit back, and tells what it lacks', async () => {
    const stamped = { ...NOTE, archived: true, archivedBy: { by: '[auto]', at: 1_720_000_000 } };
    const subs = [madeUpNotes(5001), [], [stamped]].map((list, i) => ({
      subreddit: `s${i}`,
      notes: list,
      types: DEFAULT_TYPES,
      rules: {},
    }));
    const parts = await Promise.all(
      subs.map((sub, i) => jsonOf({ ...sub, ...(i === 2 && { keptAt: 1_720_000_000 }) })),
    );
    const { sources, remarks } = read(await bytesOf(toBackup(parts, [{ subreddit: 'shut', reason: 'No permission' }])));
    expect(sources).toEqual(subs.map((sub, i) => ({ ...sub, time: i === 2 ? 1_720_000_000 : expect.any(Number) })));
    expect(remarks).toEqual([expect.stringContaining('r/shut'), expect.stringMatching(/r\/s2 .*copy.*2024-07/)]);
  });

  test('an export of version 1 opens', () => {
    const stored = `{"format":"sidenote-export","version":1,"subreddit":"sub","types":[{"key":"a","text":"A","color":"red"}],"notes":[${JSON.stringify(NOTE)}]}`;
    expect(read(stored)).toMatchObject({ notes: [NOTE], types: [{ key: 'a' }] });
  });

  test('an export whose numbers were put in quotes opens', () => {
    const types = [{ key: 'a', banDuration: '7' }];
    const file = { format: 'sidenote-export', version: '1', types, notes: [{ ...NOTE, time: String(NOTE.time) }] };
    expect(read(JSON.stringify(file))).toMatchObject({ notes: [NOTE], types: [{ banDuration: 7 }] });
  });

  test('CSV gives the notes back, and is marked as UTF-8 for Excel', async () => {
    const csv = await bytesOf(toCsv(notes));
    expect(String(csv)).toMatch(/^\ufeff"User",.*\r\n/);
    expect(read(csv)).toMatchObject({ notes, unreadable: [] });
  });

  test('no cell can start a formula, and any text comes back', async () => {
    const pieces = [
      '=1+1',
      '+',
      '-',
      '@x',
      '＝',
      "'",
      '"',
      ',',
      ';',
      '\t',
      '\r',
      '\n',
      ' ',
      'a',
      '&amp;',
      '🌱',
      '|',
      '```',
    ];
    const property = fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), async (parts) => {
      const text = parts.join('');
      const csv = String(await bytesOf(toCsv([{ ...NOTE, user: '-dash', text: storedAs(text) }])));
      for (const cell of Papa.parse(csv, { delimiter: ',' }).data.flat())
        expect(cell).not.toMatch(/^([\t\r]|\s*[=+\-@＝])/);
      const [note] = read(csv).notes;
      expect([note.user, decodeEntities(note.text)]).toEqual(['-dash', text]);
    });
    await fc.assert(property, { seed: 1, numRuns: 3000 });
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
    ['a zero-width space in a name', CLEAN.replace('Ann', 'A\u200bnn\u200e')],
    ['a code fence', `Here you go:\n\n\`\`\`csv\n${CLEAN}\`\`\`\n`],
    [
      'a Markdown table',
      `Our list\n\n|${HEADER.replaceAll(',', '|')}|\n|:--|--|--|--|--|-:|\n| **u/Ann** | café; “ok” | ban | mod\\_a | 2024-03-25 12:00 | [it](https://redd.it/abc) |`,
    ],
    ['a time beside the date', CLEAN.replace('Date', 'Time,Date').replace('2024-03-25 12:00', '12:00,2024-03-25')],
    [
      'the author beside the user',
      'Author,Username,Reason,Type,Date,Link\nmod_a,Ann,café; “ok”,ban,1711368000,"l,abc"',
    ],
    ['plural names', CLEAN.replace('User,Note', 'Users,Notes')],
    ['JSON edited by hand', `// ours\n[${JSON.stringify({ ...NOTE, score: 0 }).replace(':0', ':NaN,')},]`],
    ['empty columns', CLEAN.replaceAll('\n', `${','.repeat(500)}\n`)],
    ['a JSON list of rows', JSON.stringify([NOTE])],
    ['a JSON list under a key', JSON.stringify({ count: 1, rows: [NOTE] })],
    ['a JSON list of lists', JSON.stringify([Object.keys(NOTE), Object.values(NOTE)])],
  ])('%s', (_, content) => expect(read(content)).toMatchObject({ notes: [NOTE], unreadable: [] }));

  test.each([
    '2024-03-25T12:00:00Z',
    '2024-03-25T14:00:00+02:00',
    '2024/3/25 12:00',
    '25.03.2024 12:00',
    '3/25/24 12:00 PM',
    '25-Mar-24 12:00',
    'Monday, March 25th, 2024 at 12:00 pm',
    'Mon Mar 25 12:00:00 2024',
    'Mon Mar 25 08:00:00 EDT 2024',
    'Mon Mar 25 2024 13:00:00 GMT+0100 (Central European Standard Time)',
    'Mon, 25 Mar 2024 12:00:00 +0000',
    '25 March 2024, 12pm',
    '45376.5',
    '1711368000',
    '1711368000000',
  ])('the date %s', (date) => expect(read(`User,Note,Date\nAnn,x,"${date}"`).notes[0].time).toBe(NOTE.time));

  test('it asks when day and month are ambiguous, unless another row shows their order', () => {
    const csv = 'User,Note,Date\nAnn,x,01/02/2024';
    const month = (file, order) => new Date(read(file, { order }).notes[0].time * 1000).getUTCMonth() + 1;
    expect(read(csv)).toMatchObject({ sources: [], question: { text: expect.stringContaining('day or the month') } });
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
    ['from its .json address', JSON.stringify({ kind: 'wikipage', data: { content_md: pageOf([NOTE]) } })],
    ['in a code fence', `\`\`\`json\n${pageOf([NOTE])}\n\`\`\``],
  ])('a raw page: %s', (_, page) => expect(read(page).notes).toMatchObject([{ text: NOTE.text, time: NOTE.time }]));

  test.each([
    ['', 'empty'],
    ['PK\x03\x04', 'workbook'],
    ['just words\nmore', 'one column “just words”'],
    ['<!DOCTYPE html><p>a,b', 'web page'],
    ['{"format":"tbun-manifest","ver":7}', 'holds no notes'],
    ['{"notes":[{"user":', 'its end is missing'],
    ['{"a":1}', 'keys are “a”'],
    ['{"ver":6,"blob":"eJy', 'not valid JSON'],
    ['{"format":"sidenote-export","version":2}', 'version 2'],
  ])('%j is refused with its cause', (content, cause) => expect(() => read(content)).toThrow(cause));
});

describe('nothing lands on the wrong account', () => {
  test.each([
    ['u/foo\\_bar', 'foo_bar'],
    ['https://old.reddit.com/user/foo_bar/comments/?sort=new', 'foo_bar'],
    ['[u/foo\\_bar](/u/foo_bar)', 'foo_bar'],
    ['@foo_bar\u00a0', 'foo_bar'],
    ['__proto__', '__proto__'],
  ])('%s is %s', (cell, user) => expect(pairs(`User\tNote\n${cell}\tx`)).toEqual([[user, 'x']]));

  test.each([
    'u/one, u/two',
    'u/one/u/two',
    'u/one (alt of two)',
    'u/josé',
    'u/one.two',
    'alt of u/one',
    'https://example.com/user/one',
    '[u/one](/u/two)',
    '1.23E+19',
  ])('%s is refused', (cell) =>
    expect(read(`User\tNote\n${cell}\tx`)).toMatchObject({
      notes: [],
      unreadable: [expect.stringContaining(`“${cell}” is not a username`)],
    }),
  );

  test('columns with no known name are asked about, and can be given', () => {
    const csv = 'Wer;Was\nAnn;a\nBob;warning';
    expect(read(csv)).toMatchObject({ sources: [], question: { text: expect.stringContaining('“Wer”, “Was”') } });
    expect(pairs(csv, { roles: ['user', 'text'] }).map(([user]) => user)).toEqual(['Ann', 'Bob']);
    expect(pairs('a,Ann\nb,Bob', { roles: ['text', 'user'], hasHeader: false })).toEqual([
      ['Ann', 'a'],
      ['Bob', 'b'],
    ]);
  });
});

test.each(['\t', ',', ';'])('a stray quotation mark costs no other row, between %j', (by) => {
  const { notes, unreadable } = read(
    'User|Note\nAnn|"lol" he said\nBob|"never closed\nCat|6" tall'.replace('6" tall', '"a ""b"""').replaceAll('|', by),
  );
  const texts = notes.map(({ text }) => text);
  expect(texts).toEqual(['"lol" he said', ...(by === '\t' ? ['"never closed'] : []), 'a "b"']);
  expect(unreadable).toHaveLength(3 - texts.length);
});

test('rows that two stray quotation marks may have joined are pointed out', () =>
  expect(read('User\tNote\nAnn\t"so tall\nBob\tis 6"').remarks).toEqual([
    expect.stringMatching(/Row 2: .*several rows/),
  ]));

test('a file in a code page is pointed out, and read in the one chosen', () => {
  const file = Buffer.from('User,Note\nAnn,\xf1\xef\xe0\xec', 'latin1');
  expect([read(file).isLegacy, read(CLEAN).isLegacy]).toEqual([true, false]);
  expect(pairs(file, { codePage: 'windows-1251' })).toEqual([['Ann', 'спам']]);
});

test('a missing date is no date, and a year of two digits is in the past', () =>
  expect(read('User,Note,Date\nAnn,a,n/a\nAnn,b,1/1/99').notes.map(({ time }) => time)).toEqual([
    null,
    Date.UTC(1999, 0, 1, 12) / 1000,
  ]));

test('Toolbox-NXG’s CSV keeps who archived a note, and a user’s status is not a note’s', () => {
  const { subreddit, notes } = read(
    [
      'subreddit,username,index,note,time,type,mod,link,status,status_by,status_at',
      'sub,Ann,0,a,2024-03-25T12:00:00.000Z,ban,mod_a,/r/sub/comments/abc/-/def/,archived,[auto],2024-03-25T12:00:01.000Z',
      'sub,Ann,1,b,2024-03-25T12:00:00.000Z,,mod_a,,active,,',
    ].join('\n'),
  );
  expect([subreddit, notes[0].link, notes[0].archivedBy]).toEqual([
    'sub',
    'l,abc,def',
    { by: '[auto]', at: NOTE.time + 1 },
  ]);
  expect(notes.map(({ archived }) => archived)).toEqual([true, undefined]);
  expect(pairs('User,Note,Status\nAnn,a,banned')).toEqual([['Ann', 'a']]);
});

test('Reddit’s mod notes are read, by subreddit, without its actions and summaries', () => {
  const entry = (subreddit, label, type = 'NOTE') => ({
    type,
    subreddit,
    user: 'Ann',
    operator: 'mod_a',
    created_at: NOTE.time,
    user_note_data: { note: NOTE.text, label, reddit_id: 't3_abc' },
  });
  const mod_notes = [
    entry('a', 'BAN'),
    entry('b', null),
    entry('a', 'USER_SUMMARY'),
    entry('a', null, 'REMOVAL'),
    null,
  ];
  const { sources, unreadable } = read(JSON.stringify({ mod_notes, has_next_page: false }));
  expect(sources).toEqual([
    { subreddit: 'a', notes: [{ ...NOTE, type: 'BAN' }] },
    { subreddit: 'b', notes: [{ ...NOTE, type: null }] },
  ]);
  expect(unreadable).toEqual([expect.stringContaining('AI'), expect.stringContaining('action')]);
});
