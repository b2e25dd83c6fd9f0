import { meaningOf } from './kinds.js';
import type { Model, Rule } from './types.js';

/** What a rule does, in a few words. */
export function describeRule(rule: Rule): string {
  return meaningOf(rule).words(rule);
}

/** Rules are numbered from 1 wherever a user sees them. */
export function nameRule({ rules }: Pick<Model, 'rules'>, index: number): string {
  return `rule ${index + 1} (${describeRule(rules[index])})`;
}

/** One line for each rule, with its rate as it was declared. */
export function listRules({ rules }: Model): string[] {
  return rules.map((rule, index) => {
    const counted = rule.name === undefined ? '' : `, counted as ${rule.name}`;
    return `rule ${index + 1}: ${describeRule(rule)}, at rate ${rule.rate}${counted}`;
  });
}
