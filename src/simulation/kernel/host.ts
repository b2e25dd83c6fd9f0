// What the kernel asks of ../arena.ts. Rates are evaluated there alone.

/** Reports a firing. The thinning engine asks beforehand, and rejects it if the answer is false. */
export declare function notify(when: f64, reaction: i32, node: i32, neighbour: i32, partner: i32): bool;
/** Writes the lower and upper bound of each of the group's reactions at this node, and gives the sum of the upper. */
export declare function boundGroup(t: f64, group: i32, node: i32, at: i32): f64;
/** A bound on the propensity of a node of this state and degree, whatever its neighbours. */
export declare function boundNode(t: f64, state: i32, degree: i32): f64;
export declare function exactRate(t: f64, reaction: i32, node: i32): f64;
