const clock = (time) => new Date(time).toISOString().slice(5, 23).replace('T', ' ');

const describe = ({ text, type, link, archived, archivedBy, page }) =>
  [`"${text}"`, type, link, archived && `archived${archivedBy ? ` by ${archivedBy.by}` : ''}`, page && `on ${page}`]
    .filter(Boolean)
    .join(' ');

export const describeChange = ({ kind, note, to, archived }) =>
  `${kind === 'move' ? (archived ? 'archive' : 'unarchive') : kind} ${describe(note)}${to ? ` to ${describe(to)}` : ''}`;

const describeCopies = (copies) => copies.map(describe).join(' AND ') || 'nowhere';

function lineOf(step, blamed) {
  if (step.text) return step.text;
  if (step.after)
    return `  revision ${step.serial} of ${step.page} by ${step.who} (${step.reason}): ${describeCopies(step.after)}`;
  const how = [step.how, step.id].filter(Boolean).join(', ');
  return `${step.who} asks to ${describeChange(step.change)} (${how})${step === blamed ? '   <<<' : ''}`;
}

/** Every action, revision and alert in a note's life, in order. */
export function storyOf(life, blamed) {
  const { user, moderator, time } = life.first;
  return [
    `The note on ${user} by ${moderator} at ${time}:`,
    ...life.steps.map((step) => `${clock(step.time)} ${lineOf(step, blamed)}`),
    `Now: ${describeCopies(life.copies)}`,
  ].join('\n');
}
