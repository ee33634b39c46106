import { inflateSync } from 'node:zlib';
import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import { decodePage, encodePage, notesFor } from '../dist/codec/index.js';
import { madeUpNotes, pageOf } from '../e2e/reddit/notes.js';
import { FULL_PAGE, ms, race, row, times } from './measure.js';

const [text, tenth] = [FULL_PAGE, FULL_PAGE / 10].map((count) => pageOf(madeUpNotes(count)));

/** Up to the first look-up, which builds our index of names. */
const decode = (page) => notesFor(decodePage(page), 'anybody');

export const devvitDecodeTime = () => race([() => new Usernotes(text)])[0];

export function codec() {
  const [ours, devvit, native, oursTenth] = race([
    () => decode(text),
    () => new Usernotes(text).get('anybody'),
    () => JSON.parse(inflateSync(Buffer.from(JSON.parse(text).blob, 'base64'))),
    () => decode(tenth),
  ]);
  const [notebook, small, theirs] = [decodePage(text), decodePage(tenth), new Usernotes(text)];
  const [packing, devvitPacking, likeToolbox, packingTenth] = race([
    () => encodePage(notebook),
    () => theirs.toString(),
    () => encodePage(notebook, { likeToolbox: true }),
    () => encodePage(small),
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
    row('Ten times the notes: decode', times(ours / oursTenth), 'about 10×', ours / oursTenth <= 12),
    row('Ten times the notes: encode', times(packing / packingTenth), 'about 10×', packing / packingTenth <= 12),
  ];
}
