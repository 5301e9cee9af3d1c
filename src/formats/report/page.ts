// The report: one page that needs no network. Its policy lets nothing run but its own script.

import { createHash } from 'node:crypto';
import type { Finding } from '../../core/findings/finding.js';
import { leftoverOf } from '../../engines/explain/leftover.js';
import { storyOf } from '../../engines/explain/narrate.js';
import { bestLooking } from '../../runs/hunt/cells.js';
import { toSvg } from '../figures/svg.js';
import { writer as latex } from '../paper/latex.js';
import { escapeMarkup as text } from '../text/escape.js';
import { factsOf, titleOf } from '../text/finding-text.js';
import { jobGroups } from '../text/job-groups.js';
import { PLAIN } from '../text/notation.js';
import { boundsSection } from './bounds-section.js';
import { enliven } from './browser.js';
import { machinesFigure } from './charts.js';
import type { Contents } from './contents.js';
import { leftoverChart } from './leftover-chart.js';
import { proofsSection, recordsSection } from './records-section.js';
import { runSection, sweepSection } from './runs-section.js';
import { STYLE } from './style.js';
import { paragraphs, plainTable, unbroken } from './table.js';

const MOST_JOBS_SHOWN = 400;
/** Instances are drawn until the page has this size. The others are given by their id. */
const MOST_BYTES = 4e6;

function detail(finding: Finding): string {
  const facts = plainTable([], factsOf(finding));
  const head = `<h2>${unbroken(titleOf(finding))}</h2><p class="note"></p><p>Finding <code>${text(finding.id)}</code></p>`;
  if (finding.instance.jobs.length > MOST_JOBS_SHOWN) return `${head}${facts}<p>It is too large to draw here.</p>`;
  const jobs = jobGroups(finding, PLAIN).map((group) => [group.jobs, group.release, group.size]);
  return `${head}<figure>${toSvg(finding)}</figure><figure class="leftover">${leftoverChart(leftoverOf(finding))}</figure>${facts}${plainTable(['Jobs', 'Release', 'Size'], jobs)}
<button type="button" class="copy">Copy LaTeX</button>
<textarea readonly rows="6" aria-label="LaTeX">${text(latex.finding(finding, { story: () => storyOf(finding) }))}</textarea>`;
}

/** The likeliest to be asked for come first. */
function templates({ runs, ranked, unsearched, proofs }: Contents, room: number): string {
  const answers = runs.flatMap(({ cells }) => (cells.length > 0 ? bestLooking(cells).best : []));
  const listed = [...ranked, ...proofs, ...unsearched].map(({ finding }) => finding);
  const findings = [...answers, ...listed, ...runs.flatMap(({ cells }) => cells.map(({ best }) => best))];
  let [markup, left] = ['', room];
  for (const [id, finding] of new Map(findings.map((one) => [one.id, one]))) {
    const template = `<template id="finding-${text(id)}">${detail(finding)}</template>\n`;
    left -= Buffer.byteLength(template);
    if (left < 0) break;
    markup += template;
  }
  return markup;
}

function sectionsOf(contents: Contents): Record<string, string> {
  const { curves, bounds, runs, totals } = contents;
  const shown = runs.filter(({ cells, improvements }) => cells.length + improvements.length > 0);
  const sweeps = shown.filter(({ run }) => run.plan.kind === 'sweep');
  const others = shown.filter((report) => !sweeps.includes(report));
  const older =
    totals.runs > runs.length && `These are the latest ${runs.length} of ${totals.runs}. "adversary runs" lists all.`;
  return {
    Machines: curves.length ? `<h2 id="machines">By number of machines</h2>${machinesFigure(curves)}` : '',
    Sweeps: sweeps.length
      ? `<h2 id="sweeps">Sweeps</h2><p class="note">Choose a cell to see its instance: click it, or use the arrow keys and Enter.</p>
${sweeps.map((sweep) => sweepSection(sweep, sweeps)).join('\n')}`
      : '',
    Records: recordsSection(contents),
    Proofs: proofsSection(contents),
    Bounds: boundsSection(bounds),
    Runs:
      others.length || older
        ? `<h2 id="runs">Runs</h2>${paragraphs([older], 'note')}${others.map(runSection).join('\n')}`
        : '',
  };
}

export function reportPage(contents: Contents): string {
  const sections = Object.entries(sectionsOf(contents)).filter(([, markup]) => markup);
  const main = sections.map(([, markup]) => markup).join('\n');
  const latest = contents.runs.find(({ cells }) => cells.length > 0);
  const script = `(${enliven})();`;
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="icon" href="data:,">
<title>makespan-adversary report</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>Worst cases found</h1>
<p>Each ratio is the worst that is stored for its choice, from any run. It is exact, and is a lower bound on the
competitive ratio. A low one is evidence, not proof.</p>
<nav>${sections.map(([name]) => `<a href="#${name.toLowerCase()}">${name}</a>`).join('')}<a href="#detail">Chosen instance</a></nav>
</header>
<div class="columns">
<main>
${main}
</main>
<div><aside id="detail" data-first="${text(latest ? bestLooking(latest.cells).best.id : '')}" tabindex="-1" aria-live="polite" aria-label="Chosen instance"><p>Choose a cell or a record.</p></aside></div>
</div>
${templates(contents, MOST_BYTES - Buffer.byteLength(main))}
<template id="not-drawn"><p class="note"></p><p>To stay small, this page leaves out some instances. This command shows it: <code>adversary show </code></p></template>
<script>${script}</script>
</body>
</html>
`;
}
