// Apart from test/released/, because the quick tests start no kernel.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readNotebook } from '../../src/ipynb/format.js';
import { executeNotebook } from '../../src/notebook/runner/execute.js';
import { PACKAGE_ROOT } from '../../src/package.js';
import { scratchFolder } from './support.js';

const cwd = scratchFolder();

it('executes the notebook of e7e5f50 to the outputs and captions that it stored', async () => {
  const stored = readNotebook(join(PACKAGE_ROOT, 'test/released/e7e5f50/notebook.ipynb'));
  const outline = ({ cells }) =>
    cells.flatMap(({ outputs = [] }) =>
      outputs.map(({ output_type, text, evalue, data }) => ({
        output_type,
        text: text ?? evalue ?? /triple-jump-caption[^>]*>(.*?)<\/(fig)?caption>/s.exec(data['text/html'])![1],
      })),
    );
  expect(outline(await executeNotebook(stored, { cwd, name: 'notebook' }))).toEqual(outline(stored));
});
