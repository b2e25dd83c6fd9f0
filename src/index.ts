export { ConvergenceError, InputError, TripleJumpError } from './errors.js';

// Models and methods
export { branch, compare, hop, invasion, jump, oscillation, run, Simulation, steady, threshold } from './files/api.js';
export { loadModel } from './files/inputs.js';
export type { LinkedEquations } from './equations/linked.js';
export { step, type GeneratingEquations, type MomentEquations, type ScalarEquation } from './methods/stages.js';
export { generatingFunctions, type GeneratingFunctions } from './generating/functions.js';
export type { CompareOptions } from './methods/compare.js';
export type {
  BranchOptions,
  Degrees,
  InvasionOptions,
  Method,
  RunOptions,
  ScheduleStep,
  Setup,
  SteadyOptions,
  ThresholdOptions,
} from './problem/options.js';
export type {
  Branch,
  Comparison,
  Invasion,
  Oscillation,
  Observables,
  Sample,
  SteadyState,
  Threshold,
  TimeCourse,
} from './problem/results.js';
export type { Neighbourhoods } from './network/types.js';
export { defineModel } from './model/load.js';
export type { Model, Rule } from './model/format/types.js';
export type { SimulationOptions } from './simulation/simulation.js';
export { characteristics, type Characteristics } from './voter/characteristics.js';

// Event logs
export { nodeHistory, transmissionTree } from './files/api.js';
export { readEvents } from './files/event-file.js';
export type { SimulatedEvent, TransmissionTree } from './problem/events.js';

// Networks
export { classShare, inState } from './network/classes.js';
export { describeDropped } from './network/dropped.js';
export { componentSizes, degreeDistribution, neighbourhoodDistribution } from './network/measures.js';
export { readNetwork, toNetwork } from './files/networks/read.js';
export type { ReadNetworkOptions } from './files/networks/read-options.js';
export { writeNetwork, type WriteNetworkOptions } from './files/networks/write.js';
export type { InitialStates, Network, Snapshot } from './network/types.js';

// Sweeps
export { writeSweep } from './sweep/output.js';
export { storedRuns } from './sweep/store.js';
export { summaryAt } from './sweep/summary.js';
export { sweep } from './sweep/sweep.js';
export type { StoredRun, Sweep, SweepOptions, SweepProgress } from './sweep/types.js';

// Figures
export { annotate, type Note } from './figures/annotate.js';
export { branchFigure } from './figures/branch.js';
export { type Curve, curvesFigure } from './figures/curves.js';
export { figureCsv } from './figures/data.js';
export { distributionFigure } from './figures/distribution.js';
export { eventsFigure } from './figures/events.js';
export type { Figure } from './figures/figure.js';
export { neighbourhoodFigure } from './figures/neighbourhood.js';
export { networkFigure } from './figures/network.js';
export { sliderFigure } from './figures/slider.js';
export { surfaceFigure } from './figures/surface.js';
export { sweepCurve } from './figures/sweep-curve.js';
export { phaseFigure, sweepFigure } from './figures/sweep.js';
export { seriesCsv, timeCourseFigure } from './figures/time-course.js';
export { treeFigure } from './figures/tree.js';

// Explorers
export { explorer, type ExplorerOptions } from './explorer/explorer.js';

// Notebooks
export { checkClaims, type Claim } from './notebook/display/claims.js';
export { show } from './notebook/display/show.js';
export { showTable } from './notebook/display/table.js';
export { showVersions } from './notebook/display/versions.js';

// Sites
export type { PublishOptions } from './publish/options.js';
export { publish } from './publish/publish.js';
