import { InputError, type Site, UnsupportedError } from '../source.js';
import type { SourceText } from './source-text.js';

export type TokenKind = 'name' | 'number' | 'character' | 'string' | 'punctuator' | 'stray' | 'end';

export class Token {
  /** The outermost macro name whose expansion brought this token out of a macro's body. */
  use: Token | undefined = undefined;
  /** A macro's name met within its own expansion is never expanded again. */
  isFrozen = false;
  /** For a string that `#` made: the tokens in it, by offset in `text`. */
  parts: readonly { readonly at: number; readonly token: Token }[] | undefined = undefined;
  /** For `struct` and `union`: the `#pragma pack` in force, or 0. */
  packing = 0;
  private knownSite: Site | undefined = undefined;

  constructor(
    readonly kind: TokenKind,
    readonly text: string,
    readonly source: SourceText,
    readonly offset: number,
    readonly followsSpace: boolean,
    readonly startsLine: boolean,
  ) {}

  get site(): Site {
    return (this.knownSite ??= this.use ? this.use.site : this.source.siteAt(this.offset));
  }

  copy(use: Token | undefined, followsSpace: boolean = this.followsSpace): Token {
    const copy = new Token(this.kind, this.text, this.source, this.offset, followsSpace, false);
    copy.use = use;
    copy.isFrozen = this.isFrozen;
    copy.parts = this.parts;
    return copy;
  }

  /** Another token in this one's place. */
  replacedBy(kind: TokenKind, text: string): Token {
    const token = new Token(kind, text, this.source, this.offset, this.followsSpace, false);
    token.use = this.use;
    return token;
  }
}

export function fail(at: Token, message: string): never {
  throw new InputError(message.replace(/(\S{120})\S{20,}(\S{10})/g, '$1...$2'), at.site);
}

/** A construct that we cannot compile. Within a function it stops the program only if that is called. */
export class Refusal extends UnsupportedError {
  constructor(
    readonly what: string,
    readonly at: Token,
  ) {
    super(`${what} is not supported`, at.site);
  }
}

export function refuse(at: Token, what: string): never {
  throw new Refusal(what, at);
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, i) => (i > 0 && token.followsSpace ? ' ' : '') + token.text).join('');
}
