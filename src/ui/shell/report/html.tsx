import interFont from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import evaluateStyles from '../../screens/evaluate/evaluate.css?inline';
import figureStyles from '../../screens/explain/figures.css?inline';
import tuneStyles from '../../screens/tune/tune.css?inline';
import scrollerStyles from '../../shared/controls/scroller.css?inline';
import chartStyles from '../../shared/styles/charts.css?inline';
import controlStyles from '../../shared/styles/controls.css?inline';
import layoutStyles from '../../shared/styles/layout.css?inline';
import themeStyles from '../../shared/styles/theme.css?inline';
import type { ReportContent } from './content';
import { Report, reportTitle } from './Report';
import reportStyles from './report.css?inline';

/** Labels were fitted in this font, so the file carries it. */
const styles = [
  themeStyles.replace(/url\([^)]*\)/, `url(${interFont})`),
  ...[layoutStyles, controlStyles, chartStyles, scrollerStyles, evaluateStyles, tuneStyles, figureStyles, reportStyles],
].join('\n');

/** The file runs no script and fetches nothing. */
const policy = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";

/** Lays the report out beside the page, where the charts can measure their room, and returns a copy of it. */
function drawn(content: ReportContent): HTMLElement {
  const host = document.body.appendChild(document.createElement('div'));
  Object.assign(host.style, { position: 'fixed', top: '0', left: '0', width: '1000px', visibility: 'hidden' });
  const shadow = host.attachShadow({ mode: 'closed' });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  shadow.adoptedStyleSheets = [sheet];
  const main = shadow.appendChild(document.createElement('main'));
  main.className = 'report';
  const root = createRoot(main);
  try {
    flushSync(() => root.render(<Report {...content} />));
    return main.cloneNode(true) as HTMLElement;
  } finally {
    root.unmount();
    host.remove();
  }
}

/** Takes out what would need a script, and lets each chart scale with the window. */
function makeStatic(report: HTMLElement, { withRows }: ReportContent): void {
  const worstRows = '[data-panel="worst-rows"]';
  const unwanted = `.card-controls, ${worstRows}${withRows ? ' .card-sentence' : ''}`;
  for (const element of report.querySelectorAll(unwanted)) element.remove();
  for (const button of report.querySelectorAll('button')) button.replaceWith(button.textContent ?? '');
  for (const chart of report.querySelectorAll('.plot > svg')) {
    const plot = chart.parentElement as HTMLElement;
    chart.setAttribute('viewBox', `0 0 ${chart.getAttribute('width')} ${chart.getAttribute('height')}`);
    plot.removeAttribute('style');
    plot.className = 'report-chart';
  }
}

/** One self-contained page. Users' text reaches it only as text nodes and attribute values, which the browser escapes. */
export function reportHtml(content: ReportContent): string {
  const report = drawn(content);
  makeStatic(report, content);
  const title = document.createElement('title');
  title.textContent = `${reportTitle(content)}: Boostlab report`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
${title.outerHTML}
<style>${styles}</style>
</head>
<body>${report.outerHTML}</body>
</html>
`;
}
