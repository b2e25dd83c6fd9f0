import type { Reply } from '../messages.js';
import type { Plan } from '../plan.js';

/** The build fills this in with the code of worker/. A page at file:// may start a worker only from a blob. */
declare const WORKER_SOURCE: string;
let address: string | undefined;

/** A worker that answers the latest question, and skips those that came in between. */
export class Lane<Question, Answer> {
  /** The latest outcome is one of these two. It is outdated while the lane is busy. */
  answer: Answer | undefined;
  error: string | undefined;
  /** How far a slow answer has come. */
  percent: number | undefined;
  private worker: Worker | undefined;
  private askedAt: number | undefined;
  private waiting: Question | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly plan: Plan,
    /** The milliseconds for which an outdated question may keep its worker. A new worker is slow at first. */
    private readonly patience: number,
    private readonly onChange: () => void,
  ) {}

  get isBusy(): boolean {
    return this.askedAt !== undefined;
  }

  ask(question: Question): void {
    if (this.askedAt === undefined) return this.send(question);
    this.waiting = question;
    this.timer ??= setTimeout(
      () => {
        const latest = this.waiting!;
        this.close();
        this.send(latest);
      },
      this.askedAt + this.patience - performance.now(),
    );
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.forget();
  }

  private forget(): void {
    clearTimeout(this.timer);
    this.askedAt = this.waiting = this.timer = this.percent = undefined;
  }

  private send(question: Question): void {
    this.worker ??= this.start();
    this.askedAt = performance.now();
    this.worker.postMessage(question);
  }

  private start(): Worker {
    address ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const worker = new Worker(address);
    worker.onmessage = ({ data }: MessageEvent<Reply<Answer>>): void => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = ({ message }): void => {
      this.close();
      this.receive({ error: message ?? 'This page may not start a Web Worker.' });
    };
    worker.postMessage(this.plan);
    return worker;
  }

  private receive(reply: Reply<Answer>): void {
    if ('percent' in reply) {
      this.percent = reply.percent;
      return this.onChange();
    }
    const next = this.waiting;
    this.forget();
    if (next) this.send(next);
    [this.answer, this.error] = [reply.answer, reply.error];
    this.onChange();
  }
}
