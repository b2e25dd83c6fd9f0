import { quote } from '../../../../checks.js';
import { plural, withNotes } from '../../../../network/dropped.js';
import { firstUnfitLabel, LabelIndex } from '../../../../network/labels.js';
import { LinkList } from '../../../../network/links.js';
import type { Network } from '../../../../network/types.js';
import { option } from '../../../../spelling.js';
import { quoteRow } from '../../../tables/column-names.js';
import { filled, MISSING } from '../table/evidence.js';
import type { Table } from '../table/table.js';
import { type Axes, endsInTotal } from './matrix-axes.js';
import { cellsOf, cellValue, type Frame } from './matrix-frame.js';
import { firstLink, foldMirrored } from './neighbours.js';

export function readMatrix(table: Table, frame: Frame, axes: Axes): Network {
  const { file, request } = table;
  const [rows, columns] = (['row', 'column'] as const).map((what) => {
    const labels = what === 'row' ? axes.rows : axes.columns;
    const unfit = labels.includes('') ? labels.indexOf('') : firstUnfitLabel(labels);
    if (unfit < 0) return endsInTotal(labels) ? labels.slice(0, -1) : labels;
    const cause = `each ${what} of a matrix needs a label of its own, but ${what} ${unfit + 1} has ${quote(labels[unfit])}.`;
    throw file.error(what === 'row' ? frame.rows[unfit]?.line : frame.header?.line, cause);
  });
  const index = new LabelIndex();
  const [rowNodes, columnNodes] = [rows, columns].map((labels) => labels.map((label) => index.add(label)));
  const links = new LinkList();
  let [row, missing, above, below, loops] = [0, 0, 0, 0, 0];
  for (const { fields, line } of table.rows(frame.start)) {
    if (row === rowNodes.length) break;
    const [cells, from] = cellsOf(frame, fields);
    if (from < 0 || cells.slice(frame.width).some(Boolean) || (cells.length < frame.width && !frame.trimmed)) {
      throw file.error(
        line,
        `this row has ${plural(cells.length, 'cell')}, but the matrix has ${frame.width} columns. Is the file cut off?`,
      );
    }
    const source = rowNodes[row++];
    for (let at = 0; at < cells.length && from + at < columnNodes.length; at++) {
      if (cells[at] === '0') continue;
      const [value, target] = [cellValue(cells[at]), columnNodes[from + at]];
      if (Number.isNaN(value)) throw file.error(line, `a matrix holds numbers, but this row has ${quote(cells[at])}.`);
      if (value === 0 && source !== target && MISSING.includes(cells[at])) missing++;
      if (value === 0 || !request.weights.keeps(cells[at].includes(',') ? cells[at] : value)) continue;
      links.add(source, target, false, value !== 1 && source !== target);
      if (source === target) loops++;
      else if (source < target) above++;
      else below++;
    }
  }

  const listed = links.toNetwork(index.labels);
  const { linkCount, nodeCount } = listed;
  const symmetric = above === linkCount && below === linkCount;
  if (!symmetric && above > 0 && below > 0) listed.dropped!.directions = above + below + loops;
  const network = foldMirrored(listed, symmetric);
  const size = `${plural(rows.length, 'row')} and ${plural(columns.length, 'column')}`;
  const kind = axes.twoMode ? `a two-mode matrix, whose ${size} are all nodes` : `an adjacency matrix of ${size}`;
  const [title] = frame.titles;
  return withNotes(
    network,
    title &&
      `Line ${frame.titles.map(({ line }) => line).join(', ')} (${quoteRow(filled(title))}) was passed over as a title.`,
    `The file was read as ${kind}${firstLink(network)}.`,
    axes.note,
    rows.length + columns.length < axes.rows.length + axes.columns.length && 'The totals at its end were passed over.',
    missing > 0 && `${plural(missing, 'missing value')} counted as no link.`,
    nodeCount > 4 &&
      2 * linkCount === nodeCount * (nodeCount - 1) &&
      `Every pair is linked; ${option('minWeight')} keeps the strong links only.`,
  );
}
