import type { Dataset } from '../../data/features/types';
import type { Pause } from '../../messages';
import type { Model, Tree } from '../../model/types';
import { sampleRows, seededRandom } from '../../random';
import { quickRows } from '../../settings/simple';
import type { Extent } from '../dotAxis';
import { type Curve, curveGrid, curveOf } from './curve';
import { areaOf, type Groups, groupsOf } from './groups';
import { ErrorTrack } from './rowErrors';
import { profileOf, type Stick, sticksOf } from './sticks';

export interface RoundRequest {
  /** 0 is the start. */
  round: number;
  output: number;
  /** Sticks are made only for the rows of this node. */
  node?: number;
  /** Accepts a sample of a large table, which answers at once. */
  quick?: boolean;
}

/** All that the stage draws for one round. */
export interface StageRound {
  round: number;
  output: number;
  node: number;
  /** Undefined at round 0. */
  tree: Tree | undefined;
  sticks: Stick[];
  groups: Groups;
  /** False where the figures are estimates from a sample. */
  exact: boolean;
  /** The weighted mean size of an error at the start, and without and with this round. */
  area: { start: number; before: number; after: number };
  /** The outline of the errors at the start, to compare with. */
  startProfile: number[];
  /** The errors that the axis holds: one for all rounds, and one that suits this round. */
  domain: Extent;
  closeDomain: Extent;
  curve: Curve | undefined;
}

const maxSticks = 2000;
const sampledRows = 10_000;
const profileRows = 1500;
const profileSteps = 48;
const startSteps = 480;

/** Holds 0, and all errors but the share `tail` of the weight at each end. */
function extentOf(sticks: Stick[], tail: number): Extent {
  const errors = profileOf(sticks, Math.round(0.5 / tail));
  const [low, high] = [Math.min(0, errors[0] ?? 0), Math.max(0, errors.at(-1) ?? 0)];
  return low < high ? [low, high] : [-1, 1];
}

/** Works out the rounds of one model for the stage. The model may be growing. */
export class StageRounds {
  private readonly subject: { model: Model; data: Dataset };
  private readonly tracks = new Map<number, ErrorTrack>();
  private readonly starts = new Map<string, { area: number; profile: number[] }>();
  private readonly domains = new Map<number, Extent>();
  readonly along: ReturnType<typeof curveGrid>;

  constructor(model: Model, data: Dataset) {
    this.subject = { model, data };
    this.along = curveGrid(model, data);
  }

  async round({ round, output, node = 0, quick }: RoundRequest, pause: Pause): Promise<StageRound> {
    const { model, data } = this.subject;
    const all = data.split.train.length;
    const track = this.track(quick && all > quickRows ? sampledRows : all);
    const start = await this.start(track, output, pause);
    const domain = await this.domain(output, pause);
    const errors = await track.at(round, output, pause);
    const tree: Tree | undefined = model.rounds[round - 1]?.[output];
    const root = tree?.feature[node] === undefined ? 0 : node;
    const within = new Uint8Array(tree?.feature.length ?? 1);
    within[root] = 1;
    for (let above = root; tree && above < within.length; above++) {
      if (within[above] && tree.feature[above] >= 0) within[tree.left[above]] = within[tree.right[above]] = 1;
    }
    const sticks = sticksOf(errors, maxSticks, (leaf) => within[leaf] === 1);
    const groups = groupsOf(errors, tree);
    groups.rows = groups.rows.map((rows) => Math.round((rows * all) / track.rows.length));
    return {
      ...{ round, output, node: root, tree, sticks, groups, domain },
      exact: track.rows.length === all,
      startProfile: start.profile,
      area: { start: start.area, before: areaOf(errors, errors.before), after: areaOf(errors, errors.after) },
      closeDomain: extentOf(sticks, 0.02),
      curve: this.along && curveOf(this.subject, this.along, errors, { round, output }),
    };
  }

  /** The outline of the errors that `round` starts from, drawn from a sample. */
  async profile(round: number, output: number, pause: Pause): Promise<number[]> {
    return profileOf(await this.sampledSticks(round, output, pause), profileSteps);
  }

  /** Holds the errors before and after the first round, since a first tree that fits the target moves them all. */
  async domain(output: number, pause: Pause): Promise<Extent> {
    const known = this.domains.get(output);
    if (known) return known;
    const { model } = this.subject;
    if (model.task !== 'regression') return [-1, 1];
    const first = await this.sampledSticks(Math.min(1, model.rounds.length), output, pause);
    const second = first.map((stick) => ({ ...stick, before: stick.after })).sort((a, b) => a.before - b.before);
    const extents = [first, second].flatMap((sticks) => extentOf(sticks, 0.0025));
    const domain: Extent = [Math.min(...extents), Math.max(...extents)];
    if (model.rounds.length > 0) this.domains.set(output, domain);
    return domain;
  }

  private async sampledSticks(round: number, output: number, pause: Pause): Promise<Stick[]> {
    return sticksOf(await this.track(profileRows).at(round, output, pause), profileRows);
  }

  private async start(track: ErrorTrack, output: number, pause: Pause): Promise<{ area: number; profile: number[] }> {
    const key = `${track.rows.length} ${output}`;
    const known = this.starts.get(key);
    if (known) return known;
    const errors = await track.at(0, output, pause);
    const start = { area: areaOf(errors, errors.before), profile: profileOf(sticksOf(errors, maxSticks), startSteps) };
    this.starts.set(key, start);
    return start;
  }

  /** Follows at most `limit` of the training rows. */
  private track(limit: number): ErrorTrack {
    const { model, data } = this.subject;
    const track =
      this.tracks.get(limit) ?? new ErrorTrack(model, data, sampleRows(data.split.train, limit, seededRandom(0)));
    this.tracks.set(limit, track);
    return track;
  }
}
