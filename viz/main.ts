/** Starts the page. */
import { createActor } from 'xstate';
import { WorkerEngine } from './engine/client.js';
import { addressPanel } from './panels/address.js';
import { captionPanel } from './panels/caption.js';
import { drivePanel } from './panels/drive.js';
import { startKeys } from './panels/keys.js';
import { legendPanel } from './panels/legend.js';
import { memoryPanel } from './panels/memory.js';
import { element, type Page } from './panels/panel.js';
import { picturePanel } from './panels/picture.js';
import { resultsPanel } from './panels/results.js';
import { sourcePanel } from './panels/source.js';
import { startTheme } from './panels/theme.js';
import { toolbarPanel } from './panels/toolbar.js';
import { transportPanel } from './panels/transport.js';
import type { Project } from './project.js';
import { pageMachine } from './state/machine.js';

const embedded = (JSON.parse(element('project').textContent) as Project | null) ?? undefined;
const engine = new WorkerEngine(element('engine').textContent);
// The workers start first, and load while the panels are made.
const actor = createActor(pageMachine, {
  input: { engine, embedded, fragment: location.hash.slice(1) },
}).start();

const source = sourcePanel(actor.send);
const page: Page = { send: actor.send, showSource: source.showSource };
const panels = [
  // The caption takes its height before the picture is fitted below it.
  captionPanel(),
  picturePanel(page, startTheme()),
  toolbarPanel(page, embedded),
  source.panel,
  resultsPanel(page),
  transportPanel(page),
  legendPanel(page),
  drivePanel(page),
  memoryPanel(),
  addressPanel(page),
];
startKeys(page);

const render = (): void => panels.forEach((panel) => panel(actor.getSnapshot()));
actor.subscribe(render);
render();
