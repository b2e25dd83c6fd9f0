import { createRequire } from 'node:module';
import type * as D3Force from 'd3-force';
import type Seedrandom from 'seedrandom';
import type { Network } from '../network/types.js';
import { linkKeys, linkPairs, turnover } from './links.js';

export type Positions = { x: number; y: number }[];

/** A pull towards the centre that keeps isolated nodes and small components near the rest. */
const GRAVITY = 0.08;
const ISOLATED_GRAVITY = 0.16;
const FULL_TICKS = 240;

/** Positions for each network in turn. Each starts from the last, and moves only as far as the rewiring asks. */
export function forceLayouts(networks: readonly Network[], seed: number | string): Positions[] {
  const require = createRequire(import.meta.url);
  const d3: typeof D3Force = require('d3-force');
  const random = (require('seedrandom') as typeof Seedrandom).alea(String(seed));
  const layouts: Positions[] = [];
  networks.forEach((network, index) => {
    const { nodeCount } = network;
    const continues = networks[index - 1]?.nodeCount === nodeCount;
    const heat = continues ? Math.sqrt(turnover(linkKeys(networks[index - 1]), linkKeys(network))) : 1;
    const scatter = (): number => 20 * Math.sqrt(nodeCount) * (random() - 0.5);
    const nodes: Positions = continues
      ? layouts[index - 1].map(({ x, y }) => ({ x, y }))
      : Array.from({ length: nodeCount }, () => ({ x: scatter(), y: scatter() }));
    layouts.push(nodes);
    if (heat === 0) return;

    const pairs = linkPairs(network);
    const links = pairs.map(([source, target]) => ({ source, target }));
    const linked = new Set(pairs.flat());
    const gravity = (_: unknown, node: number): number => (linked.has(node) ? GRAVITY : ISOLATED_GRAVITY);
    const ticks = Math.ceil(FULL_TICKS * Math.max(heat, 0.1));
    d3.forceSimulation(nodes)
      .stop()
      .randomSource(random)
      .alpha(heat)
      .alphaDecay(1 - 0.01 ** (1 / ticks))
      .force('links', d3.forceLink(links))
      .force('repulsion', d3.forceManyBody().strength(-40).theta(1.1))
      .force('x', d3.forceX().strength(gravity))
      .force('y', d3.forceY().strength(gravity))
      .tick(ticks);
  });
  return layouts;
}
