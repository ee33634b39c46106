import { inflateSync } from 'node:zlib';
import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import { decodePage, encodePage, notesFor } from '../dist/codec/index.js';
import { madeUpNotes, pageOf } from '../e2e/reddit/notes.js';
import { FULL_PAGE, growthRow, ms, race, row, times } from './measure.js';

const text = pageOf(madeUpNotes(FULL_PAGE));

/** Up to the first look-up, which builds our index of names. */
const decode = (page) => notesFor(decodePage(page), 'anybody');

export const devvitDecodeTime = () => race([() => new Usernotes(text)], 9)[0];

function growth() {
  const pages = [text, pageOf(madeUpNotes(10 * FULL_PAGE))];
  const decoding = race(
    pages.map((page) => () => decode(page)),
    5,
  );
  const encoding = race(
    pages.map(decodePage).map((notebook) => () => encodePage(notebook)),
    3,
  );
  return Object.entries({ decode: decoding, encode: encoding }).map(([what, [small, large]]) =>
    growthRow(`Ten times the notes: ${what}`, small, large),
  );
}

export function codec() {
  const [ours, devvit, native] = race([
    () => decode(text),
    () => new Usernotes(text).get('anybody'),
    () => JSON.parse(inflateSync(Buffer.from(JSON.parse(text).blob, 'base64'))),
  ]);
  const [notebook, theirs] = [decodePage(text), new Usernotes(text)];
  const [packing, devvitPacking, likeToolbox] = race([
    () => encodePage(notebook),
    () => theirs.toString(),
    () => encodePage(notebook, { likeToolbox: true }),
  ]);
  const size = encodePage(notebook).length / theirs.toString().length;
  const faster = (what, own, other, target) =>
    row(
      what,
      `${times(other / own)} as fast as toolbox-devvit (${ms(own)}, ${ms(other)})`,
      target && `${target}×`,
      target && other / own >= target,
    );
  return [
    faster('Decode a full page', ours, devvit, 2),
    row('Decode, beside native zlib and JSON.parse', `${times(ours / native)} their time (${ms(native)})`),
    faster('Encode it', packing, devvitPacking, 1.2),
    faster('Encode it as Toolbox packs (above 95% full)', likeToolbox, devvitPacking),
    row('Encoded size', `${size.toFixed(3)}× toolbox-devvit’s`, '1.01×', size <= 1.01),
    ...growth(),
  ];
}
