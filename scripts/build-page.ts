/** Builds the visualiser as one HTML file, into which `fenceline view` puts its input. */
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { PROJECT_SLOT } from '../viz/project.js';

interface Bundle {
  readonly code: string;
  readonly inputs: readonly string[];
}

async function bundle(entry: string): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: 'es2022',
    legalComments: 'none',
    logLevel: 'warning',
    metafile: true,
    write: false,
  });
  const code = outputFiles[0].text;
  if (/<\/script|<!--/i.test(code))
    throw new Error(`${entry} has text that would end its element in the page`);
  return { code, inputs: Object.keys(metafile.inputs) };
}

/** The page is passed on by itself, so it carries the notices of the libraries in it. */
function licencesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const text = file === undefined ? '' : readFileSync(join(folder, file), 'utf8');
    return `${folder.replace(/^.*node_modules\//, '')}\n\n${text.trim()}`;
  });
  return `<!--\n${notices.join('\n\n\n').replaceAll('--', '- -')}\n-->`;
}

/** Nothing may be fetched. The engine compiles programs with `new Function`, in a worker made from a blob. */
function policyFor(script: string): string {
  const hash = createHash('sha256').update(script).digest('base64');
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

export async function buildPage(path: string): Promise<void> {
  const [main, worker, style] = await Promise.all(
    ['viz/main.ts', 'viz/engine/worker.ts', 'viz/page.css'].map(bundle),
  );
  const parts: Record<string, string> = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policyFor(main.code)}" />`,
    style: `<style>${style.code}</style>`,
    project: PROJECT_SLOT,
    script: `<script id="engine" type="text/plain">${worker.code}</script>\n<script>${main.code}</script>`,
  };
  const page = readFileSync('viz/page.html', 'utf8').replace(
    /<!-- (\w+) -->/g,
    (_, name: string) => parts[name],
  );
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${page}${licencesOf([...main.inputs, ...worker.inputs])}\n`);
  renameSync(draft, path);
}
