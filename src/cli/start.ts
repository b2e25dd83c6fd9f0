// The entry point of `npm start` and `npm run refresh`.
import { checkNumber } from '../checks.js';
import { TripleJumpError } from '../errors.js';
import { reproduce } from './reproduce.js';
import { PACKAGE_ROOT } from '../package.js';
import type { Command } from './arguments/command.js';
import { parseCommandLine } from './arguments/parse.js';

const command: Command = {
  operands: '',
  flags: {
    all: { help: "Recompute every notebook, and not only the paper's" },
    refresh: { help: 'Recompute every notebook, and rewrite the committed outputs' },
    jobs: { value: 'N', help: 'How many notebooks run at once' },
  },
  async run(args) {
    const jobs = args.number('jobs');
    if (jobs !== undefined) checkNumber('--jobs', jobs, { min: 1, max: 64, integer: true });
    console.log(await reproduce(PACKAGE_ROOT, { all: args.has('all'), refresh: args.has('refresh'), jobs }));
  },
};

(async () => command.run(parseCommandLine('start', command, process.argv.slice(2))))().catch((error: unknown) => {
  console.error(error instanceof TripleJumpError ? error.message : error);
  process.exitCode = 1;
});
