import type { Token } from '../preprocess/token.js';

/** Thrown when the text needs the whole front end. It is no Error, since nobody reads its stack. */
export const TOO_RICH = Symbol('too rich');
const MOST_DEPTH = 32;

export function giveUp(): never {
  throw TOO_RICH;
}

/** Reads tokens, and gives up at one that is not expected. */
export class Cursor {
  token: Token;
  private index = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {
    this.token = tokens[0];
  }

  get following(): string | undefined {
    return this.tokens[this.index + 1]?.text;
  }

  next(): Token {
    const { token } = this;
    this.token = this.tokens[++this.index] ?? giveUp();
    return token;
  }

  takes(text: string): boolean {
    if (this.token.text !== text) return false;
    this.token = this.tokens[++this.index];
    return true;
  }

  expect(text: string): Token {
    return this.token.text === text ? this.next() : giveUp();
  }

  /** Keeps the nesting far below the front end's limits. */
  descend(): void {
    if (++this.depth > MOST_DEPTH) giveUp();
  }

  ascend(): void {
    this.depth--;
  }
}
