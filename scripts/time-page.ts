/** Times a page from the start of its loading to the frame that shows its first trace. */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const RUNS = 9;
const FIRST_TRACE = `new Promise((done) => new MutationObserver(() => {
  if (document.querySelector('#picture .node')) requestAnimationFrame(() => done(performance.now()));
}).observe(document, { childList: true, subtree: true }))`;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
const session = await browser.newBrowserCDPSession();

/** In milliseconds, over all the browser's processes. It depends little on what else the machine is doing. */
async function processorTime(): Promise<number> {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  return 1000 * processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

const times = { elapsed: [] as number[], processor: [] as number[] };
for (let run = 0; run < RUNS; run++) {
  const page = await browser.newPage({ viewport: { width: 1024, height: 768 } });
  await page.addInitScript(`globalThis.firstTrace = ${FIRST_TRACE}`);
  // Lets the new tab finish starting.
  await page.waitForTimeout(1000);
  const before = await processorTime();
  await page.goto(pathToFileURL(resolve(process.argv[2])).href);
  times.elapsed.push(await page.evaluate<number>('firstTrace'));
  times.processor.push((await processorTime()) - before);
  await page.close();
}
await browser.close();
for (const [name, values] of Object.entries(times)) {
  const sorted = values.map(Math.round).sort((a, b) => a - b);
  console.log(`${name}: median ${sorted[RUNS >> 1]} ms, from ${sorted[0]} to ${sorted[RUNS - 1]}`);
}
