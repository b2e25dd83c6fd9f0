/** The base of every error that is meant for the user to read. The command line prints these without a stack. */
export class TripleJumpError extends Error {
  override name = 'TripleJumpError';
}

/** A model, an option or a file is wrong, or a request is past a documented limit. */
export class InputError extends TripleJumpError {
  override name = 'InputError';
}

interface Densities {
  nodes: Record<string, number>;
  links: Record<string, number>;
}

/** A solver could not reach an answer that it can vouch for. */
export class ConvergenceError extends TripleJumpError {
  override name = 'ConvergenceError';
  /** The samples of a time course, or the points of a branch, that had been found by then. */
  declare partial?: { series?: (Densities & { t: number })[]; points?: (Densities & { value: number })[] };
}
