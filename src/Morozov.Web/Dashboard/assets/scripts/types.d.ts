// The API's answers, as docs/api.md and /openapi/v1.json describe them.

export type Counts = Record<string, number>;

export interface Axis {
  name: string;
  key: string;
  is_numeric: boolean;
  unit: string | null;
}

export interface AxisValue {
  label: string;
  number: number | null;
}

/** Null where an axis has no effect on a scenario. */
export type Key = (AxisValue | null)[];

export interface Solve {
  silo: string;
  stage: string;
  share: number | null;
  seconds: number;
}

export interface Study {
  name: string;
  state: 'running' | 'waiting' | 'completed' | 'cancelled' | 'failed';
  is_active: boolean;
  axes: Axis[];
  scenarios: number;
  replicates: number;
  has_frames: boolean;
  total: number;
  done: number;
  done_at_start: number;
  counts: Counts;
  warnings: number;
  solves: Solve[];
  submitted_at: string;
  started_at: string;
  finished_at: string | null;
  earlier_seconds: number | null;
  message: string | null;
  goal: Goal | null;
}

export interface SearchGoal {
  quantity: string;
  maximises: boolean;
  scenarios: number;
  axes: string[];
  searches: number;
}

export interface Goal {
  search: SearchGoal | null;
  until: { share: number; of: string | null } | null;
  shortfall: string | null;
}

export interface Trial {
  number: number;
  batch: number;
  scenario: { id: string; coordinates: Key };
  state: 'solving' | 'solved' | 'beaten' | 'unsolved';
  replicates: number;
  mean: number | null;
  half_width: number | null;
  best_so_far: number | null;
}

export interface SearchPath {
  trials: Trial[];
  best: Trial | null;
  lines: string | null;
}

export interface SearchHistory {
  goal: SearchGoal;
  quantity: Quantity;
  axes: Axis[];
  searches: SearchPath[];
}

export interface AxisRange {
  axis: Axis;
  count: number;
  values: AxisValue[];
}

export interface StudyDetails {
  source: string;
  axes: AxisRange[];
  files: { name: string; hash: string; bytes: number }[];
}

export interface Quantity {
  name: string;
  label: string;
  heading: string;
  unit: string | null;
  format: 'number' | 'whole' | 'reading';
  lower_is_better: boolean;
  probe: string | null;
}

export interface Vocabulary {
  quantities: Quantity[];
  settings: { name: string; label: string; symbol: string | null }[];
  help: Record<string, string>;
  setting_columns: string[];
}

export interface Probe {
  name: string;
  columns: Record<string, string>;
  is_number: boolean;
  unit: string | null;
}

export interface Contents {
  quantities: Quantity[];
  probes: Probe[];
  units: { value: string | null; time: string | null; misfit: string | null };
  leads_with_answer: boolean;
  has_frames: boolean;
  in_time: boolean;
  verdict: Quantity | null;
}

export interface Validated {
  name: string;
  axes: Axis[];
  scenarios: number;
  replicates: number;
  has_frames: boolean;
  goal: Goal | null;
  total: number;
  notices: string[];
  facts: string[];
  estimate: { memory_bytes: number; processor_seconds: number; processor_seconds_with_auto_curve: number | null };
  files: string[];
  preview: { position: number; coordinates: Key; geometry: Geometry | null; reason: string | null };
}

export interface Statistic {
  count: number;
  mean: number | null;
  standard_deviation: number | null;
  low: number | null;
  high: number | null;
  band: number | null;
  is_untold: boolean;
}

export interface Group {
  key: Key;
  counts: Counts;
  statistics: Statistic[];
  warnings: number;
  position: number;
}

export interface Aggregation {
  by: Axis[];
  rows: Group[];
  total_rows: number;
  is_level: boolean[];
  over_frames: boolean;
}

export interface Ranked {
  scenario: ScenarioEntry;
  mean: number;
  count: number;
  stored: number;
  warnings: number;
}

export interface Ranking {
  quantity: Quantity | null;
  best: Ranked | null;
  compared: number;
  ties: Ranked[];
  tie_count: number | null;
  missing: number;
  left_out: number;
  pools_seeds: boolean;
}

export interface Importance {
  shares: { axes: string[]; share: number }[];
  interactions: number;
  replicates: number;
  over_frames: boolean;
  unsolved: number;
  warnings: number;
}

export interface RemarkDigest {
  groups: { text: string; count: number; scenario: string; replicate: number; places: string[] }[];
  others: number;
}

export interface LCurve {
  epsilon: number[];
  discrepancy: (number | null)[];
  norm: (number | null)[];
  choices: { rule: string; epsilon: number; discrepancy: number; norm: number }[];
}

export interface ProbeValue {
  probe: string;
  time: number | null;
  value: number | null;
  sd: number | null;
  exact: number | null;
}

export interface ProbeBudget {
  probe: string;
  shares: { cause: string; share: number }[];
  correlations: { probe: string; correlation: number }[];
}

export interface ScenarioEntry {
  id: string;
  position: number;
  coordinates: Key;
}

export interface Scenario extends ScenarioEntry {
  settings: Record<string, unknown> & { time: { end: number; steps: number } | null; domain: { unit: string | null } | null };
  numerics_version: number;
  files: { name: string; hash: string; bytes: number }[];
}

export interface Result {
  scenario: string;
  replicate: number;
  frame: string | null;
  rule: string;
  tau: number | null;
  warning: string | null;
  status: string;
  message: string | null;
  epsilon: number | null;
  morozov_epsilon: number | null;
  delta: number | null;
  sigma: number | null;
  discrepancy: number | null;
  data_norm: number | null;
  perp_norm: number | null;
  error_h1: number | null;
  curve_epsilon: number[] | null;
  curve_discrepancy: (number | null)[] | null;
  curve_error: (number | null)[] | null;
  curve_score: (number | null)[] | null;
  version: string;
  silo: string;
  computed_at: string;
  [column: string]: unknown;
}

export interface Histogram {
  count: number;
  bins: { low: number; high: number; count: number }[];
}

export interface Values {
  solution: (number | null)[] | null;
  exact: (number | null)[] | null;
  data: (number | null)[];
  sd: (number | null)[] | null;
}

interface Triangles {
  x: number[];
  y: number[];
  triangles: number[];
  outline: number[];
  observed_triangles: number[];
  observed_outline: number[];
}

export interface SectionShape extends Triangles {
  axis: string | null;
  at: number | null;
  across: string;
  up: string;
  marks: { sensor: number; x: number; y: number; in_sight: boolean }[];
}

export interface Section extends SectionShape, Values {}

export interface Viewpoint {
  azimuth: number;
  elevation: number;
}

export interface Surface {
  x: number[];
  y: number[];
  z: number[] | null;
  triangles: number[];
  observed_triangles: number[];
  view: Viewpoint | null;
}

export interface SensorPlace {
  name: string;
  x: number;
  y: number;
  z: number;
}

export interface MeshGroup {
  name: string | null;
  condition: 'unknown' | 'flux' | 'transfer' | 'value' | 'contact' | null;
  triangles: number[];
  sides: number[];
  faces: number[];
}

export interface Geometry {
  dimension: number;
  nodes: number;
  unit: string | null;
  section: SectionShape;
  surface: Surface | null;
  regions: MeshGroup[];
  boundaries: MeshGroup[];
  sensors: SensorPlace[];
}

export interface Field extends Triangles, Surface, Values {
  dimension: number;
  unit: string | null;
  value_unit: string | null;
  time_unit: string | null;
  range: ValueRange | null;
  cells: number[] | null;
  times: number[];
  step: number;
  status: string;
  message: string | null;
  notice: string | null;
  sensors: (SensorPlace & { times: number[]; measured: number[]; fitted: (number | null)[] })[];
  readings: { measured: number[]; fitted: (number | null)[] } | null;
  section: Section | null;
  unknowns: Unknown[];
}

export interface ValueRange {
  low: number;
  high: number;
}

export interface Unknown {
  name: string;
  title: string;
  unit: string | null;
  range: ValueRange | null;
  sd: number | null;
  length: number | null;
  duration: number | null;
  nodes: number[];
  values: (number | null)[];
  deviations: (number | null)[] | null;
  triangles: number[];
  outline: number[];
  view: Surface['view'];
  section: Section | null;
  profile: { across: string; lines: { at: number; value: number; sd: number | null }[][] } | null;
}

export interface Silo {
  address: string;
  name: string;
  host: string;
  status: string;
  is_live: boolean;
  started_at: string;
  workers: number;
  busy_workers: number;
  cached_operators: number;
  cache_bytes: number;
  memory_budget: number;
  studies: string[];
}

export interface Failure {
  study: string;
  scenario: string;
  realisations: number;
  message: string;
  silo: string;
  at: string;
}

export interface Cluster {
  silos: Silo[];
  failures: Failure[];
}

export interface Problem {
  code: string;
  detail: string;
  reason?: string;
  file?: string;
  line?: number;
}
