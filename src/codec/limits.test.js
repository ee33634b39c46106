import { deflateSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { pack } from '../../e2e/reddit/notes.js';
import { decodePage, readPage } from './classic';
import { PageError } from './json';
import { decodeManifest } from './manifest';
import { inflateAhead } from './native';
import { allNotes, encodePage } from './notebook';
import { decodeShard } from './shard';

const blobOf = (json) => deflateSync(json, { level: 1 }).toString('base64');
const pageWith = (json) => JSON.stringify({ ver: 6, blob: blobOf(json) });
const listOf = (item, count) => `[${`${item},`.repeat(count - 1)}${item}]`;
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

describe.each([
  ['pako', async (text) => decodePage(text)],
  ["the browser's zlib", async (text) => readPage(text, await inflateAhead(text))],
])('with %s', (_, decode) => {
  test.each([
    ['empty notes', '{}', 10_000_000],
    ['numbers', '1.5', 4_000_000],
    ['strings that end in a backslash', String.raw`"\\"`, 4_000_000],
  ])('millions of %s are refused before they are parsed', async (_, item, count) => {
    const text = pageWith(`{"ann":{"ns":${listOf(item, count)}}}`);
    const parse = vi.spyOn(JSON, 'parse');
    const error = await decode(text).then(
      () => null,
      (error) => error,
    );
    const longest = Math.max(...parse.mock.calls.map(([json]) => json.length));
    parse.mockRestore();
    expect(error).toBeInstanceOf(PageError);
    expect(error.message).toContain('limit of 3,000,000 values');
    expect(longest).toBe(text.length);
  });

  test('commas and brackets in a note are no values', async () => {
    const words = '",[{'.repeat(1_500_000);
    const [note] = allNotes(await decode(pageWith(JSON.stringify({ ann: { ns: [{ n: words }] } }))));
    expect(note.text === words).toBe(true);
  });

  test('a page holds 500,000 notes, and no more', async () => {
    const holding = (count) => decode(pageWith(`{"ann":{"ns":${listOf('{}', count)}}}`)).then(() => 'read');
    await expect(holding(500_000)).resolves.toBe('read');
    await expect(holding(500_001)).rejects.toThrow('limit of 500,000 notes');
  });

  test.each([
    ['a note', pageWith(`{"ann":{"ns":[{"n":${nested(5000)}}]}}`)],
    ["a user's record", pageWith(`{"ann":{"ns":[],"bot":${nested(5000)}}}`)],
    ['the page around the blob', `{"ver":6,"bot":${nested(5000)},"blob":"${pack({})}"}`],
    ['a version 5 page', `{"ver":5,"users":{"ann":{"ns":[{"bot":${nested(5000)}}]}}}`],
  ])('deep nesting in %s is refused', async (_, text) => {
    await expect(decode(text).then(() => 'read')).rejects.toThrow('limit of 100 levels');
  });

  test('nesting within the limit is written back', async () => {
    const notebook = await decode(pageWith(`{"ann":{"ns":[{"bot":${nested(90)}}]}}`));
    expect(JSON.stringify(allNotes(decodePage(encodePage(notebook)))[0].extra.bot)).toBe(nested(90));
  });
});

test("deep nesting is refused on NXG's pages too", () => {
  const blob = blobOf(`{"ann":{"notes":[{"bot":${nested(5000)}}]}}`);
  expect(() => decodeShard(JSON.stringify({ format: 'nxg-usernotes', ver: 1, blob }))).toThrow('limit of 100 levels');
  expect(() => decodeManifest(`{"format":"tbun-manifest","bot":${nested(5000)}}`)).toThrow('limit of 100 levels');
});
