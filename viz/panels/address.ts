/** Keeps the state in the address, and follows an address that is pasted in. */
import { linkOf } from '../state/context.js';
import { printLink } from '../state/link.js';
import type { PageState } from '../state/machine.js';
import { element, type Page, type Panel } from './panel.js';

/** Browsers limit how often a page may change its address. */
const WRITE_DELAY_MS = 200;
const CONFIRMATION_MS = 2000;

export function addressPanel({ send }: Page): Panel {
  let latest: PageState;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = (): void => {
    clearTimeout(timer);
    timer = undefined;
    const fragment = printLink(linkOf(latest.context));
    if (fragment !== location.hash.slice(1))
      history.replaceState(null, '', location.href.replace(/#.*|$/, fragment && `#${fragment}`));
  };
  window.onhashchange = ({ newURL }) => send({ type: 'follow', fragment: new URL(newURL).hash.slice(1) });

  const button = element('copy-link');
  button.onclick = async () => {
    write();
    try {
      await navigator.clipboard.writeText(location.href);
      button.textContent = 'Copied';
    } catch {
      button.textContent = 'Copy it from the address bar';
    }
    setTimeout(() => (button.textContent = 'Copy link'), CONFIRMATION_MS);
  };
  return (state) => {
    latest = state;
    timer ??= setTimeout(write, WRITE_DELAY_MS);
  };
}
