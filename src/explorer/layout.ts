import type * as D3Force from 'd3-force';
import { extent } from '../figures/inputs.js';
import { linkKeys, linkPairs, turnover } from '../figures/links.js';
import type { Network } from '../network/types.js';
import type { Frame } from './messages.js';

type Node = { x: number; y: number };

/** A pull towards the centre, which is stronger for the isolated nodes that would otherwise set the scale. */
const GRAVITY = { linked: 0.045, isolated: 0.13 };
/** d3's alpha while links change, and when the network falls apart. Below `cold` the nodes rest. */
const HEAT = { rewiring: 0.22, splitting: 0.6, cold: 0.01 };
/** The share of new links from which a network is laid out afresh. */
const NEW_NETWORK = 0.9;
/** The share of the nodes from which a component gets a centre of its own. */
const LARGE_COMPONENT = 0.06;
const SETTLING_TICKS = 120;

function largeComponents({ nodeCount, ends }: Network): number[][] {
  const parents = Array.from({ length: nodeCount }, (_, node) => node);
  const root = (node: number): number => (parents[node] === node ? node : (parents[node] = root(parents[node])));
  for (let end = 0; end < ends.length; end += 2) parents[root(ends[end])] = root(ends[end + 1]);
  const members = parents.map((): number[] => []);
  for (const node of parents.keys()) members[root(node)].push(node);
  return members.filter(({ length }) => length > Math.max(2, LARGE_COMPONENT * nodeCount));
}

function centreOf(nodes: Node[], members: number[]): Node {
  const mean = (side: keyof Node): number => members.reduce((sum, node) => sum + nodes[node][side], 0) / members.length;
  return { x: mean('x'), y: mean('y') };
}

/** Where gravity pulls each node. Large components would lie through each other, so each is led further the way it leans. */
function anchors(nodes: Node[], components: number[][]): Node[] {
  const result = nodes.map(() => ({ x: 0, y: 0 }));
  const all = components.flat();
  const middle = centreOf(nodes, all);
  for (const members of components) {
    const own = centreOf(nodes, members);
    const angle = Math.atan2(own.y - middle.y, own.x - middle.x);
    const distance = 14 * Math.sqrt(nodes.length) * (1 - members.length / all.length);
    for (const node of members) result[node] = { x: distance * Math.cos(angle), y: distance * Math.sin(angle) };
  }
  return result;
}

/** A force layout that follows a network as its links change. It never sees the states, so a split in it is real. */
export class MovingLayout {
  private readonly forces: D3Force.Simulation<Node, undefined>;
  private links: number[] = [];
  private parts = 1;
  private readonly view = { x: 0, y: 0, radius: 1 };

  /** The library is passed in, because Node loads it on first use. */
  constructor(private readonly d3: typeof D3Force) {
    const repulsion = d3.forceManyBody().strength(-40).theta(1.1);
    this.forces = d3.forceSimulation<Node>().stop().alphaDecay(0.02).velocityDecay(0.5).force('repulsion', repulsion);
  }

  /** One step towards a layout of this network, or with `isCalm` all of them at once. */
  follow(network: Network, isCalm: boolean): Pick<Frame, 'positions' | 'isMoving'> {
    const { forces } = this;
    const isFirst = forces.nodes().length !== network.nodeCount;
    if (isFirst) {
      forces.force('links', null).force('x', null).force('y', null);
      forces.nodes(Array.from({ length: network.nodeCount }, () => ({}) as Node));
    }
    const links = linkKeys(network);
    const rewired = turnover(this.links, links);
    this.links = links;
    if (isFirst || rewired > 0) {
      const hasSplit = this.relink(network);
      const change = isFirst || rewired > NEW_NETWORK ? 1 : Math.max(rewired, hasSplit ? HEAT.splitting : 0);
      if (!isFirst && !isCalm) forces.alpha(Math.max(forces.alpha(), HEAT.rewiring, change));
      else forces.alpha(Math.sqrt(change)).tick(Math.ceil(SETTLING_TICKS * change));
    }
    if (isFirst || isCalm) forces.alpha(0);
    const isMoving = forces.alpha() > HEAT.cold;
    if (isMoving) forces.tick();
    return { positions: this.fitted(isMoving ? 0.15 : 1), isMoving };
  }

  /** Returns whether the network has more large components than before. */
  private relink(network: Network): boolean {
    const { d3, forces, parts } = this;
    const pairs = linkPairs(network).map(([source, target]) => ({ source, target }));
    const linked = new Set(network.ends);
    const gravity = (_: Node, node: number): number => (linked.has(node) ? GRAVITY.linked : GRAVITY.isolated);
    const components = largeComponents(network);
    const centres = anchors(forces.nodes(), components);
    forces
      .force('links', d3.forceLink(pairs))
      .force('x', d3.forceX<Node>((_, node) => centres[node].x).strength(gravity))
      .force('y', d3.forceY<Node>((_, node) => centres[node].y).strength(gravity));
    this.parts = Math.max(1, components.length);
    return this.parts > parts;
  }

  /** The view moves by `eagerness` of the way to one that just holds the nodes. */
  private fitted(eagerness: number): Float32Array {
    const nodes = this.forces.nodes();
    const { view } = this;
    const reaches = (['x', 'y'] as const).map((side) => {
      const [least, greatest] = extent(nodes.map((node) => node[side]));
      view[side] += eagerness * ((least + greatest) / 2 - view[side]);
      return Math.max(greatest - view[side], view[side] - least, 1);
    });
    const radius = Math.max(...reaches);
    view.radius = Math.max(radius, view.radius + eagerness * (radius - view.radius));
    return Float32Array.from(nodes.flatMap(({ x, y }) => [(x - view.x) / view.radius, (y - view.y) / view.radius]));
  }
}
