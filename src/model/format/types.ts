/** The name of a parameter. */
export const IDENTIFIER = /^[A-Za-z_\u00C0-\u02AF\u0370-\u03FF][\w\u00C0-\u02AF\u0370-\u03FF]*$/;

/** A number, or an expression in the parameters, `k`, `n(X)`, `share(X)`, `links(X, Y)` and `t`. */
export type Rate = number | string;

export type Parameters = Readonly<Record<string, number>>;

/** `$X`, `$Y`, … stand for states. Different letters are different states, and the rule holds for every choice. */
export type StatePattern = `$${string}`;

export function isPattern(name: unknown, states: readonly string[]): boolean {
  return typeof name === 'string' && /^\$[A-Za-z]\w*$/.test(name) && !states.includes(name);
}

interface AnyRule<State extends string> {
  /** Results count how often the rules of this name have fired. */
  name?: string;
  /** The state of the node that acts, and at which the rate is evaluated. */
  node: State;
  rate: Rate;
}

/** The node changes state: by itself, or at `rate` per neighbour in the state `neighbour`. */
export interface ChangeRule<State extends string = string> extends AnyRule<State> {
  kind: 'change';
  neighbour?: State;
  becomes: State;
}

/** The node turns a neighbour into `becomes`. The rate is per such neighbour. */
export interface ConvertRule<State extends string = string> extends AnyRule<State> {
  kind: 'convert';
  neighbour: State;
  becomes: State;
}

/** The node drops a neighbour and links to a random node whose state is in `to`. The rate is per such neighbour. */
export interface RewireRule<State extends string = string> extends AnyRule<State> {
  kind: 'rewire';
  neighbour: State;
  to: readonly State[];
}

/** The link disappears. The rate is per link. */
export interface CutRule<State extends string = string> extends AnyRule<State> {
  kind: 'cut';
  neighbour: State;
}

/** The node links to a random node whose state is in `to`. The rate is per node. */
export interface LinkRule<State extends string = string> extends AnyRule<State> {
  kind: 'link';
  to: readonly State[];
}

export type Rule<State extends string = string> =
  ChangeRule<State> | ConvertRule<State> | RewireRule<State> | CutRule<State> | LinkRule<State>;

type Shares<State extends string> = { readonly [Name in State]?: number };

/** What a model may say of itself, besides its rules. */
export interface ModelNotes<State extends string = string> {
  description?: string;
  /** The default `shares`, bare or as `{ shares }`. */
  start?: Shares<State> | { shares: Shares<State> };
  /** TeX for its parameters. */
  symbols?: Readonly<Record<string, string>>;
  /** Where it was published. */
  source?: string;
}

/** A model is plain data: the same in a JSON file and in `defineModel`. */
export interface Model<State extends string = string> extends ModelNotes {
  name: string;
  states: readonly State[];
  parameters: Readonly<Record<string, number>>;
  rules: readonly Rule<State>[];
}

/** A model, the name of a built-in one, or the path of a model file. */
export type ModelSource = Model | string;
