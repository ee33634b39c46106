// Timing, and the rows of the report.
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const ms = (value) => `${value.toFixed(0)} ms`;
export const times = (value) => `${value.toFixed(2)}×`;
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;

/** A line of the report. Without a target, it is there for comparison only. */
export const row = (what, measured, target, isMet) => ({ what, measured, target, isMet });

export const ratio = (time, other) => `${times(time / other)} (${ms(time)}, ${ms(other)})`;

/** `limit` is the most that `time` may be, as a multiple of `other`. */
export const ratioRow = (what, time, other, limit) =>
  row(what, ratio(time, other), limit && `${limit}×`, time <= limit * other);

/** Of samples that are objects, the median of each field. */
export const medians = (samples) =>
  Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))]));

export async function repeat(count, task) {
  const results = [];
  for (let i = 0; i < count; i++) results.push(await task(i));
  return results;
}

/** The milliseconds that a task takes in this process, with no earlier garbage to collect. */
export function timeOf(task) {
  globalThis.gc();
  const start = performance.now();
  task();
  return performance.now() - start;
}
