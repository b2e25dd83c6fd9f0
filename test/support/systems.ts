import { truncate } from '../../src/methods/equation-solver.js';
import { denseJacobian } from '../../src/numerics/jacobian.js';
import { Work } from '../../src/numerics/work.js';
import { FiniteStateProjection } from '../../src/truncations/cutoff/projection.js';

/** A few equations, from their right-hand side and its matrix of derivatives. */
export function systemOf(size, f, jacobian) {
  const work = new Work();
  return {
    size,
    work,
    rateScale: 1,
    isDriven: true,
    derivative(t, y, out) {
      out.set(f(t, y));
      work.evaluations++;
      work.add(1000);
    },
    jacobian: (t, y) => denseJacobian(Float64Array.from(jacobian(t, y).flat()), Int32Array.from(y.keys()), work),
  };
}

export const activeTruncation = (problem) => truncate((request) => new FiniteStateProjection(request), problem, {});
