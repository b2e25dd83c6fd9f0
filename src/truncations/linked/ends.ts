import { NONE, type Schema } from '../../model/format/schema.js';
import { Basis } from '../../moments/basis.js';
import { locateAll, PointCollector, PointSet } from '../../moments/point-set.js';
import { Space } from '../../moments/space.js';

/** Every neighbourhood with one of these totals. */
function shells(dimensions: number, totals: readonly number[]): PointSet {
  const points = new PointCollector(dimensions);
  const point = new Int32Array(dimensions);
  const deal = (axis: number, left: number): void => {
    point[axis] = left;
    if (axis === dimensions - 1) points.add(point);
    else for (; point[axis] >= 0; point[axis]--) deal(axis + 1, left - point[axis]);
  };
  for (const total of totals) deal(0, total);
  return new PointSet(points);
}

/**
 * The classes of node with these degrees, and their link ends. An end is its node's state, the state at the far end,
 * and the node's *other* neighbours, so it keeps its point when either state changes. Throughout the linked closure, a
 * state is also a node type and a slot.
 */
export class Ends {
  readonly stateCount: number;
  readonly classes: Basis;
  readonly space: Space;
  readonly others: Basis;
  readonly size: number;
  /** `classOf[far][end]` is the point of the end's node. */
  readonly classOf: Int32Array[];
  /** The class that a node had before it gained this end as a new link, or −1. */
  readonly classBefore: Int32Array;

  constructor(
    readonly schema: Schema,
    readonly degrees: readonly number[],
  ) {
    const stateCount = (this.stateCount = schema.states.length);
    const totals = degrees.flatMap((degree) => (degree > 0 ? degree - 1 : []));
    this.space = Space.uniform(schema, shells(stateCount, degrees), true);
    [this.classes] = this.space.bases;
    const { isCounted } = this.classes;
    this.others = new Basis(shells(stateCount, totals), isCounted);
    this.size = this.others.points.size;
    this.classOf = isCounted.map((_, far) =>
      locateAll(this.others.points, this.classes.points, this.classes.step(NONE, far)),
    );
    this.classBefore = locateAll(this.others.points, this.classes.points);
  }
}
