// The parts of the API's replies that the page reads. docs/openapi.json has them all.
type Page<T> = { items: T[]; next: string | null };
type Warning = { code: string; message: string };
type Maybe = number | null;

/** Builds a view from its URL. The signal says that the user has gone elsewhere. */
type View = (ids: string[], options: URLSearchParams, signal: AbortSignal) => Promise<import("./dom.js").Child[]>;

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
  warnings: Warning[];
};
type Column = { name: string; kind: string; type: string; missing: number; distinct: number; levels: string[] | null };
type Method = { name: string; summary: string; needsExposures: boolean };
type ScreeningRequest = {
  datasetId?: string | null;
  response: string;
  method?: string | null;
  exposures?: string[];
  label?: string | null;
  inference?: { method: string };
};
type Job = {
  id: string;
  status: string;
  progress: number;
  error: string | null;
  warnings: Warning[];
  createdAt: string;
  finishedAt: string | null;
};
type Screening = Job & { request: ScreeningRequest; samples: number; features: number; selected: Maybe };
type Result = {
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
  status: string;
};
type Move = { feature: string; rank: Maybe; previousRank: Maybe };
type CurvePoint = { exposure: number; estimate: number; lower: number; upper: number };
type Refinement = Job & {
  screeningId: string;
  request: { model: string; tuning: string };
  lambda: number;
  intercept: Maybe;
  interceptCurve: CurvePoint[] | null;
  kept: { index: number; feature: string; coefficient: Maybe; curve: CurvePoint[] | null }[];
  path: { lambda: number; criterion: number }[];
  heldOut: { splits: number; error: number; spread: Maybe; baselineError: number; auc: Maybe } | null;
};
type ScheduleSettings = { cron: string; timeZone: string; datasetName: string; request: ScreeningRequest; paused: boolean };
type Schedule = ScheduleSettings & {
  id: string;
  nextRunAt: string | null;
  lastRun: { at: string; outcome: string; reason: string | null } | null;
};
