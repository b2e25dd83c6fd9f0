/** How far a long calculation has come. For a steady state or a threshold this is rough. */
export interface Progress {
  /** Per cent, of a `total` of 100. */
  done: number;
  total: number;
  secondsLeft?: number;
  /** By the equations: the model's time that has been reached, the unknowns, and the share of `maxWork` that is spent. */
  t?: number;
  unknowns?: number;
  workShare?: number;
}

/** What the surroundings, such as a terminal or a cell, lend to a calculation that has no `onProgress`. */
export interface ProgressView {
  update(progress: Progress): void;
  close(): void;
}

const QUIET_SECONDS = 2;
const SECONDS_BETWEEN = 0.2;

// On the global object, because a kernel and its notebook may each load their own copy of the package.
const VIEW = Symbol.for('triple-jump.progress-view');
const CHECKPOINT = Symbol.for('triple-jump.checkpoint');
const shared = globalThis as { [VIEW]?: () => ProgressView; [CHECKPOINT]?: () => void };

export function lendProgressView(open: (() => ProgressView) | undefined): void {
  shared[VIEW] = open;
}

/** Calculations call `check` as they go, and it stops one by throwing. */
export function setCheckpoint(check: () => void): void {
  shared[CHECKPOINT] = check;
}

/** Follows one request through its stages, and reports once it has taken a while. The clock never steers a result. */
export class ProgressMeter {
  /** What the solver has to add to a report. */
  details: (() => Partial<Progress>) | undefined;
  private readonly began = performance.now() / 1000;
  private due = QUIET_SECONDS;
  private stage = { start: 0, length: 1 };
  private fraction = 0;
  private view: ProgressView | undefined;

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  /** Says how much of the present stage is done. Without a fraction, it only keeps the display alive. */
  update(ofStage = 0): void {
    shared[CHECKPOINT]?.();
    this.fraction = Math.max(this.fraction, this.stage.start + this.stage.length * Math.min(1, ofStage || 0));
    const seconds = performance.now() / 1000 - this.began;
    if (seconds < this.due) return;
    this.due = seconds + SECONDS_BETWEEN;
    const fraction = Math.min(0.99, Math.max(0.01, this.fraction));
    this.view ??= this.onProgress ? { update: this.onProgress, close() {} } : shared[VIEW]?.();
    this.view?.update({
      done: Math.floor(100 * fraction),
      total: 100,
      secondsLeft: (seconds * (1 - fraction)) / fraction,
      ...this.details?.(),
    });
  }

  /** Does a part of the present stage, between these fractions of it. */
  during<Result>(from: number, to: number, work: () => Result): Result {
    const outer = this.stage;
    this.stage = { start: outer.start + from * outer.length, length: (to - from) * outer.length };
    try {
      return work();
    } finally {
      this.stage = outer;
    }
  }

  /** Does the whole request, and takes the display away. */
  whole<Result>(work: () => Result): Result {
    shared[CHECKPOINT]?.();
    try {
      return work();
    } finally {
      this.view?.close();
    }
  }
}
