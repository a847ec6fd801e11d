import type { Pause } from '../../engine/explanation/scoreTrack';
import { type SplitView, splitView } from '../../engine/explanation/splitView';
import { type CutErrors, cutErrorsOf } from '../../engine/explanation/stage/cutErrors';
import { createInspector } from '../../engine/training/inspector';
import type { NodeAddress, NodeEvidence } from '../../engine/training/types';
import { perRun } from '../cache';
import { createPause } from '../pause';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';
import { type SubjectChoice, stepped, subjectOf } from '../subject';

/** Remembers the last node, so that looking at another of its features costs no new search. */
const evidenceOf = perRun(async ({ model, data, ended }: RunWithData) => {
  const inspector = await createInspector(model, data, createPause(ended));
  if (ended.aborted) inspector.dispose();
  else ended.addEventListener('abort', () => inspector.dispose());
  let last: { key: string; evidence: NodeEvidence } | undefined;
  return async (address: NodeAddress, pause: Pause): Promise<NodeEvidence> => {
    const key = JSON.stringify(address);
    if (last?.key === key) return last.evidence;
    await inspector.seek(address.round, pause);
    last = { key, evidence: inspector.evidence(address) };
    return last.evidence;
  };
});

export async function view(
  { address, feature }: { address: NodeAddress; feature: number | undefined },
  context: CallContext,
): Promise<SplitView> {
  const run = stepped(context.session.requireData());
  const evidence = await evidenceOf(run);
  context.signal.throwIfAborted();
  return splitView(run, address, await evidence(address, context.pause), feature);
}

/** For the stage: the view, with each cut's squared error. */
export async function withErrors(
  request: { address: NodeAddress; feature: number | undefined } & SubjectChoice,
  context: CallContext,
): Promise<{ view: SplitView; errors: CutErrors }> {
  const subject = await subjectOf(request, context);
  const evidence = await (await evidenceOf(subject))(request.address, context.pause);
  const view = splitView(subject, request.address, evidence, request.feature);
  return { view, errors: cutErrorsOf(evidence, subject.data, view.shown) };
}
