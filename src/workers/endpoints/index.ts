import * as files from './files';
import * as stage from './stage';
import * as training from './training';

/** Every endpoint by name. What the first picture needs is bundled with the worker; the rest load on first use. */
export const endpoints = {
  files: async () => files,
  stage: async () => stage,
  training: async () => training,
  data: () => import('./data'),
  deciding: () => import('./deciding'),
  evaluate: () => import('./evaluate'),
  exchange: () => import('./exchange'),
  explain: () => import('./explain'),
  formulas: () => import('./formulas'),
  lessons: () => import('./lessons'),
  models: () => import('./models'),
  predict: () => import('./predict'),
  report: () => import('./report'),
  rounds: () => import('./rounds'),
  sandbox: () => import('./sandbox'),
  spark: () => import('./spark'),
  splits: () => import('./splits'),
  stageDetail: () => import('./stageDetail'),
  story: () => import('./story'),
  tune: () => import('./tune'),
  whatIf: () => import('./whatIf'),
};

export type EndpointName = keyof typeof endpoints;
export type EndpointModule<Name extends EndpointName> = Awaited<ReturnType<(typeof endpoints)[Name]>>;
