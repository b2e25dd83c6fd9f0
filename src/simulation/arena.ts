import { kernelModule } from '#libraries';
import { InputError, TripleJumpError } from '../errors.js';

/** The functions of kernel/index.ts. Truth values come back as 0 or 1. */
export interface Kernel {
  seed(a: number, b: number, c: number, d: number): void;
  addPair(a: number, b: number): number;
  hasPair(a: number, b: number): number;
  removePair(a: number, b: number): void;
  executeUpTo(due: number): void;
  buildLists(): void;
  writeEnds(): void;
  schedule(): void;
  fireUpTo(until: number, round: number): number;
  buildThinning(): void;
  restartDraws(): void;
  looseCost(t: number): number;
  drawUpTo(until: number, round: number): number;
}

/** The functions of kernel/host.ts. */
export interface Host {
  notify(when: number, reaction: number, node: number, neighbour: number, partner: number): boolean;
  boundGroup(t: number, group: number, node: number, at: number): number;
  boundNode(t: number, state: number, degree: number): number;
  exactRate(t: number, reaction: number, node: number): number;
}

type Values = Uint8Array | Int32Array | Float64Array;
interface ValuesType<Made extends Values> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Made;
  BYTES_PER_ELEMENT: number;
}

const PAGE = 65_536;
const CACHE_LINE = 64;
/** Making an arena takes longer than simulating a small network, so a few of up to this size are kept for later runs. */
const REUSED_BYTES = 2 ** 24;
const MOST_SPARES = 3;
let compiled: WebAssembly.Module | undefined;
const spares: Arena[] = [];

/** An instance of the kernel with a memory of its own. Pages that are never touched cost nothing. */
export class Arena {
  readonly kernel: Kernel;
  notify: Host['notify'] | undefined;
  rates: Omit<Host, 'notify'> | undefined;
  private readonly variables: Record<string, WebAssembly.Global>;
  private readonly buffer: ArrayBuffer;
  /** The next free byte. The first page holds the kernel's constants. */
  top = PAGE;
  private everUsed = PAGE;

  static of(bytes: number): Arena {
    const at = spares.findIndex(({ size }) => size >= bytes);
    const arena = at < 0 ? new Arena(bytes) : spares.splice(at, 1)[0];
    arena.top = PAGE;
    return arena;
  }

  /** The arena and its arrays must not be used again. */
  static release(arena: Arena): void {
    arena.notify = arena.rates = undefined;
    if (arena.buffer.byteLength > REUSED_BYTES || spares.includes(arena)) return;
    if (spares.unshift(arena) > MOST_SPARES) spares.pop();
  }

  private constructor(bytes: number) {
    compiled ??= kernelModule('simulation');
    const memory = reserve(Math.ceil(bytes / PAGE) + 1);
    const host = {
      notify: (when, reaction, node, neighbour, partner) => this.notify!(when, reaction, node, neighbour, partner),
      boundGroup: (t, group, node, at) => this.rates!.boundGroup(t, group, node, at),
      boundNode: (t, state, degree) => this.rates!.boundNode(t, state, degree),
      exactRate: (t, reaction, node) => this.rates!.exactRate(t, reaction, node),
    } satisfies Host;
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory }, host });
    this.buffer = memory.buffer;
    this.kernel = exports as unknown as Kernel;
    this.variables = exports as Record<string, WebAssembly.Global>;
  }

  /** The bytes that it has for arrays. */
  get size(): number {
    return this.buffer.byteLength - PAGE;
  }

  get(name: string): number {
    return this.variables[name].value;
  }

  set(values: Record<string, number | boolean>): void {
    for (const name in values) this.variables[name].value = Number(values[name]);
  }

  /** Makes the kernel's array of that name, filled with zeros. */
  allocate<Made extends Values>(name: string, Type: ValuesType<Made>, length: number): Made {
    const start = this.top;
    const values = new Type(this.buffer, start, length);
    // The kernel may read a few values past the end of an array.
    this.top += CACHE_LINE * (1 + Math.ceil(values.byteLength / CACHE_LINE));
    new Uint8Array(this.buffer).fill(0, start, Math.min(this.top, this.everUsed));
    this.everUsed = Math.max(this.everUsed, this.top);
    this.set({ [name]: start });
    return values;
  }

  allocateAll<Made extends Values, Name extends string>(
    Type: ValuesType<Made>,
    lengths: Record<Name, number>,
  ): Record<Name, Made> {
    const made = Object.entries<number>(lengths).map(([name, length]) => [name, this.allocate(name, Type, length)]);
    return Object.fromEntries(made);
  }

  /** Copies small tables into the kernel's arrays of the same names. */
  load(tables: Record<string, Values>): void {
    for (const [name, table] of Object.entries(tables)) {
      this.allocate(name, table.constructor as ValuesType<Values>, table.length).set(table);
    }
  }
}

function reserve(pages: number): WebAssembly.Memory {
  if (pages > 2 ** 32 / PAGE)
    throw new InputError(
      `With these rules the network needs ${Math.ceil(pages / 16)} MB, but a simulation has at most 4096 MB. Use fewer nodes.`,
    );
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new TripleJumpError(
      `Could not reserve ${Math.ceil(pages / 16)} MB for the network. Where virtual memory is limited (ulimit -v), ` +
        'set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}
