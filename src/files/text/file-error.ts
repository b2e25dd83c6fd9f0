import { InputError } from '../../errors.js';

/** An error in the form "file, line 3: cause". */
export function fileError(path: string, cause: string, line?: number): InputError {
  return new InputError(`${path}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
}

/** The line, counted from 1, that holds the character at `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) line++;
  }
  return line;
}

/** The text of a file, and the errors that point into it. */
export class Source {
  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  readonly error = (line: number | undefined, cause: string): InputError => fileError(this.path, cause, line);

  readonly errorAt = (offset: number | undefined, cause: string): InputError =>
    this.error(offset === undefined ? undefined : lineAt(this.text, offset), cause);

  /** At the last line that holds any text: where a file that is cut off stops. */
  readonly errorAtEnd = (cause: string): InputError => this.errorAt(this.text.trimEnd().length, cause);
}
