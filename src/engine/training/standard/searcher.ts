import { CutRules, FeatureLayout, NodeJob, PairSums, pairBytes, SearchPlan } from '../../kernels/generated/bindings';
import { exposureOf } from '../../model/exposure';
import type { LeafReason } from '../../model/types';
import { seededRandom } from '../../random';
import { binCount } from '../binned';
import type { TrainingRows } from '../rows';
import type { GrowingNode, LearnerInput } from '../trainer';
import type { FeatureCuts, Sums } from '../types';
import { describeCuts, type Working } from './cuts';
import { Entries } from './entries';
import {
  type FindingView,
  findingsBytes,
  reserveFindings,
  reserveScan,
  type ScanView,
  scanBytes,
  scanShape,
  splitOf,
} from './findings';
import type { Gradients, Quantised } from './gradients';
import { Histograms } from './histograms';
import { Monotone } from './monotone';
import { Scoring } from './scoring';

const batchSize = 64;

/** Keeps the draws of features and cuts apart from the other uses of the seed. */
const searchStream = 102;

export function searcherBytes(binCounts: number[], threads: number): number {
  const shape = scanShape(binCounts);
  const perThread = scanBytes(shape) + findingsBytes(shape, batchSize);
  return (
    threads * perThread +
    findingsBytes(shape, 1) +
    batchSize * NodeJob.bytes +
    (8 + FeatureLayout.bytes) * binCounts.length +
    4096
  );
}

/** Whether every training row is among a sparse feature's `positions`, and all in one bin. */
function isUniform(bins: ArrayLike<number>, positions: Int32Array, trainCount: number): boolean {
  return positions[trainCount - 1] < trainCount && bins[0] === bins[trainCount - 1];
}

/**
 * The features that can be cut, in the order that settles ties and sampling. It goes by name, x2 before x10, so that
 * the order of the columns cannot change the model. Only training rows count, since the Inspector has no others.
 */
function rankFeatures({ data }: LearnerInput, rows: TrainingRows): number[] {
  const keys = data.pipeline.features.map(
    ({ name }) => `${name.replace(/\d+/g, (digits) => digits.padStart(12, '0'))}\0${name}`,
  );
  const varies = (feature: number): boolean => {
    const { column, sparse } = rows.features[feature];
    if (sparse) return sparse.positions[0] < rows.trainCount && !isUniform(column, sparse.positions, rows.trainCount);
    for (let position = 1; position < rows.trainCount; position++) if (column[position] !== column[0]) return true;
    return false;
  };
  const exposure = exposureOf(data.pipeline);
  return [...keys.keys()]
    .filter((feature) => feature !== exposure && varies(feature))
    .sort((first, second) => (keys[first] < keys[second] ? -1 : 1));
}

/** Finds the best split of each node, deciding which histograms to build, which to subtract and which to do without. */
export class Searcher {
  readonly monotone: Monotone;
  private readonly input: LearnerInput;
  private readonly rows: TrainingRows;
  private readonly histograms: Histograms;
  private readonly entries: Entries | undefined;
  private readonly rules: CutRules;
  private readonly plan: SearchPlan;
  private readonly jobs: NodeJob[];
  /** By task, then job. */
  private readonly findings: FindingView[][];
  private readonly secondLook: FindingView;
  /** The nodes of this tree whose cut came from a second look, by id. */
  private readonly sharpened = new Set<number>();
  private readonly scans: ScanView[];
  /** Features by rank. */
  private readonly ranked: number[];
  private readonly unpacked: PairSums;
  /** Set by `beginTree`. */
  private scoring!: Scoring;
  /** The nodes of the jobs that have not run yet. */
  private queued: GrowingNode[] = [];
  /** Histograms that children will subtract from, by node id. */
  private readonly kept = new Map<number, number>();

  constructor(input: LearnerInput, rows: TrainingRows, gradients: Gradients) {
    const { pairs, rowShift } = gradients;
    const { workspace } = rows;
    const shape = scanShape(rows.features.map(binCount));
    this.input = input;
    this.rows = rows;
    this.ranked = rankFeatures(input, rows);
    this.histograms = new Histograms(input, rows, pairs, this.ranked);
    this.monotone = new Monotone(input.data.pipeline);
    for (const [rank, layout] of this.histograms.layouts.entries())
      layout.direction = this.monotone.directions[this.ranked[rank]];
    this.rules = workspace.record(CutRules, { rowShift });
    this.jobs = workspace.records(NodeJob, batchSize);
    this.findings = Array.from({ length: workspace.seats }, () => reserveFindings(workspace, shape, batchSize));
    [this.secondLook] = reserveFindings(workspace, shape, 1);
    this.scans = Array.from({ length: workspace.seats }, () => reserveScan(workspace, shape));
    this.unpacked = workspace.record(PairSums, {});
    const features = workspace.pointersTo(this.histograms.layouts);
    const denseRanks = [...this.ranked.keys()].filter((rank) => !rows.features[this.ranked[rank]].sparse);
    if (denseRanks.length < this.ranked.length) this.entries = new Entries(rows, gradients, this.ranked, features);
    this.plan = workspace.record(SearchPlan, {
      rows: rows.partition.pointer,
      pairs,
      rules: this.rules.pointer,
      features,
      featureCount: this.ranked.length,
      denseRanks: workspace.copy(Int32Array, denseRanks).byteOffset,
      denseCount: denseRanks.length,
      entries: this.entries?.plan.pointer ?? 0,
      featuresPerNode: Math.max(1, Math.round(input.settings.featureFraction * this.ranked.length)),
      histogramBytes: this.histograms.bytes,
      scans: workspace.pointersTo(this.scans.map(({ record }) => record)),
      findings: workspace.pointersTo(this.findings.map(([{ record }]) => record)),
      tasks: workspace.seats,
    });
  }

  /** Returns the root's sums. */
  beginTree(quantised: Quantised, round: number, output: number): Sums {
    this.scoring = new Scoring(this.input, quantised, this.rules);
    this.plan.key = seededRandom(this.input.settings.seed, searchStream, round, output)() * 2 ** 32;
    this.histograms.releaseAll();
    this.kept.clear();
    this.sharpened.clear();
    return this.scoring.sumsOf(quantised.total);
  }

  /** A whole level at once: two nodes at a time, to keep their histograms in the cache, is no faster. */
  search(nodes: GrowingNode[]): void {
    const { maxDepth, minLeafRows } = this.input.settings;
    for (const node of nodes) {
      if (node.depth >= maxDepth) node.leafReason = 'maxDepth';
      else if (node.sums.rows < 2 * minLeafRows) node.leafReason = minLeafRows > 1 ? 'minLeafRows' : 'pure';
      else this.entries?.list(node);
    }
    if (nodes.length === 1) this.queueAlone(nodes[0]);
    for (let index = 1; index < nodes.length; index += 2) this.queueSiblings(nodes[index - 1], nodes[index]);
    this.flush();
  }

  /** Every cut of every feature, by the kernels that `search` runs. */
  cuts(node: GrowingNode): FeatureCuts[] {
    this.entries?.list(node);
    this.rows.workspace.kernels.drawFeatures(this.plan.pointer, 0, node.id);
    const all = this.rows.features.map((_, feature): FeatureCuts => ({ feature, offered: true, cuts: [], best: -1 }));
    for (const [rank, feature] of this.ranked.entries()) {
      const offered = this.scans[0].offered[rank] === 1;
      all[feature] = { feature, offered, ...describeCuts(this.working(node, rank), this.scoring) };
    }
    return all;
  }

  private working(node: GrowingNode, rank: number): Working {
    const { kernels } = this.rows.workspace;
    const [scan] = this.scans;
    const finding = this.findings[0][0].record;
    this.setBounds(scan.record, node);
    const triedAll = this.sharpened.has(node.id) && node.split?.feature === this.ranked[rank];
    kernels.searchFeature(this.plan.pointer, node.id, rank, triedAll ? 0 : this.rules.cutsPerFeature, finding.pointer);
    const { occupied, groups, pairs, missing } = scan.record;
    const chosen = finding.score > 0 ? finding.cut : -1;
    const drawn = groups < occupied ? new Set(scan.groupEnds.subarray(0, groups)) : undefined;
    if (drawn) kernels.searchFeature(this.plan.pointer, node.id, rank, 0, finding.pointer);
    const sumsAt = (pair: number): Sums => {
      kernels.unpackPair(pair, this.rules.rowShift, this.unpacked.pointer);
      return this.scoring.sumsOf(this.unpacked);
    };
    const totals = Array.from({ length: occupied }, (_, index) => sumsAt(pairs + index * pairBytes));
    const { edges } = this.rows.features[this.ranked[rank]];
    const charge = edges ? 0 : this.scoring.charge(occupied);
    return { scan, chosen, drawn, charge, totals, missing: sumsAt(missing), node: node.sums, edges };
  }

  /** Builds the smaller child's histogram, and gets the larger one's by taking that from the parent's. */
  private queueSiblings(left: GrowingNode, right: GrowingNode): void {
    const parentId = (left.parent as GrowingNode).id;
    const inherited = this.kept.get(parentId) ?? 0;
    const smaller = left.sums.rows <= right.sums.rows ? left : right;
    const larger = smaller === left ? right : left;
    this.makeRoom();
    const built = inherited && this.histograms.take();
    if (built) {
      this.queue(smaller, built, 0);
      this.queue(larger, inherited, built);
    } else {
      this.histograms.release(inherited);
      this.queueAlone(larger);
      this.queueAlone(smaller);
    }
  }

  private queueAlone(node: GrowingNode): void {
    if (node.leafReason) return;
    this.queue(node, node.sums.rows >= this.histograms.minRows ? this.histograms.take() : 0, 0);
  }

  /** Running the queue frees its jobs, and the histograms that no child will need. */
  private makeRoom(): void {
    if (this.queued.length + 2 > batchSize || this.histograms.isExhausted()) this.flush();
  }

  private queue(node: GrowingNode, histogram: number, sibling: number): void {
    const job = this.jobs[this.queued.length];
    job.node = node.id;
    this.setBounds(job, node);
    job.histogram = histogram;
    job.sibling = sibling;
    job.searched = node.leafReason ? 0 : 1;
    this.queued.push(node);
  }

  private setBounds(record: { lower: number; upper: number }, node: GrowingNode): void {
    const bounds = this.monotone.boundsOf(node);
    record.lower = this.scoring.wholeLeaf(bounds[0]);
    record.upper = this.scoring.wholeLeaf(bounds[1]);
  }

  private flush(): void {
    const { queued, jobs, histograms } = this;
    if (queued.length === 0) return;
    if (queued.some((_, index) => jobs[index].histogram)) histograms.build(jobs[0].pointer, queued.length);
    this.rows.workspace.run('searchNodes', this.findings.length, this.plan.pointer, jobs[0].pointer, queued.length);
    for (let index = 0; index < queued.length; index++) {
      const node = queued[index];
      if (!node.leafReason) this.settle(node, index);
      if (this.childrenWillSubtract(node)) this.kept.set(node.id, jobs[index].histogram);
      else histograms.release(jobs[index].histogram);
    }
    this.queued = [];
  }

  private childrenWillSubtract({ split, depth }: GrowingNode): boolean {
    if (!split || depth + 1 >= this.input.settings.maxDepth) return false;
    const largerRows = Math.max(split.left.rows, split.right.rows);
    return largerRows >= Math.max(this.histograms.minRows, 2 * this.input.settings.minLeafRows);
  }

  private settle(node: GrowingNode, job: number): void {
    let best = this.findings[0][job];
    for (let task = 1; task < this.findings.length; task++) {
      const { score, rank } = this.findings[task][job].record;
      if (score > best.record.score || (score === best.record.score && rank < best.record.rank)) {
        best = this.findings[task][job];
      }
    }
    if (this.scoring.isEnough(this.scoring.gain(best.record.score, node.sums))) {
      const feature = this.ranked[best.record.rank];
      node.split = splitOf(
        this.sharpen(node, job, best),
        feature,
        this.rows.features[feature],
        node.sums,
        this.scoring,
      );
      this.monotone.hold(node);
    } else {
      node.leafReason = this.whyLeaf(node, job);
    }
  }

  /**
   * Random cuts smooth a noisy trend, but smear an exact rule. So a number that has clearly won is searched again, and
   * its best cut is taken if that clearly beats the drawn one.
   */
  private sharpen(node: GrowingNode, job: number, drawn: FindingView): FindingView {
    const { scoring, secondLook } = this;
    const { rank, score } = drawn.record;
    const gain = scoring.gain(score, node.sums);
    if (gain <= scoring.clearGain || !this.rows.features[this.ranked[rank]].edges) return drawn;
    this.rows.workspace.kernels.searchAllCuts(
      this.plan.pointer,
      this.jobs[job].pointer,
      rank,
      secondLook.record.pointer,
    );
    if (!(scoring.gain(secondLook.record.score, node.sums) - gain > scoring.clearGain)) return drawn;
    this.sharpened.add(node.id);
    return secondLook;
  }

  /** A size limit is named only if lifting it would have given a split. */
  private whyLeaf(node: GrowingNode, job: number): LeafReason {
    if (this.rows.workspace.kernels.isPure(this.plan.pointer, node.id)) return 'pure';
    const findings = this.findings.map((byJob) => byJob[job].record);
    if (!findings.some((finding) => finding.hasCut)) return 'noCut';
    const disallowedScore = Math.max(...findings.map((finding) => finding.disallowedScore));
    if (!this.scoring.isEnough(this.scoring.gain(disallowedScore, node.sums))) return 'minGain';
    const byRows = findings.some((finding) => finding.disallowedScore === disallowedScore && finding.disallowedByRows);
    return byRows ? 'minLeafRows' : 'minLeafWeight';
  }
}
