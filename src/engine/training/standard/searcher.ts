import {
  CutRules,
  FeatureLayout,
  type Finding,
  NodeJob,
  PairSums,
  pairBytes,
  SearchPlan,
} from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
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
import { rankFeatures } from './ranks';
import { lanesPerTask, rowsPerBin, sumsByShard } from './schedule';
import { Scoring } from './scoring';

const batchSize = 64;
/** The cuts that are described for one node: all those of some 400 numbers. */
const mostCuts = 100_000;
const descriptionBytes = 7 * pairBytes;

/** Keeps the draws of features and cuts apart from the other uses of the seed. */
const searchStream = 102;

export function searcherBytes(binCounts: number[], threads: number): number {
  const shape = scanShape(binCounts);
  const perThread = scanBytes(shape) + findingsBytes(shape, batchSize);
  const perJob = NodeJob.bytes + 4 + descriptionBytes + binCounts.length + 2 * reserveOverhead;
  const perFeature = 4 + FeatureLayout.bytes;
  return threads * perThread + findingsBytes(shape, 1) + batchSize * perJob + perFeature * binCounts.length + 4096;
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
  /** For each job, a flag by rank. */
  private readonly offered: Uint8Array[];
  /** Pointers to the queued jobs that are not another's sibling. */
  private readonly leading: Uint32Array;
  /** By thread, then job. */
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
  private leaders: NodeJob[] = [];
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
    this.leading = workspace.reserve(Uint32Array, batchSize);
    this.offered = this.jobs.map((job, index) => {
      const offered = workspace.reserve(Uint8Array, this.ranked.length).fill(1);
      const description = workspace.reserve(Uint8Array, descriptionBytes).byteOffset;
      Object.assign(job, { index, description, offered: offered.byteOffset });
      return offered;
    });
    this.findings = Array.from({ length: workspace.seats }, () => reserveFindings(workspace, shape, batchSize));
    [this.secondLook] = reserveFindings(workspace, shape, 1);
    this.scans = Array.from({ length: workspace.seats }, () => reserveScan(workspace, shape));
    this.unpacked = workspace.record(PairSums, {});
    const features = workspace.pointersTo(this.histograms.layouts);
    if (this.ranked.some((feature) => rows.features[feature].sparse))
      this.entries = new Entries(rows, gradients, this.ranked, features);
    this.plan = workspace.record(SearchPlan, {
      rows: rows.partition.pointer,
      pairs,
      rules: this.rules.pointer,
      features,
      featureCount: this.ranked.length,
      histograms: this.histograms.plan.pointer,
      entries: this.entries?.plan.pointer ?? 0,
      featuresPerNode: Math.max(1, Math.round(input.settings.featureFraction * this.ranked.length)),
      scans: workspace.pointersTo(this.scans.map(({ record }) => record)),
      findings: workspace.pointersTo(this.findings.map(([{ record }]) => record)),
      threads: workspace.seats,
    });
  }

  /** Returns the root's sums. */
  beginTree(quantised: Quantised, round: number, output: number): Sums {
    this.scoring = new Scoring(this.input, quantised, this.rules);
    this.plan.key = seededRandom(this.input.settings.seed, searchStream, round, output)() * 2 ** 32;
    this.histograms.kept.releaseAll();
    this.kept.clear();
    this.sharpened.clear();
    return this.scoring.sumsOf(quantised.total);
  }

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

  /** Every cut of every feature, by the kernels that `search` runs. On a very wide table, of the best features only. */
  cuts(node: GrowingNode): FeatureCuts[] {
    this.entries?.list(node);
    this.prepare(this.jobs[0], node, 0);
    const all = this.rows.features.map((_, feature): FeatureCuts => ({ feature, offered: true, cuts: [], best: -1 }));
    const offered = this.offered[0];
    const scores = this.ranked.map((_, rank) => this.searchAgain(node, rank).score);
    const winner = this.ranked.indexOf(node.split?.feature ?? -1);
    const standing = (rank: number): number => (rank === winner ? 2 : offered[rank]);
    let listed = 0;
    for (const rank of [...scores.keys()].sort((a, b) => standing(b) - standing(a) || scores[b] - scores[a])) {
      const own = all[this.ranked[rank]];
      own.offered = offered[rank] === 1;
      if (listed > mostCuts) continue;
      Object.assign(own, describeCuts(this.working(node, rank), this.scoring));
      listed += own.cuts.length + 1;
    }
    return all;
  }

  /** Searches one feature as `search` did. */
  private searchAgain(node: GrowingNode, rank: number): Finding {
    const finding = this.findings[0][0].record;
    const triedAll = this.sharpened.has(node.id) && node.split?.feature === this.ranked[rank];
    const cuts = triedAll ? 0 : this.rules.cutsPerFeature;
    this.rows.workspace.kernels.searchFeature(this.plan.pointer, this.jobs[0].pointer, rank, cuts, finding.pointer);
    return finding;
  }

  private working(node: GrowingNode, rank: number): Working {
    const { kernels } = this.rows.workspace;
    const [scan] = this.scans;
    const finding = this.searchAgain(node, rank);
    const { occupied, groups, pairs, missing } = scan.record;
    const chosen = finding.score > 0 ? finding.cut : -1;
    const drawn = groups < occupied ? new Set(scan.groupEnds.subarray(0, groups)) : undefined;
    if (drawn) kernels.searchFeature(this.plan.pointer, this.jobs[0].pointer, rank, 0, finding.pointer);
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
    if (this.queued.length + 2 > batchSize) this.flush();
    if (inherited) {
      const job = this.lead(smaller);
      job.isSmall = 0;
      job.sibling = this.queue(larger, inherited).pointer;
    } else {
      this.queueAlone(larger);
      this.queueAlone(smaller);
    }
  }

  private queueAlone(node: GrowingNode): void {
    if (!node.leafReason) this.lead(node);
  }

  /** Queues a node whose rows are summed. */
  private lead(node: GrowingNode): NodeJob {
    const job = this.queue(node, this.isWorthKeeping(node) ? this.histograms.kept.take() : 0);
    job.isSmall = Number(!job.histogram && node.sums.rows < rowsPerBin.small * this.histograms.meanBins);
    this.leading[this.leaders.length] = job.pointer;
    this.leaders.push(job);
    return job;
  }

  private queue(node: GrowingNode, histogram: number): NodeJob {
    const job = this.jobs[this.queued.length];
    this.prepare(job, node, histogram);
    this.queued.push(node);
    return job;
  }

  private prepare(job: NodeJob, node: GrowingNode, histogram: number): void {
    const bounds = this.monotone.boundsOf(node);
    const whole = this.scoring.wholeOf(node.sums);
    job.node = node.id;
    job.lower = this.scoring.wholeLeaf(bounds[0]);
    job.upper = this.scoring.wholeLeaf(bounds[1]);
    job.rows = whole.rows;
    job.residuals = whole.residuals;
    job.hessians = whole.hessians;
    job.searched = node.leafReason ? 0 : 1;
    job.histogram = histogram;
    job.parts = 0;
    job.sibling = 0;
    this.rows.workspace.kernels.prepareJob(this.plan.pointer, job.pointer);
  }

  private flush(): void {
    const { queued, jobs, histograms } = this;
    if (queued.length === 0) return;
    this.runJobs();
    for (let index = 0; index < queued.length; index++) {
      const node = queued[index];
      if (!node.leafReason) this.settle(node, index);
      if (node.split && this.isWorthKeeping(node)) this.kept.set(node.id, jobs[index].histogram);
      else histograms.kept.release(jobs[index].histogram);
    }
    this.queued = [];
    this.leaders = [];
  }

  private runJobs(): void {
    const { leaders, histograms } = this;
    const { workspace, partition, trainCount } = this.rows;
    const { plan } = histograms;
    const nodeRows = leaders.map(({ rows }) => rows);
    const byShard = sumsByShard(nodeRows, plan, trainCount, partition.shards);
    for (const [index, job] of leaders.entries()) if (byShard[index]) job.parts = histograms.parts.take();
    if (leaders.some(({ parts }) => parts))
      workspace.run('buildHistograms', partition.shards, plan.pointer, this.jobs[0].pointer, this.queued.length);
    const width = lanesPerTask(plan, leaders.length, workspace.seats);
    const slices = Math.ceil(plan.laneCount / width) + plan.wideCount + (this.entries?.plan.tasks ?? 0);
    const tasks = slices * leaders.length;
    workspace.run('searchNodes', tasks, this.plan.pointer, this.leading.byteOffset, leaders.length, width);
    for (const { parts } of leaders) histograms.parts.release(parts);
  }

  /** Whether the node's children will be searched, and have rows enough to repay the memory traffic. */
  private isWorthKeeping({ leafReason, depth, sums }: GrowingNode): boolean {
    const { maxDepth, minLeafRows } = this.input.settings;
    const fewestRows = Math.max(3 * minLeafRows, rowsPerBin.kept * this.histograms.meanBins);
    return !leafReason && depth + 1 < maxDepth && sums.rows >= fewestRows;
  }

  private settle(node: GrowingNode, job: number): void {
    let best = this.findings[0][job];
    for (let thread = 1; thread < this.findings.length; thread++) {
      const { score, rank } = this.findings[thread][job].record;
      if (score > best.record.score || (score === best.record.score && rank < best.record.rank)) {
        best = this.findings[thread][job];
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
    const { kernels } = this.rows.workspace;
    kernels.searchFeature(this.plan.pointer, this.jobs[job].pointer, rank, 0, secondLook.record.pointer);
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
