import { Simulation } from '../../src/simulation/simulation.js';

export const fromLinks = (nodeCount, links) => ({
  nodeCount,
  linkCount: links.length,
  ends: Int32Array.from(links.flat()),
});

export const linksOf = ({ linkCount, ends }) =>
  Array.from({ length: linkCount }, (_, link) => [ends[2 * link], ends[2 * link + 1]]);

/** A network from the simulator's own generators. */
export const randomNetwork = (setup) => new Simulation('static-sis', setup).snapshot().network;

/** A square grid, or a hexagonal one drawn as a brick wall. */
export function grid(side, { hexagonal = false, torus = false } = {}) {
  const links = [];
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const node = row * side + column;
      if (torus || column + 1 < side) links.push([node, row * side + ((column + 1) % side)]);
      if ((torus || row + 1 < side) && !(hexagonal && (row + column) % 2))
        links.push([node, (node + side) % side ** 2]);
    }
  }
  return fromLinks(side ** 2, links);
}

/** Each node is linked to those that lie these steps further round. */
export const ring = (nodes, steps) =>
  fromLinks(
    nodes,
    Array.from({ length: nodes }, (_, node) => steps.map((step) => [node, (node + step) % nodes])).flat(),
  );

/** Two random networks, of which `swaps` links each trade an end with the other. */
export function twoBlocks(setup, swaps) {
  const [one, other] = [1, 2].map((seed) => linksOf(randomNetwork({ ...setup, seed })));
  const moved = other.map((link) => link.map((node) => node + setup.nodes));
  for (let link = 0; link < swaps; link++) [one[link][1], moved[link][1]] = [moved[link][1], one[link][1]];
  return fromLinks(2 * setup.nodes, [...one, ...moved]);
}
