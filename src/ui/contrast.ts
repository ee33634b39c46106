export type Rgb = [number, number, number];

const WHITE: Rgb = [255, 255, 255];
const BLACK: Rgb = [0, 0, 0];
const DARK_PAGE: Rgb = [24, 28, 31];
const READABLE = 4.6;

const mix = (from: Rgb, to: Rgb, share: number) =>
  from.map((value, i) => Math.round(value + ((to[i] as number) - value) * share)) as Rgb;

function luminance(colour: Rgb) {
  const [r, g, b] = colour.map((value) =>
    value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  ) as Rgb;
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

export function contrast(a: Rgb, b: Rgb) {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

/** An opaque tint of `colour`, and the shade nearest to `colour` that can be read on it. */
export function readablePair(colour: Rgb, isDark: boolean): { text: Rgb; fill: Rgb } {
  const fill = isDark ? mix(DARK_PAGE, mix(colour, WHITE, 0.3), 0.24) : mix(WHITE, colour, 0.14);
  let text = colour;
  for (let step = 1; step <= 20 && contrast(text, fill) < READABLE; step++) {
    text = mix(colour, isDark ? WHITE : BLACK, step / 20);
  }
  return { text, fill };
}
