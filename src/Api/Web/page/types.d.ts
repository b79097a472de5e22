// Short names for the API's types, which .ci/write-types generates, and the page's own.

type Schemas = import("./generated/api").components["schemas"];
type Dataset = Schemas["Dataset"];
type Column = Schemas["Column"];
type Sample = Schemas["Sample"];
type ResultField = Schemas["ResultField"];
type Method = Schemas["Method"];
type Preview = Schemas["Preview"];
type Screening = Schemas["Screening"];
type Batch = Schemas["Batch"];
type Move = Schemas["Move"];
type CurvePoint = Schemas["CurvePoint"];
type Refinement = Schemas["Refinement"];
type Fitted = Refinement & { [Field in "kept" | "path" | "lambda"]: NonNullable<Refinement[Field]> };
type Schedule = Schemas["Schedule"];
type Warning = Omit<Schemas["Warning"], "remedies"> & { remedies?: Remedy[] | null };
type Group = Schemas["Group"];
type Rule = Schemas["WhereRule"];
type ScreeningRequest = Schemas["ScreeningRequest"];
type BatchRequest = Schemas["BatchRequest"];
type ScheduleSettings = Schemas["ScheduleRequest"];
type Result = Schemas["Result"] & Record<string, unknown>;
type Job = Pick<Screening, "id" | "status" | "progress" | "error" | "warnings" | "createdAt" | "finishedAt">;

type Page<T> = { items: T[]; next: string | null };
type Options = Record<string, string | string[] | null | undefined>;
type Remedy = Omit<Schemas["Remedy"], "options"> & { options: Options };
type Maybe = number | null;

/** Builds a view from its URL. The signal says that the user has gone elsewhere. */
type View = (ids: string[], options: URLSearchParams, signal: AbortSignal) => Promise<import("./dom.js").Child[]>;

/** A value and its name. */
type Choice = [string, string];

/** A heading, what a row shows under it, and the cells' classes. */
type TableColumn<T> = [import("./dom.js").Child, (row: T) => import("./dom.js").Child, string?];

/** A file, and the part of the form that it is. */
type Part = { name: string; file: File };
