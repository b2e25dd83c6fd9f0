/** Requests past these sizes are refused before memory is taken. docs/methods.md lists them. */
export const LIMITS = {
  states: 64,
  rules: 1000,
  /** Rules, once their patterns are filled in. */
  expandedRules: 20_000,
  scheduleSteps: 10_000,
  /** The simulator's memory is one block of at most 4 GB. */
  nodes: 30_000_000,
  links: 60_000_000,
  /** In a degree distribution. */
  degree: 1_000_000,
  sampleTimes: 100_000,
  /** Sample times × replicas × kinds of node and link. */
  samples: 20_000_000,
  replicas: 10_000,
  /** In a log that is not written to a file. */
  keptEvents: 3_000_000,
  time: 1e9,
  /** States in a model that is expanded into neighbourhood equations. */
  equationStates: 8,
  maxDegree: 2000,
  /** An automatic cut-off moves out in strides, and may overshoot this far. */
  reachedDegree: 3000,
  odeUnknowns: 4_500_000,
  /** Under an automatic cut-off, which keeps only the classes that hold mass. */
  activeUnknowns: 1_000_000,
  /** The linked closure: its classes of node, and its pairs of them. */
  linkedClasses: 100_000,
  linkedPairs: 500_000,
  order: 120,
  /** The degree of a polynomial rate whose PDE is written out. */
  rateDegree: 12,
  taylorUnknowns: 200_000,
  branchPoints: 2000,
} as const;
