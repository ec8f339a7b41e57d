/** Draws the README's chart. It brings its own background, light or dark, so it reads on any page. */
import { fastestPeer, geometricMean, type Race, type Results, racesOf, speed } from '../results.ts';
import { whole } from './format.ts';

type Bar = { label: string; value: number; kind: 'own' | 'peer' };

const LABELS: Record<string, string> = {
  csv: 'xmlfold, CSV',
  jsonl: 'xmlfold, JSON Lines',
  rows: 'xmlfold, rows',
  events: 'xmlfold, events',
};

const WIDTH = 720;
const MARGIN = 24;
const BARS_LEFT = 200;
const BARS_TOP = 80;
const LONGEST_BAR = 410;
const ROW_HEIGHT = 30;

const STYLE = `
    svg { --paper: #ffffff; --edge: #d1d9e0; --ink: #1f2328; --faint: #59636e; --own: #0b7a75; --peer: #aab3bd; }
    @media (prefers-color-scheme: dark) {
      svg { --paper: #0d1117; --edge: #3d444d; --ink: #f0f6fc; --faint: #9198a1; --own: #3ccfc4; --peer: #59636e; }
    }
    text { font: 14px system-ui, sans-serif; fill: var(--ink); }
    .paper { fill: var(--paper); stroke: var(--edge); }
    .title { font-size: 17px; font-weight: 600; }
    .note { font-size: 13px; fill: var(--faint); }
    .own text { font-weight: 600; }
    .own rect { fill: var(--own); }
    .peer rect { fill: var(--peer); }
  `;

export function chart(results: Results): string {
  const races = racesOf(results, 'main');
  const mean = (contender: (race: Race) => string): number =>
    geometricMean(races.map((race) => speed(race, contender(race))));
  const bars: Bar[] = [
    ...Object.entries(LABELS).map(([job, label]): Bar => ({ label, value: mean(() => job), kind: 'own' })),
    { label: 'Fastest peer, events', value: mean(fastestPeer), kind: 'peer' } satisfies Bar,
  ].sort((first, second) => second.value - first.value);
  const height = BARS_TOP + bars.length * ROW_HEIGHT + MARGIN / 2;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
  <title>MB of XML a second: ${bars.map(({ label, value }) => `${label} ${whole(value)}`).join(', ')}</title>
  <style>${STYLE}</style>
  <rect class="paper" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8"/>
  <text class="title" x="${MARGIN}" y="36">A new tab's first parse of 100 MB, in Chromium</text>
  <text class="note" x="${MARGIN}" y="58">Geometric mean over ${races.length} kinds of document. Rows and tables hold every field.</text>
${bars.map((bar, index) => drawBar(bar, BARS_TOP + index * ROW_HEIGHT, bars[0].value)).join('\n')}
</svg>
`;
}

function drawBar({ label, value, kind }: Bar, top: number, greatest: number): string {
  const length = Math.round((value / greatest) * LONGEST_BAR);
  return `  <g class="${kind}" transform="translate(${BARS_LEFT} ${top})">
    <text x="-10" y="15" text-anchor="end">${label}</text>
    <rect width="${length}" height="20" rx="3"/>
    <text x="${length + 8}" y="15">${whole(value)} MB/s</text>
  </g>`;
}
