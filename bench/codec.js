import { Usernotes } from 'toolbox-devvit/dist/classes/Usernotes.js';
import { decodePage, notesFor } from '../dist/codec/index.js';
import { fullPage } from './data.js';
import { medians, ms, repeat, row, timeOf, times } from './measure.js';

// What the browsers' times are set against. One is taken beside each sample, as the machine's speed drifts.
export const devvitDecode = () => timeOf(() => new Usernotes(fullPage).get('anybody'));
export const devvitDecodeAndEncode = (page) => timeOf(() => new Usernotes(page).toString());

export async function codec() {
  // Up to the first look-up, which builds our index of names.
  const ourDecode = () => timeOf(() => notesFor(decodePage(fullPage), 'anybody'));
  const [, ...samples] = await repeat(12, () => ({ ours: ourDecode(), theirs: devvitDecode() }));
  const { ours, theirs } = medians(samples);
  const measured = `${times(theirs / ours)} as fast (${ms(ours)}, ${ms(theirs)})`;
  return [row('`sidenote/codec`: decode, against toolbox-devvit', measured, '2× as fast', theirs >= 2 * ours)];
}
