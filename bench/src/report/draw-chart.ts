import { whole } from './format.js';
import type { Bar } from './outcome.js';

export interface Panel {
  readonly title: string;
  readonly unit: string;
  readonly bars: readonly Bar[];
}

const MARGIN = 20;
const PANEL_WIDTH = 440;
const LABEL_WIDTH = 160;
const LONGEST_BAR = 205;
const HEAD_HEIGHT = 46;
const ROW_HEIGHT = 23;
const COLOURS = { gateway: '#0b63ce', other: '#aab2bd', text: '#1f2328', faint: '#59636e' };

function drawBar({ label, value, isGateway }: Bar, row: number, largest: number): string {
  const length = Math.max(1, Math.round((value / largest) * LONGEST_BAR));
  return [
    `<g transform="translate(${LABEL_WIDTH} ${HEAD_HEIGHT + row * ROW_HEIGHT})" font-weight="${isGateway ? 700 : 400}">`,
    `<text x="-8" y="12" text-anchor="end">${label}</text>`,
    `<rect width="${length}" height="16" fill="${isGateway ? COLOURS.gateway : COLOURS.other}"/>`,
    `<text x="${length + 6}" y="12">${whole(value)}</text>`,
    '</g>',
  ].join('');
}

function drawPanel({ title, unit, bars }: Panel, x: number, y: number): string {
  const largest = Math.max(...bars.map((bar) => bar.value));
  return [
    `<g transform="translate(${x} ${y})">`,
    `<text y="14" font-size="14" font-weight="700">${title}</text>`,
    `<text y="32" fill="${COLOURS.faint}">${unit}</text>`,
    ...bars.map((bar, row) => drawBar(bar, row, largest)),
    '</g>',
  ].join('\n');
}

/** Bar charts, two abreast, on white so that they can be read in a dark theme too. */
export function drawChart(panels: readonly Panel[]): string {
  const drawn: string[] = [];
  let height = MARGIN;
  for (let first = 0; first < panels.length; first += 2) {
    const pair = panels.slice(first, first + 2);
    drawn.push(...pair.map((panel, at) => drawPanel(panel, MARGIN + at * PANEL_WIDTH, height)));
    height += HEAD_HEIGHT + ROW_HEIGHT * Math.max(...pair.map(({ bars }) => bars.length)) + MARGIN;
  }
  const width = MARGIN + 2 * PANEL_WIDTH;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${COLOURS.text}">`,
    '<title>wapi-graphql beside other ways to call WAPI</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...drawn,
    '</svg>\n',
  ].join('\n');
}
