import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../src/files/inputs.js';
import { truncate } from '../../src/methods/equation-solver.js';
import { atRates } from '../../src/moments/system.js';
import { Integrator } from '../../src/numerics/integrator.js';
import { irregular, largestDifference } from '../../src/numerics/vectors.js';
import { poseProblem } from '../../src/problem/problem.js';
import { solveSteady } from '../../src/solutions/steady/solve.js';
import { spectrumOf } from '../../src/solutions/steady/stability.js';
import { cutoffTruncation } from '../../src/truncations/cutoff/whole.js';
import { PairTruncation } from '../../src/truncations/pair/pair.js';
import { seriesTruncation } from '../../src/truncations/series/series.js';

function systemOf(model, method, options) {
  const problem = poseProblem(loadModel(model), {});
  const truncation = truncate(
    {
      ode: cutoffTruncation,
      taylor: seriesTruncation,
      pair: (request) => new PairTruncation(request),
    }[method],
    problem,
    options,
  );
  const moments = truncation.first();
  const system = atRates(moments, problem);
  const integrator = new Integrator(system, moments.initial(problem.start), { relative: 1e-12, absolute: 1e-14 });
  const slope = (y) => {
    const out = new Float64Array(y.length);
    system.derivative(0, y, out);
    return out;
  };
  return { problem, truncation, system, integrator, slope };
}

describe.each([
  ['adaptive-sirs', 'ode', { maxDegree: 7 }],
  ['data/models/link-turnover-sis.json', 'taylor', { order: 9 }],
  ['adaptive-voter-any', 'pair', {}],
])('the Jacobian of %s by %s', (model, method, options) => {
  test('is the derivative of the equations, and its solver inverts it', () => {
    const { system, integrator, slope } = systemOf(model, method, options);
    integrator.advance(0.5);
    const { y } = integrator;
    const direction = irregular(y.length, 1).map((value, at) => value * y[at]);
    const [above, below] = [1e-5, -1e-5].map((h) => slope(y.map((value, at) => value + h * direction[at])));
    const jacobian = system.jacobian(0, y);
    const image = jacobian.apply(direction);
    expect(
      largestDifference(
        image,
        above.map((value, at) => (value - below[at]) / 2e-5),
      ),
    ).toBeLessThan(1e-8);
    expect(
      largestDifference(
        jacobian.shiftedInverse(0.3, 1e-10)(image.map((value, at) => 0.3 * direction[at] - value)),
        direction,
      ),
    ).toBeLessThan(1e-8);
  });
});

test.each(['adaptive-voter', 'data/models/link-turnover-sis.json'])(
  'the leading eigenvalue of %s is that of the dense matrix',
  (model) => {
    const { problem, truncation } = systemOf(model, 'ode', { maxDegree: 9 });
    const { system, y } = solveSteady(truncation);
    const jacobian = system.jacobian(0, y, problem);
    const dense = new Matrix([...y.keys()].map((column) => jacobian.apply(y.map((_, at) => Number(at === column)))));
    const rates = new EigenvalueDecomposition(dense).realEigenvalues.filter((rate) => Math.abs(rate) > 1e-8);
    expect(spectrumOf(problem, { system, y })[0].re).toBeCloseTo(Math.max(...rates), 4);
  },
);
