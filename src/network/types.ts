/** What was left out to make a file's network simple and undirected. */
export interface Dropped {
  selfLoops: number;
  repeatedLinks: number;
  /** Links that had a direction. */
  directions: number;
  /** Links that had a weight or other extra columns. */
  weights: number;
}

/** A simple undirected network on the nodes 0 to `nodeCount` − 1. */
export interface Network {
  nodeCount: number;
  linkCount: number;
  /** Link i joins `ends[2i]` and `ends[2i + 1]`. */
  ends: Int32Array;
  /** One distinct label for each node. Without them, a node's label is its number. */
  labels?: readonly string[];
  /** For each attribute, its value at each node as text. */
  attributes?: Readonly<Record<string, readonly (string | undefined)[]>>;
  dropped?: Dropped;
  /** What the reader took for granted about the file, such as a title that it skipped. */
  notes?: readonly string[];
}

/** The part of a graphology graph that is read. */
export interface GraphologyGraph {
  forEachNode(visit: (node: string, attributes: Record<string, unknown>) => void): void;
  forEachEdge(
    visit: (
      edge: string,
      attributes: Record<string, unknown>,
      source: string,
      target: string,
      sourceAttributes: unknown,
      targetAttributes: unknown,
      undirected: boolean,
    ) => void,
  ): void;
}

/** A network, a graphology graph, or the path of a network file. */
export type NetworkSource = Network | GraphologyGraph | string;

/** Who starts in which state. Nodes that are not named take the state `otherwise`. */
export type InitialStates =
  | { nodes: Readonly<Record<string, readonly string[]>>; otherwise?: string }
  | { attribute: string; values?: Readonly<Record<string, string>>; otherwise?: string }
  | { table: readonly (readonly [node: string, state: string])[]; otherwise?: string }
  | StateFile;

/** A table of node and state in a file, with the options that settle what the file leaves open. */
export interface StateFile {
  file: string;
  otherwise?: string;
  /** The state that each value in the table stands for. */
  values?: Readonly<Record<string, string>>;
  /** The node column and the state column, by name or by number from 1. */
  columns?: readonly [node: string | number, state: string | number];
  /** What the node column holds: 'label', 'id' or the name of a node attribute. */
  matchBy?: string;
  delimiter?: string;
  encoding?: string;
}

/** A network with a state on each node, at one moment. */
export interface Snapshot {
  t: number;
  /** That of the simulation which gave it. */
  seed?: number | string;
  network: Network;
  stateNames: readonly string[];
  /** Indices into `stateNames`. */
  states: Uint8Array;
}

/** The share of all nodes that have each state and each number of neighbours in each state. */
export interface Neighbourhoods {
  stateNames: readonly string[];
  classes: { state: string; neighbours: number[]; share: number }[];
}
