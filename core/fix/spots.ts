import { hasScopes } from '../model/scopes.js';
import type { ModelName } from '../model/vocabulary.js';
import { flagSpots } from './flag-spots.js';
import { Panel, type Knob } from './knob.js';
import { Macros } from './macros.js';
import { orderSpots } from './order-spots.js';
import type { Workbench } from './trials.js';

/** All that can be changed in the files. */
export function panelOf(bench: Workbench, model: ModelName, withFlags: boolean): Panel {
  const listings = bench.files().flatMap((file) => bench.listingsOf(file));
  const macros = new Macros(listings, bench.defines);
  const flags = withFlags ? listings.flatMap((listing) => flagSpots(listing, macros)) : [];
  // A barrier may gain a flag and a scope at one offset, and the flag must come first.
  const spots = [...flags, ...orderSpots(listings, macros), ...((withFlags && bench.allocations) || [])];
  const fixedIfIgnored = (knob: Knob): Knob =>
    knob.aspect === 'scope' && !hasScopes(model) ? { ...knob, levels: [] } : knob;
  return new Panel(spots.map((spot) => ({ ...spot, knobs: spot.knobs.map(fixedIfIgnored) })));
}
