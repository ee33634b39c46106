import type { NoteType } from '../codec/types';
import { type Rgb, readablePair } from './contrast';

const NEUTRAL: Rgb = [92, 108, 116];
const UNSET = '#010203';

let canvas: OffscreenCanvasRenderingContext2D | null;

/** Lets the browser read a moderator's free text; only numbers come out, so none of it reaches CSS. */
export function toRgb(colour: string): Rgb | null {
  canvas ??= new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
  if (!canvas) return null;
  canvas.fillStyle = UNSET;
  canvas.fillStyle = colour.trim();
  const parsed = String(canvas.fillStyle);
  if (parsed === UNSET) return null;
  if (parsed.startsWith('#')) return [1, 3, 5].map((at) => Number.parseInt(parsed.slice(at, at + 2), 16)) as Rgb;
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillRect(0, 0, 1, 1);
  const [r = 0, g = 0, b = 0, alpha] = canvas.getImageData(0, 0, 1, 1).data;
  return alpha ? [r, g, b] : null;
}

const styles = new Map<string, Record<string, string>>();

/** The custom properties `--type-text` and `--type-fill`, for both themes. */
export function typeStyle(type: NoteType | null): Record<string, string> {
  const key = `${type?.color}\n${type?.colorDark}`;
  let style = styles.get(key);
  if (!style) {
    const colour = (type?.color && toRgb(type.color)) || NEUTRAL;
    const light = readablePair(colour, false);
    const dark = readablePair((type?.colorDark && toRgb(type.colorDark)) || colour, true);
    style = {
      '--type-text': `light-dark(rgb(${light.text}), rgb(${dark.text}))`,
      '--type-fill': `light-dark(rgb(${light.fill}), rgb(${dark.fill}))`,
    };
    styles.set(key, style);
  }
  return style;
}
