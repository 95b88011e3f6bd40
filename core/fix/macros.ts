/** The object-like macros of some listings, as far as finding orders, scopes and flags needs them. */
import type { Listing } from './listing.js';

const DEFINITION = /#[ \t]*define[ \t]+(\w+)[ \t]+([^\n]*)|(?<![\w-])-D ?(\w+)=(\w+)/dg;
const DEEPEST = 8;

export interface Definition {
  readonly listing: Listing;
  /** Where its body starts. */
  readonly start: number;
  readonly body: string;
}

export class Macros {
  private readonly definitions = new Map<string, Definition[]>();

  /** `given` come from outside the files, and so cannot be edited. */
  constructor(
    private readonly listings: readonly Listing[],
    private readonly given: ReadonlyMap<string, string>,
  ) {
    for (const listing of listings) {
      for (const match of listing.code.matchAll(DEFINITION)) {
        const group = match[1] === undefined ? 3 : 1;
        const definition = {
          listing,
          start: match.indices?.[group + 1][0] ?? 0,
          body: match[group + 1].trim(),
        };
        if (!this.definitions.get(match[group])?.push(definition))
          this.definitions.set(match[group], [definition]);
      }
    }
  }

  /** The definitions that an edit can change. */
  editable(name: string): readonly Definition[] {
    return this.given.has(name) ? [] : (this.definitions.get(name) ?? []);
  }

  /** A macro with several definitions stays as it is, since we do not know which holds. */
  expand(text: string, depth = 0): string {
    return text.replace(/\b[A-Za-z_]\w*/g, (name) => {
      const own = this.definitions.get(name);
      const body = this.given.get(name) ?? (own?.length === 1 ? own[0].body : undefined);
      return body === undefined || depth === DEEPEST ? name : this.expand(body, depth + 1);
    });
  }

  /** How often the name stands in code, directives aside. */
  usesOf(name: string): number {
    const use = new RegExp(`(?<!(?:define|ifn?def|undef|defined\\(?)[ \\t]*)\\b${name}\\b`, 'g');
    return this.listings.reduce((sum, { code }) => sum + (code.match(use)?.length ?? 0), 0);
  }
}
