// The sizes at which several solvers call something small. Shares and links are per node of the network.

/** Added to the denominator of a reported ratio when two orders are compared, so that a ratio of small numbers counts for less. */
export const RATIO_SOFTENING = 1e-4;

/** A step's relative error, as a fraction of the tolerance: in a time course, and on the way to rest. */
export const STEP_ERROR = { course: 0.01, approach: 0.1 };

/** A kind that is e^27 ≈ 10¹² times rarer than the next has no effect on it, and is followed on a scale of its own. */
export const APART = 27;
/** Wider gaps between scales are stored as e^92 ≈ 10⁴⁰, so that no trough is too deep for a double. */
export const WIDEST_GAP = 92;
/** Numbers below e^−660 are too near underflow to have digits, and are reported as 0. */
export const BEYOND_REPORT = 660;
/** Fewer nodes than this is none in any real network. */
export const ONE_IN_A_BILLION = 1e-9;

/** A kind that is rarer than this may be set to 0 in a steady state, if it would not grow again. */
export const VANISHED = 1e-10;
/** Moments that move less than this in a doubling of time are at rest. */
export const AT_REST = 1e-8;
/**
 * How near a trajectory must be to a stable state before Newton's method may finish the approach: when it comes
 * head-on, when it spirals, and when the state is one of a continuum, of which Newton's method would pick another.
 */
export const NEAR = { direct: 0.015, spiral: 1e-3, continuum: 1e-7 };
/** Two orders that differ by more than this in a share or in the links of a node have found different states. */
export const SAME_STATE = 0.1;
/** As a multiple of the tolerance: a smaller distance between two solutions may be their own error. */
export const NOTICEABLE = 20;
/** A smaller swing of a share is not called an oscillation. */
export const SMALLEST_SWING = 1e-4;

/** The accuracy of a growth rate whose sign is all that is at stake, relative to itself or to the slowest rate. */
export const SIGN_ACCURACY = 1e-4;
/** The same along a diagram, which is read by eye. */
export const DIAGRAM_ACCURACY = 1e-3;
/** Two orders of a series whose growth rates differ by more, in that measure, say nothing about stability. */
export const SAME_GROWTH = 0.1;
/** Classes that hold less than this of their kind are too near the integrator's error to give a rate of growth. */
export const MEASURABLE = 1e-5;

/** The activity below which the end of a branch is near enough to extrapolate to. Newton's method is singular there. */
export const FAINT = 0.01;
/** A branch that needs shorter steps than this has ended. */
export const SHORTEST_STEP = 1e-7;
