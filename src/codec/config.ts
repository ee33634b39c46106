// A team's types and rules, which lie on up to three pages.
import type { JsonObject } from './json.js';
import { applyRules, oursIn, type RulePages, type RulesChange } from './rules.js';
import { findType, mergeTypes, type NoteType, NXG_FIELDS, readTypes } from './types.js';

export { rulesIn } from './rules.js';

export interface Config extends RulePages {
  manifest?: JsonObject;
}

export type ConfigChange = { kind: 'types'; before: NoteType[]; after: NoteType[] } | RulesChange;

const hasList = (list: unknown) => Array.isArray(list) && list.length > 0;

export function typesIn(config: Config): NoteType[] {
  const toolbox = readTypes(config.toolbox?.usernoteColors);
  const { types: more } = oursIn(config.toolbox);
  const extras = hasList(more) ? readTypes(more) : [];
  if (!config.manifest) {
    return toolbox.map((type) => ({ ...extras.find(({ key }) => key === type.key), ...type }));
  }
  // NXG's migration leaves a custom type with its key for a label and no colour, and an unused one out.
  const listed = readTypes(config.manifest.types).map((type) => {
    const { text, color } = findType(toolbox, type.key) ?? type;
    return type.color ? type : { ...type, color, text: type.text === type.key ? text : type.text };
  });
  const unlisted = hasList(config.toolbox?.usernoteColors)
    ? toolbox.filter(({ key }) => !listed.some((type) => type.key === key))
    : [];
  return [...listed, ...unlisted];
}

const forToolbox = ({ key, text, color }: NoteType) => ({ key, text, color });

/** The pages as a change leaves them. Those that it does not concern are the same objects. */
export function applyConfig(config: Config, change: ConfigChange): Config {
  const { toolbox, nxg, manifest } = config;
  if (change.kind === 'rules') return { ...config, ...applyRules(config, change) };
  const types = mergeTypes(typesIn(config), change.before, change.after) as NoteType[];
  const onto = (list: unknown, wanted: NoteType[]) => mergeTypes(list, readTypes(list), wanted);
  const usernoteColors = toolbox && onto(toolbox.usernoteColors, types.map(forToolbox));
  if (manifest) {
    return {
      nxg,
      manifest: { ...manifest, types: onto(manifest.types, types) },
      toolbox: toolbox && { ...toolbox, usernoteColors },
    };
  }
  const extras = types.filter((type) => NXG_FIELDS.some((field) => type[field] !== undefined));
  const sidenote = extras.length || toolbox?.sidenote ? { ...oursIn(config.toolbox), types: extras } : undefined;
  return { nxg, toolbox: { ...toolbox, usernoteColors, sidenote } };
}
