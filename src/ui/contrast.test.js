import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast, readablePair } from './contrast';

test('the ratio is WCAG’s', () => {
  expect(contrast([0, 0, 0], [255, 255, 255])).toBeCloseTo(21);
  expect(contrast([118, 118, 118], [255, 255, 255])).toBeCloseTo(4.54);
});

test('any colour is made readable in both themes', () => {
  const examples = [
    [0, 0, 0],
    [255, 0, 255],
    [255, 255, 255],
  ].map((colour) => [colour]);
  const property = fc.property(fc.array(fc.nat(255), { minLength: 3, maxLength: 3 }), (colour) => {
    for (const { text, fill } of [readablePair(colour, false), readablePair(colour, true)]) {
      expect(contrast(text, fill)).toBeGreaterThanOrEqual(4.5);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000, examples });
});
