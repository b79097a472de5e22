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
type Enrichment = Schemas["Enrichment"];
type SetCollection = Schemas["SetCollection"];
type Warning = Schemas["Warning"];
type Group = Schemas["Group"];
type Rule = Schemas["WhereRule"];
type ScreeningRequest = Schemas["ScreeningRequest"];
type BatchRequest = Schemas["BatchRequest"];
type ScheduleSettings = Schemas["ScheduleRequest"];
type Result = Schemas["Result"] & Record<string, unknown>;
type Job = Pick<Screening, "id" | "status" | "progress" | "error" | "warnings" | "createdAt" | "finishedAt">;

type Page<T> = { items: T[]; next: string | null };
type Options = Record<string, unknown>;
type Remedy = Schemas["Remedy"];

/** Builds a view from its URL. The signal says that the user has gone elsewhere. */
type View = (ids: string[], options: URLSearchParams, signal: AbortSignal) => Promise<Child[]>;

/** A value and its name. */
type Choice = [string, string];

/** A heading, what a row shows under it, and the cells' classes. */
type TableColumn<T> = [Child, (row: T) => Child, string?];

/** What an element can hold. Text stays text. */
type Child = Node | string | number | null | undefined | false;

/** A file, its path as it was chosen, and the part of the form that it is. */
type Part = { part: string; path: string; file: File };

type Sending = { parts: Part[]; options: Options };

/** A job or a dataset in the API, and what its downloads are called. */
type Source = { path: string; stem: string };
