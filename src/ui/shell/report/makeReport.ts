import type { MakeReport } from '../../shared/run/report';

/** The report's code loads on the first call. */
export const makeReport: MakeReport = async (run, options) => {
  const [{ gatherContent }, { reportHtml }] = await Promise.all([import('./content'), import('./html')]);
  return reportHtml(await gatherContent(run, options));
};
