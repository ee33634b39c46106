import type { Note, NoteChange } from '../../../codec/note';
import { isoDay, plural } from '../../../ui/format';
import { archiving, archivingRemarks } from '../archiving';
import { ageOf, type Collection } from '../collection';
import { type Plan, planFor } from '../plan';
import { pick } from './pruning';
import type { Findings } from './useLookUps';

const deleting = (note: Note): NoteChange => ({ kind: 'remove', note });

function aboutAnswers({ rules, checked, total, oldestAt, statuses }: Findings) {
  const failed = checked - (statuses?.size ?? 0);
  const remarks = [
    failed > 0 && `${plural(failed, 'account')} could not be looked up; those notes stay.`,
    total > checked && `${plural(total - checked, 'account')} not looked up yet; those notes stay.`,
    oldestAt !== undefined && `Reddit gave the oldest of its answers about these accounts ${ageOf(oldestAt / 1000)}.`,
    rules.olderThan !== null && 'No pinned or undated note is picked for its age.',
  ];
  return remarks.filter((remark) => remark !== false);
}

export function prunePlan(collection: Collection, findings: Findings): Plan {
  const { subreddit, notes, types } = collection;
  const { rules, statuses = new Map() } = findings;
  const found = pick(notes, types, rules, statuses);
  // A note with a change on its way is not on the wiki as it is shown.
  const settled = new Set(notes.filter(({ waiting }) => !waiting));
  const picked = found.picked.filter((note) => settled.has(note));
  const quiet = found.quiet.filter((note) => settled.has(note));
  const changes = picked.map(rules.deletes ? deleting : archiving);
  const archived = rules.deletes ? [] : picked;
  const remarksOn = (moved: Note[]) => [...aboutAnswers(findings), ...archivingRemarks([collection], moved)];
  const plan = planFor(subreddit, 'Prune', changes, remarksOn(archived));
  if (!quiet.length) return plan;
  const accounts = plural(new Set(quiet.map(({ user }) => user.toLowerCase())).size, 'account');
  return {
    ...plan,
    warning: `The profile of ${accounts} shows nothing since ${isoDay(rules.inactiveSince ?? 0)}. People can hide their recent posts, so they may still be active, and their notes stay.`,
    otherwise: {
      label: `Archive their ${plural(quiet.length, 'note')} anyway`,
      changes: new Map([[subreddit, [...changes, ...quiet.map(archiving)]]]),
      remarks: remarksOn([...archived, ...quiet]),
    },
  };
}
