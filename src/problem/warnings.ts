/** A warning, with the places that it concerns in words, and the number of runs that gave it. */
export interface PlacedWarning {
  message: string;
  places: string[];
  runs: number;
}

const NUMBER = /-?\b\d+(\.\d+)?(e[+-]?\d+)?\b/g;
const PLACES_NAMED = 3;

function describeAlike(alike: readonly PlacedWarning[], placeCount: number): string {
  const { message } = alike[0];
  const places = [...new Set(alike.flatMap(({ places }) => places))];
  const runs = alike.reduce((sum, { runs }) => sum + runs, 0);
  const count = runs > places.length ? ` (${runs} runs)` : '';
  const isSame = alike.every((other) => other.message === message);
  if (isSame && places.length === placeCount) return message + count;
  const [first, ...others] = places;
  const more = others.length > PLACES_NAMED ? ` and ${others.length - PLACES_NAMED} more` : '';
  const likewise = `Likewise${isSame ? '' : ', with other numbers,'} for ${others.slice(0, PLACES_NAMED).join('; ')}${more}.`;
  return [first && `${first}:`, message, others.length > 0 && likewise].filter(Boolean).join(' ') + count;
}

/** One line for all the warnings that differ only in their numbers. It names no place if it holds for all `placeCount`. */
export function condenseWarnings(warnings: readonly PlacedWarning[], placeCount: number): string[] {
  const byWording = new Map<string, PlacedWarning[]>();
  for (const warning of warnings) {
    const wording = warning.message.replace(NUMBER, '#');
    if (!byWording.has(wording)) byWording.set(wording, []);
    byWording.get(wording)!.push(warning);
  }
  return [...byWording.values()].map((alike) => describeAlike(alike, placeCount));
}
