// The parts of the API's replies that the page reads. docs/openapi.json has them all.
type Page<T> = { items: T[]; next: string | null };
type Options = Record<string, string | string[] | null | undefined>;
type Remedy = { description: string; options: Options };
type Warning = { code: string; message: string; remedies: Remedy[] | null; suggestion: Partial<ScreeningRequest> | null };
type Group = { label: string; samples: number };
type Maybe = number | null;

/** Builds a view from its URL. The signal says that the user has gone elsewhere. */
type View = (ids: string[], options: URLSearchParams, signal: AbortSignal) => Promise<import("./dom.js").Child[]>;

/** A value and its name. */
type Choice = [string, string];

/** A heading, what a row shows under it, and the cells' classes. */
type TableColumn<T> = [import("./dom.js").Child, (row: T) => import("./dom.js").Child, string?];

/** A file, and the part of the form that it is. */
type Part = { name: string; file: File };

type Dataset = {
  id: string;
  name: string;
  version: number;
  format: string;
  layout: string;
  samples: number;
  features: number;
  variables: number;
  createdAt: string;
  compression: string | null;
  encoding: string | null;
  delimiter: string | null;
  decimal: string | null;
  sheet: string | null;
  idColumn: string | null;
  samplesIdColumn: string | null;
  skipped: string[];
  understood: string[];
  annotations: string[];
  warnings: Warning[];
};
type Column = {
  name: string;
  kind: string;
  type: string;
  missing: number;
  distinct: number;
  levels: string[] | null;
  labels: Group[] | null;
};
type Sample = { id: string | null; index: number; variables: Record<string, string | number | null>; total: Maybe; gaps: number };
type ResultField = { name: string; description: string | null; heading: string | null; sortable: boolean };
type Rule = { variable: string; in?: string[] | null; notIn?: string[] | null; min?: Maybe; max?: Maybe };
type Method = { name: string; summary: string; needsExposures: boolean };
type ScreeningRequest = {
  datasetId?: string | null;
  response: string;
  method?: string | null;
  exposures?: string[];
  label?: string | null;
  inference?: { method: string };
  compare?: { case: string[]; reference?: string[] | null } | null;
  event?: string | null;
  eventValues?: string[] | null;
  subject?: string | null;
  where?: Rule[] | null;
  levels?: string[] | null;
  normalize?: string | null;
  log2?: boolean | null;
  minPresent?: Maybe;
};
type BatchRequest = {
  datasetId?: string | null;
  eachClassOf?: string | null;
  responses?: string[] | null;
  request?: Partial<ScreeningRequest> | null;
};
type Preview = { samples: number; groups: Group[] | null; subjects: Maybe; events: Maybe; warnings: Warning[] };
type Job = {
  id: string;
  status: string;
  progress: number;
  error: string | null;
  warnings: Warning[];
  createdAt: string;
  finishedAt: string | null;
};
type Screening = Job &
  Preview & { request: ScreeningRequest; features: number; selected: Maybe; summary: string | null; batchId: string | null };
type Batch = Job & { request: BatchRequest; screenings: { id: string; label: string }[] };
type Result = {
  [field: string]: unknown;
  effect: Maybe;
  annotations: Record<string, string> | null;
  rank: number;
  index: number;
  feature: string;
  utility: Maybe;
  spearman: Maybe;
  pValue: Maybe;
  qValue: Maybe;
  replicates: Maybe;
  atFloor: boolean | null;
  selected: boolean;
  observed: number;
  observedAsUploaded: Maybe;
  status: string;
};
type Move = { feature: string; rank: Maybe; previousRank: Maybe; direction: string | null; previousDirection: string | null };
type CurvePoint = { exposure: number; estimate: number; lower: number; upper: number };
type Refinement = Job & {
  screeningId: string;
  request: { model: string; tuning: string };
  lambda: number;
  intercept: Maybe;
  interceptCurve: CurvePoint[] | null;
  kept: { index: number; feature: string; coefficient: Maybe; pValue: Maybe; curve: CurvePoint[] | null }[];
  path: { lambda: number; criterion: number }[];
  heldOut: { splits: number; error: number; spread: Maybe; baselineError: number; auc: Maybe } | null;
};
type ScheduleSettings = {
  cron: string;
  timeZone: string;
  datasetName: string;
  request?: ScreeningRequest | null;
  batch?: BatchRequest | null;
  keep?: Maybe;
  paused: boolean;
};
type Schedule = ScheduleSettings & {
  id: string;
  nextRunAt: string | null;
  warnings: Warning[];
  lastRun: { at: string; outcome: string; status: string | null; reason: string | null } | null;
};
