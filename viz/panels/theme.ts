import { PALETTES, type Theme } from '../draw/palette.js';
import { pictureStyle } from '../draw/style.js';
import { element } from './panel.js';

/** Follows the system's theme until the user picks one. Gives a way to ask for the theme in use. */
export function startTheme(): () => Theme {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let picked: Theme | undefined;
  const theme = (): Theme => picked ?? (system.matches ? 'dark' : 'light');
  const apply = (): void => {
    const { style } = document.documentElement;
    style.colorScheme = theme();
    for (const [name, colour] of Object.entries(PALETTES[theme()])) style.setProperty(`--${name}`, colour);
    element('theme').ariaPressed = String(theme() === 'dark');
  };
  document.head.appendChild(document.createElement('style')).textContent = pictureStyle(
    (name) => `var(--${name})`,
  );
  system.onchange = apply;
  element('theme').onclick = () => {
    picked = theme() === 'dark' ? 'light' : 'dark';
    apply();
  };
  apply();
  return theme;
}
