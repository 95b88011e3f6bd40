import { FONTS, type Measure } from '../layout/picture.js';

export function textMeasure(): Measure {
  const canvas = document.createElement('canvas').getContext('2d')!;
  let current: keyof typeof FONTS | undefined;
  return (text, font) => {
    if (font !== current) canvas.font = FONTS[(current = font)];
    return canvas.measureText(text).width;
  };
}
