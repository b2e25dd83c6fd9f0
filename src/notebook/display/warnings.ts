import { isRecord } from '../../checks.js';
import { planOf } from '../../explorer/plan.js';
import type { Figure, PlotlyObject } from '../../figures/figure.js';
import { condenseWarnings } from '../../problem/warnings.js';
import { literalHtml } from './markup.js';
import { newOutput } from './output.js';

/** Inline, because Jupyter has no style sheet of ours. */
const STYLE = 'max-width:720px;margin:4px 0;padding:2px 10px;border-left:3px solid #e69f00;font-size:0.9em';

/** Words for each result behind a figure, from what tells it from the others. */
function namesOf(sources: readonly PlotlyObject[]): string[] {
  const traits = sources.map(({ model, method, parameters, meanDegree, nodes }): PlotlyObject => ({
    model,
    method,
    ...parameters,
    meanDegree,
    nodes,
  }));
  const keys = [...new Set(traits.flatMap(Object.keys))];
  const telling = keys.filter((key) => new Set(traits.flatMap((own) => own[key] ?? [])).size > 1);
  const describe = (own: PlotlyObject): string =>
    telling.flatMap((key) => (own[key] === undefined ? [] : `${key} = ${own[key]}`)).join(', ');
  return sources.map(({ name }, index) => name ?? describe(traits[index]));
}

/** Figures carry the warnings of their results in their provenance, to which a user may have added anything. */
function warningsOf(figure: Figure): string[] {
  const sources: PlotlyObject[] = [figure.layout.meta?.provenance].flat().filter(isRecord);
  const names = namesOf(sources);
  const placed = sources.flatMap(({ warnings }, index) =>
    [warnings ?? []].flat().map((message) => ({ message: String(message), places: [names[index]], runs: 1 })),
  );
  return condenseWarnings(placed, sources.length);
}

/** An output of its own, so that it stays in sight whichever form of the figure a viewer picks. */
export function showWarnings(figure: Figure): void {
  const plan = planOf(figure);
  const warnings = [...new Set([...(plan?.warnings ?? []), ...warningsOf(figure)])];
  if (warnings.length === 0) return;
  const lead = plan ? 'Warning, at the first settings:' : 'Warning:';
  const paragraphs = warnings.map((text) => `<p style="${STYLE}"><strong>${lead}</strong> ${literalHtml(text)}</p>`);
  newOutput({})({
    'text/html': paragraphs.join('\n'),
    'text/plain': warnings.map((text) => `${lead} ${text}`).join('\n'),
  });
}
