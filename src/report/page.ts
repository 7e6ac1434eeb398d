import { markup } from '../formats/chart/markup.js';
import { version } from '../common/version.js';
import { keptVotes, type Results } from '../analysis/analyse.js';
import { findings } from '../analysis/findings.js';
import { present } from '../analysis/group.js';
import { hasMeans, methodTitle } from '../analysis/settings.js';
import type { Study } from '../analysis/study.js';
import { agreementSections } from './agreement.js';
import { bdRateSection, efficiencySection } from './codecs.js';
import { comparisonSection, rankingSection } from './conditions.js';
import { chooserSection } from './choosers.js';
import { detectionSection } from './detection.js';
import { distributionSection } from './distribution.js';
import { groupSection } from './groups.js';
import { methodsSection } from './methods.js';
import { metricSection, sourceSection } from './metrics.js';
import { bullets, type Context, Figures, type Section, subheading, Tables } from './parts.js';
import { peopleSection } from './people.js';
import { qualitySection, stimulusSection } from './quality.js';
import { proofSection } from './proof.js';
import { scaleDifferenceSection, scaleSection } from './scales.js';
import { style } from './style.js';
import { viewerSection } from './viewers.js';
import { losslessSection, thresholdSection } from './visibility.js';

const ofMeans =
  (write: (context: Context) => Section | undefined) =>
  (context: Context): Section | undefined =>
    hasMeans(context.results.settings) ? write(context) : undefined;

const sectionWriters = [
  summarySection,
  groupSection,
  losslessSection,
  detectionSection,
  thresholdSection,
  scaleSection,
  scaleDifferenceSection,
  ofMeans(qualitySection),
  bdRateSection,
  efficiencySection,
  metricSection,
  ofMeans(rankingSection),
  ofMeans(comparisonSection),
  agreementSections,
  ofMeans(distributionSection),
  ofMeans(viewerSection),
  chooserSection,
  peopleSection,
  sourceSection,
  methodsSection,
  proofSection,
  ofMeans(stimulusSection),
];

function summarySection({ study, results }: Context): Section {
  const cautions = results.notes
    .filter((note) => note.severity === 'warning' || !study.notes.includes(note))
    .map(({ message }) => message);
  return {
    title: 'Summary',
    body: [
      bullets(findings(results)),
      cautions.length > 0 && subheading('Cautions'),
      bullets(cautions),
    ],
  };
}

/** The page, which needs no other file and runs no script, and its charts and tables by file name. */
export function renderReport(
  study: Study,
  results: Results,
  groups = new Map<string, Results>(),
): { html: string; charts: Figures['files']; tables: Tables['files'] } {
  const [figures, tables] = [new Figures(), new Tables()];
  const context = {
    study,
    results,
    groups,
    figures,
    tables,
    votes: keptVotes(study, results.viewers),
  };
  const sections = sectionWriters.flatMap((write) => write(context)).filter(present);
  const title = results.rehearsal ? `${results.name} (rehearsal)` : results.name;
  const page = markup`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${style}</style>
</head>
<body>
<header>
<p>Subjective picture-quality test</p>
<h1>${title}</h1>
<p>${methodTitle(study)}</p>
</header>
${results.rehearsal && markup`<p class="banner"><b>Rehearsal.</b> These votes say nothing about the pictures, and must not be published as results.</p>`}
<nav>${sections.map((it, i) => markup`<a href="#s${i + 1}">${it.title}</a> `)}</nav>
<main>
${sections.map((it, i) => markup`<section id="s${i + 1}"><h2>${i + 1}. ${it.title}</h2>\n${it.body}</section>\n`)}
</main>
<footer>Written by Greyroom ${version}. With this page, “greyroom analyse --report” writes results.json and the other files named here, at full precision.</footer>
</body>
</html>
`;
  return { html: page.text, charts: figures.files, tables: tables.files };
}
