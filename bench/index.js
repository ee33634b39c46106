import { badges } from './badges.js';
import { codec } from './codec.js';
import { growth } from './growth.js';
import { importing } from './importing.js';
import { manager } from './manager.js';
import { memory } from './memory.js';
import { panel } from './panel.js';
import { saving } from './saving.js';
import { thread, weight } from './thread.js';

const PARTS = { badges, thread, codec, saving, panel, importing, growth, weight, manager, memory };
/** Names that earlier releases had, and the part that now covers the same ground. */
const FORMER_NAMES = { zlib: 'saving', freshness: 'badges' };

const asked = process.argv.slice(2).map((name) => FORMER_NAMES[name] ?? name);
if (!asked.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log('| Work | Measured | Target |\n|---|---|---|');
for (const name of asked.length ? asked : Object.keys(PARTS)) {
  for (const { what, measured, target, isMet } of await PARTS[name]()) {
    console.log(`| ${what} | ${measured} | ${target ? `${target}: ${isMet ? 'met' : '**missed**'}` : ''} |`);
  }
}
console.error(`It took ${Math.round(performance.now() / 1000)} s.`);
