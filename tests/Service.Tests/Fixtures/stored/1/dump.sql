SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA hangfire;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE hangfire.aggregatedcounter (
    id bigint NOT NULL,
    key text NOT NULL,
    value bigint NOT NULL,
    expireat timestamp with time zone
);
CREATE SEQUENCE hangfire.aggregatedcounter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.aggregatedcounter_id_seq OWNED BY hangfire.aggregatedcounter.id;
CREATE TABLE hangfire.counter (
    id bigint NOT NULL,
    key text NOT NULL,
    value bigint NOT NULL,
    expireat timestamp with time zone
);
CREATE SEQUENCE hangfire.counter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.counter_id_seq OWNED BY hangfire.counter.id;
CREATE TABLE hangfire.hash (
    id bigint NOT NULL,
    key text NOT NULL,
    field text NOT NULL,
    value text,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.hash_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.hash_id_seq OWNED BY hangfire.hash.id;
CREATE TABLE hangfire.job (
    id bigint NOT NULL,
    stateid bigint,
    statename text,
    invocationdata jsonb NOT NULL,
    arguments jsonb NOT NULL,
    createdat timestamp with time zone NOT NULL,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.job_id_seq OWNED BY hangfire.job.id;
CREATE TABLE hangfire.jobparameter (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    name text NOT NULL,
    value text,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.jobparameter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.jobparameter_id_seq OWNED BY hangfire.jobparameter.id;
CREATE TABLE hangfire.jobqueue (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    queue text NOT NULL,
    fetchedat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.jobqueue_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.jobqueue_id_seq OWNED BY hangfire.jobqueue.id;
CREATE TABLE hangfire.list (
    id bigint NOT NULL,
    key text NOT NULL,
    value text,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.list_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.list_id_seq OWNED BY hangfire.list.id;
CREATE TABLE hangfire.lock (
    resource text NOT NULL,
    updatecount integer DEFAULT 0 NOT NULL,
    acquired timestamp with time zone
);
CREATE TABLE hangfire.schema (
    version integer NOT NULL
);
CREATE TABLE hangfire.server (
    id text NOT NULL,
    data jsonb,
    lastheartbeat timestamp with time zone NOT NULL,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE TABLE hangfire.set (
    id bigint NOT NULL,
    key text NOT NULL,
    score double precision NOT NULL,
    value text NOT NULL,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.set_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.set_id_seq OWNED BY hangfire.set.id;
CREATE TABLE hangfire.state (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    name text NOT NULL,
    reason text,
    createdat timestamp with time zone NOT NULL,
    data jsonb,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.state_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.state_id_seq OWNED BY hangfire.state.id;
CREATE TABLE public."__EFMigrationsHistory" (
    migration_id character varying(150) NOT NULL,
    product_version character varying(32) NOT NULL
);
CREATE TABLE public.api_keys (
    id uuid NOT NULL,
    workspace text NOT NULL,
    hash text NOT NULL,
    is_operator boolean NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.datasets (
    id uuid NOT NULL,
    workspace text NOT NULL,
    name text NOT NULL,
    version integer NOT NULL,
    sha256 text NOT NULL,
    fingerprint text NOT NULL,
    reading jsonb NOT NULL,
    samples integer NOT NULL,
    features integer NOT NULL,
    variables integer NOT NULL,
    features_per_block integer NOT NULL,
    stored_bytes bigint NOT NULL,
    warnings jsonb NOT NULL,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.feature_blocks (
    dataset_id uuid NOT NULL,
    first integer NOT NULL,
    names text[] NOT NULL,
    cells bytea NOT NULL
);
ALTER TABLE ONLY public.feature_blocks ALTER COLUMN names SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.feature_blocks ALTER COLUMN cells SET STORAGE EXTERNAL;
CREATE TABLE public.jobs (
    id uuid NOT NULL,
    workspace text NOT NULL,
    dataset_id uuid NOT NULL,
    status text NOT NULL,
    progress double precision NOT NULL,
    round integer NOT NULL,
    shards integer NOT NULL,
    pending_shards integer NOT NULL,
    round_goal double precision NOT NULL,
    warnings jsonb NOT NULL,
    error text,
    engine_version text NOT NULL,
    trace_parent text,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    kind character varying(20) NOT NULL,
    request jsonb,
    dataset_sha256 text,
    samples integer,
    features integer,
    selected integer,
    stored_bytes bigint,
    schedule_id uuid,
    idempotency_key text,
    request_hash text,
    held_out jsonb,
    model jsonb,
    screening_id uuid,
    settings jsonb,
    CONSTRAINT ended_jobs_have_an_end CHECK (((status = ANY (ARRAY['Queued'::text, 'Running'::text])) = (finished_at IS NULL))),
    CONSTRAINT pending_shards_in_range CHECK (((pending_shards >= 0) AND (pending_shards <= shards)))
);
CREATE TABLE public.result_pages (
    id bigint NOT NULL,
    screening_id uuid NOT NULL,
    first_rank integer NOT NULL,
    names text[] NOT NULL,
    results bytea NOT NULL
);
ALTER TABLE ONLY public.result_pages ALTER COLUMN names SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.result_pages ALTER COLUMN results SET STORAGE EXTERNAL;
ALTER TABLE public.result_pages ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.result_pages_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.sample_lists (
    dataset_id uuid NOT NULL,
    ids text[] NOT NULL
);
CREATE TABLE public.schedules (
    id uuid NOT NULL,
    workspace text NOT NULL,
    settings jsonb NOT NULL,
    next_run_at timestamp with time zone,
    last_run jsonb,
    submitted_fingerprint text,
    submitted_screening_id uuid,
    created_at timestamp with time zone NOT NULL
);
CREATE TABLE public.shards (
    id bigint NOT NULL,
    job_id uuid NOT NULL,
    round integer NOT NULL,
    input bytea NOT NULL,
    is_quick boolean NOT NULL,
    output bytea,
    attempt integer NOT NULL,
    deaths integer NOT NULL,
    is_held boolean NOT NULL,
    due_at timestamp with time zone,
    CONSTRAINT held_shards_have_a_lease CHECK (((NOT is_held) OR (due_at IS NOT NULL)))
);
ALTER TABLE ONLY public.shards ALTER COLUMN input SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.shards ALTER COLUMN output SET STORAGE EXTERNAL;
ALTER TABLE public.shards ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.shards_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.variables (
    dataset_id uuid NOT NULL,
    "position" integer NOT NULL,
    name text NOT NULL,
    numbers double precision[],
    labels text[]
);
ALTER TABLE ONLY hangfire.aggregatedcounter ALTER COLUMN id SET DEFAULT nextval('hangfire.aggregatedcounter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.counter ALTER COLUMN id SET DEFAULT nextval('hangfire.counter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.hash ALTER COLUMN id SET DEFAULT nextval('hangfire.hash_id_seq'::regclass);
ALTER TABLE ONLY hangfire.job ALTER COLUMN id SET DEFAULT nextval('hangfire.job_id_seq'::regclass);
ALTER TABLE ONLY hangfire.jobparameter ALTER COLUMN id SET DEFAULT nextval('hangfire.jobparameter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.jobqueue ALTER COLUMN id SET DEFAULT nextval('hangfire.jobqueue_id_seq'::regclass);
ALTER TABLE ONLY hangfire.list ALTER COLUMN id SET DEFAULT nextval('hangfire.list_id_seq'::regclass);
ALTER TABLE ONLY hangfire.set ALTER COLUMN id SET DEFAULT nextval('hangfire.set_id_seq'::regclass);
ALTER TABLE ONLY hangfire.state ALTER COLUMN id SET DEFAULT nextval('hangfire.state_id_seq'::regclass);
INSERT INTO hangfire.counter VALUES (1, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:57.380972+00');
INSERT INTO hangfire.counter VALUES (2, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:58.380972+00');
INSERT INTO hangfire.counter VALUES (3, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (4, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:57.558727+00');
INSERT INTO hangfire.counter VALUES (5, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:58.558727+00');
INSERT INTO hangfire.counter VALUES (6, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (7, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:57.667868+00');
INSERT INTO hangfire.counter VALUES (8, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:58.667868+00');
INSERT INTO hangfire.counter VALUES (9, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (10, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:57.932692+00');
INSERT INTO hangfire.counter VALUES (11, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:58.932692+00');
INSERT INTO hangfire.counter VALUES (12, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (13, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:57.986073+00');
INSERT INTO hangfire.counter VALUES (14, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:58.986073+00');
INSERT INTO hangfire.counter VALUES (15, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (16, 'stats:succeeded:2026-12-21', 1, '2027-01-21 10:53:58.087157+00');
INSERT INTO hangfire.counter VALUES (17, 'stats:succeeded:2026-12-21-10', 1, '2026-12-22 10:53:59.087157+00');
INSERT INTO hangfire.counter VALUES (18, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.job VALUES (1, 3, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"1\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["1", null]', '2026-12-21 10:53:57.931277+00', '2026-12-22 10:53:58.380972+00', 0);
INSERT INTO hangfire.job VALUES (2, 6, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"2\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["2", null]', '2026-12-21 10:53:58.430995+00', '2026-12-22 10:53:58.558727+00', 0);
INSERT INTO hangfire.job VALUES (3, 9, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"3\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["3", null]', '2026-12-21 10:53:58.580183+00', '2026-12-22 10:53:58.667868+00', 0);
INSERT INTO hangfire.job VALUES (6, 18, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"6\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["6", null]', '2026-12-21 10:53:58.732439+00', '2026-12-22 10:53:59.087157+00', 0);
INSERT INTO hangfire.job VALUES (5, 15, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"5\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["5", null]', '2026-12-21 10:53:58.730946+00', '2026-12-22 10:53:58.932692+00', 0);
INSERT INTO hangfire.job VALUES (4, 17, 'Succeeded', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"4\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["4", null]', '2026-12-21 10:53:58.728572+00', '2026-12-22 10:53:58.986073+00', 0);
INSERT INTO hangfire.job VALUES (7, 19, 'Enqueued', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"7\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["7", null]', '2026-12-21 10:54:03.311092+00', NULL, 0);
INSERT INTO hangfire.job VALUES (8, 20, 'Enqueued', '{"Type": "RobustScreening.Infrastructure.Jobs.ShardWorker, RobustScreening.Infrastructure", "Method": "RunAsync", "Arguments": "[\"8\",null]", "ParameterTypes": "[\"System.Int64\",\"System.Threading.CancellationToken, mscorlib\"]"}', '["8", null]', '2026-12-21 10:54:03.537603+00', NULL, 0);
INSERT INTO hangfire.jobparameter VALUES (1, 1, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (2, 2, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (3, 3, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (4, 4, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (5, 5, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (6, 6, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (7, 7, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (8, 8, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobqueue VALUES (7, 7, 'quick', NULL, 0);
INSERT INTO hangfire.jobqueue VALUES (8, 8, 'quick', NULL, 0);
INSERT INTO hangfire.schema VALUES (23);
INSERT INTO hangfire.state VALUES (1, 1, 'Enqueued', NULL, '2026-12-21 10:53:57.959772+00', '{"Queue": "quick", "EnqueuedAt": "1797850437915"}', 0);
INSERT INTO hangfire.state VALUES (2, 1, 'Processing', NULL, '2026-12-21 10:53:58.054954+00', '{"ServerId": "vm:25269:585c87df-d40f-42f7-a5fb-be42c18697a7", "WorkerId": "c85aebde-5124-4469-be5d-626e0e5377e6", "StartedAt": "1797850438008"}', 0);
INSERT INTO hangfire.state VALUES (3, 1, 'Succeeded', NULL, '2026-12-21 10:53:58.382972+00', '{"Latency": "134", "SucceededAt": "1797850438355", "PerformanceDuration": "289"}', 0);
INSERT INTO hangfire.state VALUES (4, 2, 'Enqueued', NULL, '2026-12-21 10:53:58.432382+00', '{"Queue": "quick", "EnqueuedAt": "1797850438430"}', 0);
INSERT INTO hangfire.state VALUES (5, 2, 'Processing', NULL, '2026-12-21 10:53:58.45183+00', '{"ServerId": "vm:25269:585c87df-d40f-42f7-a5fb-be42c18697a7", "WorkerId": "c85aebde-5124-4469-be5d-626e0e5377e6", "StartedAt": "1797850438444"}', 0);
INSERT INTO hangfire.state VALUES (6, 2, 'Succeeded', NULL, '2026-12-21 10:53:58.55946+00', '{"Latency": "24", "SucceededAt": "1797850438550", "PerformanceDuration": "94"}', 0);
INSERT INTO hangfire.state VALUES (7, 3, 'Enqueued', NULL, '2026-12-21 10:53:58.584556+00', '{"Queue": "quick", "EnqueuedAt": "1797850438580"}', 0);
INSERT INTO hangfire.state VALUES (8, 3, 'Processing', NULL, '2026-12-21 10:53:58.604634+00', '{"ServerId": "vm:25269:776f5deb-e3d4-40b6-9a02-69890bd9eb00", "WorkerId": "d0f9269f-585b-4487-9d9e-6977fb2b8125", "StartedAt": "1797850438596"}', 0);
INSERT INTO hangfire.state VALUES (9, 3, 'Succeeded', NULL, '2026-12-21 10:53:58.66887+00', '{"Latency": "33", "SucceededAt": "1797850438661", "PerformanceDuration": "47"}', 0);
INSERT INTO hangfire.state VALUES (10, 4, 'Enqueued', NULL, '2026-12-21 10:53:58.729677+00', '{"Queue": "quick", "EnqueuedAt": "1797850438728"}', 0);
INSERT INTO hangfire.state VALUES (11, 5, 'Enqueued', NULL, '2026-12-21 10:53:58.731501+00', '{"Queue": "quick", "EnqueuedAt": "1797850438730"}', 0);
INSERT INTO hangfire.state VALUES (12, 6, 'Enqueued', NULL, '2026-12-21 10:53:58.733046+00', '{"Queue": "quick", "EnqueuedAt": "1797850438732"}', 0);
INSERT INTO hangfire.state VALUES (13, 4, 'Processing', NULL, '2026-12-21 10:53:58.749959+00', '{"ServerId": "vm:25269:776f5deb-e3d4-40b6-9a02-69890bd9eb00", "WorkerId": "d0f9269f-585b-4487-9d9e-6977fb2b8125", "StartedAt": "1797850438744"}', 0);
INSERT INTO hangfire.state VALUES (14, 5, 'Processing', NULL, '2026-12-21 10:53:58.750702+00', '{"ServerId": "vm:25269:585c87df-d40f-42f7-a5fb-be42c18697a7", "WorkerId": "c85aebde-5124-4469-be5d-626e0e5377e6", "StartedAt": "1797850438744"}', 0);
INSERT INTO hangfire.state VALUES (15, 5, 'Succeeded', NULL, '2026-12-21 10:53:58.935737+00', '{"Latency": "25", "SucceededAt": "1797850438912", "PerformanceDuration": "156"}', 0);
INSERT INTO hangfire.state VALUES (16, 6, 'Processing', NULL, '2026-12-21 10:53:58.95315+00', '{"ServerId": "vm:25269:585c87df-d40f-42f7-a5fb-be42c18697a7", "WorkerId": "c85aebde-5124-4469-be5d-626e0e5377e6", "StartedAt": "1797850438950"}', 0);
INSERT INTO hangfire.state VALUES (17, 4, 'Succeeded', NULL, '2026-12-21 10:53:58.986856+00', '{"Latency": "31", "SucceededAt": "1797850438963", "PerformanceDuration": "203"}', 0);
INSERT INTO hangfire.state VALUES (18, 6, 'Succeeded', NULL, '2026-12-21 10:53:59.087553+00', '{"Latency": "228", "SucceededAt": "1797850439083", "PerformanceDuration": "122"}', 0);
INSERT INTO hangfire.state VALUES (19, 7, 'Enqueued', NULL, '2026-12-21 10:54:03.364354+00', '{"Queue": "quick", "EnqueuedAt": "1797850443266"}', 0);
INSERT INTO hangfire.state VALUES (20, 8, 'Enqueued', NULL, '2026-12-21 10:54:03.539347+00', '{"Queue": "quick", "EnqueuedAt": "1797850443536"}', 0);
INSERT INTO public."__EFMigrationsHistory" VALUES ('20261221100110_Initial', '10.0.15');
INSERT INTO public."__EFMigrationsHistory" VALUES ('20261221103957_Refinements', '10.0.15');
INSERT INTO public.api_keys VALUES ('01a2983c-88c7-71bc-aa5d-1944d2da4735', 'lab', 'a937286e3fe9f62de85bf65c02fb7daaa944b0ff0fb39d787b036ca9ff10374d', false, '2026-12-21 10:53:53.735361+00', NULL);
INSERT INTO public.datasets VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', 'lab', 'cohort', 1, 'b020899a4b5d195e900203d0532934b7dfcca013b7b3c7bd1047e46a546f8bc0', '5cc75105b97e84f40ef2c4d00c0109c1a951a45afe26c67fd4293e7a598923fb', '{"sheet": null, "format": "csv", "layout": "samples-in-rows", "decimal": ".", "skipped": [], "encoding": "utf-8", "idColumn": "sample", "delimiter": ",", "compression": null, "samplesIdColumn": null}', 121, 29, 3, 1080, 17332, '[]', '2026-12-21 10:53:56.748895+00');
INSERT INTO public.datasets VALUES ('01a2983c-9657-72bf-b74c-c9f03641cd78', 'lab', 'extreme', 1, '4cb8e0dc685e6a24d6dbd18822adaecc12ae17ff1ab420119763d8ad5349ebdc', '00e83c96a5af79ba127e9d1f8aa46115b559c190e862f7c44e2e7398829eb82a', '{"sheet": null, "format": "csv", "layout": "samples-in-rows", "decimal": ".", "skipped": [], "encoding": "utf-8", "idColumn": "sample", "delimiter": ",", "compression": null, "samplesIdColumn": null}', 63, 6, 0, 2080, 3089, '[]', '2026-12-21 10:53:57.207306+00');
INSERT INTO public.datasets VALUES ('01a2983c-9691-79be-a3e1-5fbef5db14b9', 'lab', 'genotypes', 1, '7cd6a1647fa2b58f552b15346fbfd2caf00df7ab7cef74302780d5cbd1bfc064', '37d3adc7cb4d00c3600b0d6dae2e3e24d47e51d1c116ef7b59ce7571dd99fb8e', '{"sheet": null, "format": "csv", "layout": "samples-in-rows", "decimal": ".", "skipped": [], "encoding": "utf-8", "idColumn": "id", "delimiter": ",", "compression": null, "samplesIdColumn": null}', 12, 3, 0, 4096, 59, '[]', '2026-12-21 10:53:57.265467+00');
INSERT INTO public.feature_blocks VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', 0, '{y,age,dose,batch,count,g01,g02,g03,g04,g05,g06,g07,g08,g09,g10,g11,g12,g13,g14,g15,g16,g17,g18,g19,g20,g21,g22,g23,g24}', '\x0205000000000000cc080600737b0300e49b7600a83605002a4afcffdcd80600b5570600bad00900fa56fcffabd4f7ff3ceb060009bc0300a5100200887508005c000100da19ffffa7cb5c0068a80600c95a06004e49faff160107005347feff4b7b0000c12b0900f00af9ff40f207001f45faff1054040031cdfaffe3b10000ead40300ef2508005ad80000a3b00300a28813009bf0010076f386008970feff5b91fbfff778bb01ee6802002d390000cd9f05005492130038580000f6aa02007127070040a8030013740e005dfd06000a9a040082fcfefff2550200c6e00100041e0b00d711f8ffe75c06005a570100637b0400b0533500d5310500973c04009f0d03005af70e00afecfdfffa1a050003de0700fd4bfbff2ddfffff5eaa0200bf7d0600a13bf8ff091907008f5f050074fcffffe9fb0400c62300003c1ffcff13634f007f160600231d050052e90c00bd09fbffd0dffeff44d0fbff7593fbff5684fbffb9730100c6a8ffff93a4060010450800f4a20000d452f60bbcec03002cc9fbff4f1bfcff7e87fdff1d50feff47e8fbfffd73f9ffb2f1ecff78eb0900e0ca03001587050025d5050016920500e6a6fcffc2d10300218d090066ce03003a1a06005182fcff573c070021f50600b6c9fcffadf908001ce3fdffa26a0900e08c07001d227501a6600200b0d74500acc24a00fc3d5700b8db200074c2780058cf2d00f8d72a0088312d0024d25900081772008cc9270034784900c4e97900683f2600a85a4800a85b4c00f03822004c4c26007c752200f8d15d008c631f00d8c174001c5f20006c013300b0136e004c8529001cc86600ac8b4f00fc436f0004472d004c8b2800700977002c394a00bca4300088993d0074e34d00fca72400ccb75d00fce36500f05d6b006c856800dc4c2200a4314800a06f3b00ac2065004c955000f8712200a01d380074b03000a8a13800ec162500a088220048a85f00c85e330070be7600b0fa6d008cd07500d48c5d0028db3d00d80f68000cc4750008ef3500d84c49009cb17000a09b6e00ac661f00800d3600b4534d0088234000b435200040b375006cc46a00980a3a00c4752000c0bb4c005c913a00ec3b6e0088f6530074b93b00c0de420048ff760000ce3100e0365200586169007cb1630018e4670000456500a4875b00a0955600ac074c00ec5f3600c8cb2500a4ac7200bc053e0090ab6900c88363003cc9770028bd5b00101e72000cba6600849879002c31430020b7460060f5450054e93f0058832900c00562005c894c0050742200943e500078ec3100502c60005c362c00f40a3d0014105e00e84130006498530010a73e006084750004cc4d00648e760074120100a8f10100bcfa0200fe5b00001e0f000060c002008c5f0000404903001e6900003acf0000263400007a8a000054fb0000d8ea000056f900004c4a0000ba0905007efe00003a420600babc0100aca10200f08200008c0d02000424000026cd0200d2280000e401010094cf0000a41c030010130000e222000096c80000e0d30000562c000006ac02001a270000b46e00004a6f0000642300002ed1000046640000e4cf0000fc390100ee5b0100dc470400c0e80100b60102005cc30300622203000afe0100e69100009aa704000433000042660200f0030200a0090100c65c0000e6000000021c000002640300e49d0000002300006c330100d8030100a6040000c0c100003e030000863300006a6800009e7e06006e3b0100e68a02002e600300c2a10000848b04009046010062a700008ea300006a180000322003002a990000c8b4000054ce0000981b01002eaa04005057030082310100fc58000090a0010022ac04007c5e020076e20100f843000050fc0300f80200004e980000680b0000ae3800009cd600008e6f0200784501005e50010018960100f0eb000092390200064000003a2f00004a7e000038df0100709702002882050062290100f09f0100ea82010032d601003a4d0000be14000060c700007ac600001cfc00000679030020a1070020a10700400d030020a1070000350c00801a0600400d030060ae0a0060ae0a0020a10700a0860100a086010020a10700a0bb0d00a086010000350c00a0bb0d0000350c00e0930400a0bb0d00801a060060ae0a0060ae0a00e0930400e0930400400d0300e0930400801a060000350c00e0930400400d0300a0bb0d0020a1070060ae0a0060ae0a00a0bb0d00801a0600a086010060ae0a00a0bb0d00a0bb0d00a086010060ae0a0000350c00a0860100c0270900a0bb0d00a0860100a0bb0d00a0bb0d00c0270900e0930400a0bb0d00801a0600a0bb0d00a0bb0d00a0860100400d030060ae0a0020a10700400d0300801a0600e0930400c0270900c0270900c0270900400d0300400d0300a0bb0d0000350c0060ae0a00a0bb0d0000350c0000350c00801a060060ae0a00a0860100a0860100a0860100c0270900e093040020a10700e093040020a1070020a10700a0860100801a060020a10700a086010060ae0a0060ae0a0020a10700801a0600801a060000350c00a0860100801a0600400d0300c0270900c027090000350c0000350c00801a060000350c0000350c0020a10700400d0300a086010020a10700400d0300a0bb0d0060ae0a00801a0600801a060000350c0000350c0020a10700e0930400c0270900400d0300400d030000000000400d030060ae0a00e09304000000000000000000a0860100a0860100400d0300a0860100801a0600801a0600400d030000000000a0860100a086010000000000e0930400400d0300400d0300c0270900a0860100801a060000350c0000000000e093040000000000a086010000000000000000000000000000000000a0860100a0860100000000000000000020a10700a086010000000000a0860100a086010000000000a086010060ae0a000000000060ae0a00a086010000000000801a0600a086010020a1070000000000000000000000000020a1070000000000801a0600a086010000000000e093040000000000a0860100a0860100e093040000000000a0860100a086010000000000400d0300400d0300a0bb0d00a0860100a08601000000000000000000a0860100e093040000000000a0860100000000000000000020a10700a086010060ae0a00a0860100a0860100400d0300a0860100c02709000000000060ae0a00400d0300400d03000000000060ae0a00400d0300400d0300a0860100a0860100a0860100a0860100a0860100400d0300400d0300400d030000000000e0930400400d0300400d0300000000000000000000000000a086010000000000801a06000000000000000000801a060000350c00a0860100a0860100bc4afeffeea700009ffc0100b0e800009590fdff0eb9ffff30910000a0bbffff12fbffffabaf0100bec9020068a70200cae6ffffc00efeffa0f901004b78feff892afeffc38f0100311d0100f907010094000400ba3301001878010006cd02002354fefff3c2000022b4fdffdbedffff7de6fdffff42ffffe8690100f319ffff8d9f00008d5c0100f6cefeffc2c7ffffbb320300719200009dd7ffffba350100679cffff1590fcffe223ffffb8650300c4ffffff4db502002cd000006838ffff3e0301006e7a0000477b0200ae8fffff1ac900005ee1fdffb39401005de9fdff9f9b0200101a00004695feffd32000002d51feff5e6cffff95d300008baa01001785feff8636000056960000ebe5fcff5d070000a32bffff2fe102003208feff29ca0000e03dffffc389feff239a0100f3f400003ce6ffff0a630100caf8ffffa64bfeff8a1f02003c8000002e950300a683010010400000a672ffff52a1ffff2a0000007d5effff84270200488cfeffb2000100143dfeff6a400200ce9600000605feffff3700003fd8feff6c39ffff207000007771ffff61f7ffff82d4ffff90db00008639fbff85e500006b5500007df90000e448feff2c5afeff806afcffd7fa0000ae8900006764010089a7ffffe819feffb6c202008d980500e3aefeffebb7ffff5520ffff91af0100e9c2ffff956b0000ffec0000318afeff985e01001f59ffff8fd600006e4a06006490ffff28c40000fe0a000035a1fffff558020058bf000066720000c8f5feffef7100001ae30000ebf0faffedf10000caf200009625fdffd0e8feff8cb9ffffd890000095cafeff4f63fdff0ec203005789ffff2936f9ff21dcffff9a4d02004e3d0400294b010037ae0000e8c0feff7f9cfdffc3d2010034d7000014210000f122fdff7560feff2da6f8ffc9d6feff404ffeff240f0200a5e0feff26540000669300004a5d0200eb88fbffbbb2000030870000dab002002387fdffcbedffffd3e70000fca50100660cfdffa8080300d7c5feffdafdffff74b701005417faffe093ffffcd2f01005b35ffff24e90000b697fdff8582ffff6bf8ffff087ffeff512f0000da1302007ffbffffc5e4feffedb2000029610100d4e50100ec12fffff4b800009fec01006fbcfdff132b01004a81ffffaf2c0100136cfeff2b6700001ec7feffd944030040b1ffff65d2feffb47f0200586800008fe800007f59ffffff4dfeffb62a01006389fdff9927ffff35e70100405d0300b018ffff369d0000d688ffffb0b9ffffb05000005006feffa06c0100777bfdff76bf0100c0ac00007a9d00002b0c00000786fdff29d3ffffb475feffb1ac0100c55c01006fb7020098170000cc780d0021e20100162f00003545ffff3a0a020027b00100b9ba010007b2feffecc5feff64be0200a555000088c40300cd23ffff910d000034c70b001a5301006c1a01001e1900001372ffff9c8c000045910000807cfeffb1970000e303feff87030300356bfdfff42c0000de9d0000cba0010044bcfeffed51ffff8bdb000053d702005530020034def1ff4325ffff22d0feff822a1a00c0a603009206fffff501ffff507affff6081ffff89b2feff95a70000e466ffff463cfdff7fa50000688efeffc33600009a0d0100cf26ffff27b2fbffc16effff987102001834fdff50b201002ba2090073bf0200de630100faa7ffffaae9faffa0d0fcffea38ffff210fffffac460100b0e4ffffda1502000b7a0000674c00003068fffff7700200554f0100545a0000c0550100a8b600006f6ef5ffb0160200b60a0300a9d90100e10200002800ffff3e2000007042feff2312ffff335f0000b22b0100a1c0fdffeffcffff5dd300000a6044007228feff9df4fdffdecbfeff729afeff5b37ffff63ec000070e2feff999600001355fdff997601005cbafcffbeae000000490300f0c300002562fefff974010076c50200de650200e939fdff187efdff20b7feffdbec0200ec6102003e160000088e00007b7cffffcaffe7ffaef9fdffbc3d0100edc400004a20fbff986c0000e44ffbff98710500ebef060027340500b242fdffade5feffe6a40200a74401004363fdff6cf30100d24c000061f4000080ad0100671105002c4d0200c163f7ff344fffff7057fcffc0f3fdff854b06002c7a4b07b6320800b86ff8fff9a4feffb231fcffe0b105003bf201005d92fdff7b4ffeffd4400900227c0600abd0ffffd2f802002257f8ffa361fbff8b30f9ffeeadfaffe272010084070200a6c5170078e9faff80cefeff4ed701006baa0700fa150300117a060013c302007e5a03004568fbffcedc0300c9430000f2d6f9ff7a04fcfff1daf8ff4b7404005109f9ff428e0100ff1f02006101010086bffdff700bfbff9d33ffff04722dffbee3020079340400531703003bd3ffff553dfbff22ec0400fbb2010064720100342f07002e20feff576c0000824b0500980403009318feffeaae0400b961fcff30d9faff9ecbf8ff9d1afbffd7f4f8ffefa3f8ffa99dfdffab170000c80f050055a600005b42feffec7e0600bf5dfcff656af8ffec96feff0ec3fbff48a2feffc6b5fbfffcf6ffff66f6070010ff02008ef301009f4804003f710100c1f6f7ffe715fffff5b0020098e4fdffd5040600440ff7ffa62c050094930000b5ccf9ffe7240400bf4ffaff73bf0400132cfcff52f6b1ffde4b0100535c00006bfc09004b66feff6139fefffc7e01004be7fbff1483faff9e71feff3a6cfeff86b6feffc80f010029d7fdff41f7fdff949b0200c6f6fdff8227ffffd3500100eb1d03007f57f5ff816701005ef00000672400005d24ffffc9630100dec000003bd7fdffb6cdffff2c1b0000279f0100a9ddfdff40020500635cfdff235901007e7c01007c4e0200e3d0ffff400ffeff152500007b30fdffcf6afdff14680100609e0100ff0503002dc10100dbce000095210100e515ffffa8b501009aeeffffbe83fcff50e8ffff1dbb01009aecfeff8354ffffbc610500cad10200973effffe89601007fbdfffff8c50700225d0100eff20000c4c600006fcbffff72420000a3ed07008552ffffe58a0000b026feff80410100a23501004a73ffff398a00002d350200345b01000d8bfdff149b02005f32feff6bdcffff095affff5244000044ee03004721000040540300072d01009b7dfdff8140ffff51b0020097b701000446ffff722500000a920400e11b080079c0ffff9f7afcff36c6feffee7e000014dd00004c780100fe720100258d0100b58e0100fd6a00007189ffff7783ffff153bffff902500001ce5feff17410100f7520100a3900100ccc2ffffe2fbfcffd5e2fcff6124feff4e2a0100ab7effff3353ffff519101006576ffff38dd00008bc601001f34ffff7be801004d690200bbfa01005b61ffff77caffff6551ffff0cc1feff51a3000018820800ef2dffffc3f8ffff3426ffffb3370000144c00002c3b0300e5dbffff92b4fdffc8d40000cbeffeff2d9200000e3fffffd7d2fdffb9d5000000e7feff2fd9020078ff00003419000085130000841ffcffc6a3ffff6fdb53007b180100a0a1ffff5024fffff1300500febbf4fffa770400ae9d0200826a030022bbfcff12d30100e724feff69f1fdff3c9f0100b860ffff13970300028601003762feff192dffff2c3a00003a040100d68200003d580000588ffefff8ae1500b0cdfeff3ec3000013c20100f954fffffb60feffb338ffff27aafbff7d4000005eed0100ee76ffff4d3e0200d2ee0100c647000086b2ffffe6940100bb85ffff1119000013de010058d1ffff698df3ffe4c000008681ffff9cbefdff32560100e7c6feffcdaffdfff9c4fdff2798ffff173f0100887cffff91efffff0ad6000066fffeff6242feff13c702008c6a010078340100b07affff42e3fdff025cffff20d6feff20f40000b133ffff77430200123901009897000027580200bd5bfeffe0ac0000a4d4fcff2c5effff9ebc0000eec7feffe9fbffffcc080000e3b6feffe120000056eefeff83c5feff6701e9ff5ea7feff966c00001f05ffff3b9a0200ef5a00008378ffffbe3100000988000052c7feff623501009c29fdff8a1300004d720200927d09004f360200e0ee0100151800008f700000126d000080df0100950cfcff31150000ccc400008f64ffff2508000067ca000040c00100a2c8fbff483e01002e5bfeff82f90500bb410000b4760100bf4900006bb7feffabecfdffc09dffff0a64feff9d6d030082320000e7d4ffff1a2fffff4a2201003effffffb7b5feffa946ffff0bf90000711efeffcddc040099a00600a1190100a42c02001385010054080200072afeff96f101004db9fbfff71a02009c7dfeffb8b6010039b6000063ebfeffc7e600001472ffff71ca030005e6fcff5e0e050031100000893bffffa16c0100ec3001008bd0fdffb3c402001a50ffff9c640000d5900100f3bf0100b4b1010006800100a149feff80c40300320b0100debb070031b40000a9450000db88fdff492afeffed94ffff40220000bcf0fdff82bcfdff7d6affffdcc1040059d4ffff50affcff3eb2ffff06f8faff765afcff0e0c0100784efcff833dffff8c3b000047e000000625fdff1d1000004f16fdfff3de0700248a0300d1feffffd2ad0100531d0000953300008803feffa2440000283100008bb500006cebfeff9f31ffffc192fcff55e60000dd3500003efffbffbd1407004327fffffa73ffff8b7501004fecffffb96f0100bbe3fdffd6230100a37cfdff1cc0f6ff0781ffffa9d00000cf69feff74630000413f00009909feffea64010018e300002775feff556bffff5b8a0100f222fdff272b0100a46e00009126ffffe4defdff82a7f7ffb1400000c2c6ffff14010100393a0100fae80000f955feff27680000e8430000003700006e920100dd84fdff97f1ffff5334ffff99f3feffb4bbf1fffddd00001b35ffffd988feff9c35000029fcfeffa37bffff093e0100baa90100a4970000c3cd010016b2feff2abe0000cef4ffff01f7ffff78acffff331ffffffe87010043c8feff3bb0fcfffe0d0100edacfdffec860000e7150300f30901008d110100012fffff0f0a0100e1e1ffffa04100005b770100e50b000014ddfeff2febffff7fa2fdff43bffcff6afafeffe6f00000e7f50100e9840000a6f6feff4cdcfdffdd04fcff6cbb02001f07000094c4ffffd2effcffac71feffc830ffff155402003bcaffffdaf6feffae65fdffcf92feff081a180008faffff75ff00006f2c0100ee470000cbe5feff5379ffff3ce9fdffceda0100922100009f840200ea9b00000735ffff7531feff7b520000f50c0000b1b8ffff2a8801008145feffba200100f3b300007a0401002fc4ffff753ffefffc7bffff9f8ffbfff4e4feff2f3800005d11fefff6effdff5c46ffffe45300006092ffff4646efff504c04003fff0400c13b0300699cfdff681b01004dfcf8ff2994000054a9ffffae58010080aafdffe2fbfeffb39b01001a7bffff540b0100fa2f0100093700003a19ffff341b000004550300a04d00005f3affff7ae4ffff90c5ffff562e0200b1c50100a282feff44b301003390ffff79c5feff85ac0100f70100000072ffff2bb3ffffbb69f7ffbace0000fb06ffff35e6ffffd075010016010300a54bfeff655900002bf1fbff72a40000a05c00008d9bfcff3e66000003e8010080be0500fbc101000df201003a5e000092c6000092af0100e0cffcff7b6dffff47f5ffff5b99fdffcdfffeffc7bdfdff59a1ffff60a9ffffe830feff6533ffff2b5c0100abfa04006e1201006d150200eedbffffbba500007e3d0000ee0cfdffb4a0030006ccfdff98b2fdffc8b80000f10e0200e50dfeff424c01002667eeffb2b3feffc78d0300d26f01009104fefff8dfffffd69604001fde0100652bffff70820300da800000959e00009dcc01002438fcffea780100ec110000ce2fffffef020200d1450000a57efaff8704feff9180ffff383affffe7070200e28c010063a1000010210100e96f0000ad8dffff56a3ffffcb0e0200aa9bfaff3401feff6afcfcff2a073d00c78500003228fdff07b4fdff9024fcff41c8010065380200b08b000051dbffffe39e0100155901008f42ffff1fedfeff5906ffffbb2efeff8eb8ffff4327ffff67ab00000705faff0cc1ffff66ebfeff883b0100d995fffff768fdff55d4ffff7b2e01001b68ffffbceafdff7a03ffff4d8dfeff62f3feffcd6a00007c3604000d13ffff73c8feff531701002f07fdff61c4000019effeffd31e01000c54ffffbb65feff7baeffff65610000b210010022b5000068f90100f9ccfffff1ac070048b3feffabfcfdff22110100c2300000a7b400005e0c0100c313feff1a54feffee53ffff7f52feffca08ffff0be9010004510000794302001336ffff4f36ffff38d2feff27ae00006bf3000065a50000845cfdff34720000d8bc0100025803005437000077c2feff60830100efce01001993feffff95020031090000c22506001f46000064f9feffacf7d3ff2e5cfeffd38ffeff8ed70200cf510000a137fdffb584ffff695e01007ec7fdff32530100a9e800000d5d01000d34020077da0000c87d00008e43ffff6d2cfeff7e3e0300dcdefdffe964ffff42540100062f0300a6cb0100df80feff94c00100675104004a3bffff6491ffffe3640000485500000a1d0300512b0100df5e1000c5b70100c54d000058c90200010effff3ff9fcff4e9affff0a82feff2850ffff77e9fdff9350010018a2feffd4a8ffff356f0200c8b7ffffc8090000dcc2fdff03e9feff580efeff123a00005768fcffe045010050d2ffffdecc01003185ffffc69e0000ccab09001432ffffa0ddfeff584effffab170100854f0200cae1000040fafdffc009ffff01d3ffff7aadfeff8e40fdff9d2f01007d0afbfff59f02001ca600001bcaffffffdffeff9148fdff9610feffd181ffff695c03006ed2feff334a0100fb440000f25affffa52e0100cad20300b7ed0100a90c04001c2b02008a3d0200946bfdffb8030200786600001a0200007f130000d25b0000220d00008a1c01008b9effff8d0e05005c88000066c20000c0defdff2cc5fffffe6b0000de6d0200ef4f090027cb010009310100056afeff964a0400ad0cffffae0a610089a4fdff5f7b00007d86ffff1f1b0200c23e00001a6e0200c17202009084ffff350303005adffcff7c6c0100864802001c5fffff2985fcffb545ffff4276feff535c000046bffeff2938ffff082fffff0fdb00001f690100e691ffff0d3a070052f6feff9a8e0000414e000099be000090f9feff6cad0100f8dafdffcacbfdffa97a03008a67ffff12bcfbffdfdcffffbf7affffa8fdffff6c370000478100003ecaffffff820000d9410000690101002e6affffe2eaffffd29cffff2938feffe138ffff807702009e30010096c10000bef100008e580500943b0100c77a0000dc620000faf4feff2494feff0825ffffd8710100647effffd39bffff5ade0200d4260000210cffff2c80ffff010b000016eaffffd9cb01003f93ffff1bc5feff2ad3fefff1b2ffffc6e50100f9de000063c8fdffd72400004856feff08251a006ee3ffff502701007ae50000b92cffffe994feffc2b600007ba3ffffe4a7faff2cb70100cbdfffff0f80ffffb206fdff779cffff12eefeffa7efffffd7a4fcff98b40000c1f3ffff77a0ffff39d9fcfff6ef00000d29feff351801000ba3feff132b010080aafeff6d1d0000a7caffff050400008df80100c8070000922effffde220000add3ffff3b2c0100edc1feffb6bfffffc880fcff988cfffff2acfeffa3a0fdff7469fdffde83fdff38771900855800008d86feff698a0000bd35ffffa8bfffffc2910000e791ffffb835000013880100c9c60000cb8e000031070100f985ffff1e3dffff321affffca01ffffb725010033f8feff1965feff52a1ffffeb38ffff63640000b7ef0100d9b5fdff81c3000055bcfdffb712ffff62fafeff82ca03008782fcff0c0200009bccfeffde58fdff6b460600a98e02003ba101008c28fdff8701000036fa0b003999ffffdf7bffffc6daffff4c5a0200404d020095c601001859faff836000000a4000005c48fdff289ffeffa75bffff3edb010089770000189b0000ac56ffffe9d000001163010082ec00001552feff8e820200f17efeffa5ad0000ec1f05006f77fdff4def9dff5ac1feff7609fffff73b0d00965bffffe305010093c0000077a102008db502004d540500976801006ff5feffba5affffb2fd01004c410100770d0000651600006cea02001fa30200749a0000ad5cf9ffcd35010009c90100b3f1feff356b0100c6e6fffffd5bfeffb1220000911c0100b6aeffffcf8efeff93f2ffff3e07000063e1ffff00ceffff1e3fffffcd14feff6278ffffea830200ae1d01001b13000012380100061efeff8a65feffb0a7fcff5c04000088d7010017220100a210fbff96c60500943601002d8afdff58faffff1f4c00000de607001a5cffff29fafcff0c180100f47dffff6e1c02001248ffff96fefffff0e1fdffcc05ffffa6e9feff905fffffe17dfefffa17030015f3fdffa59900006f2a0000f6daffff6f7effff1820feff494b00008740ffff2a4effff527c0100cdd000009f9d01007a42feff8a3302005ab3fdff7268ffff310d0000fcbafeffe4edfffff9a70300d9d5feff9a7cfffffa4a0000cbdd000050360000bc0c01002383ffffa608000053ca0100a6c20100c6290200dcbcfdffc0aa0000bb9900005f21ffff89c5ffffa82002004665ffff995bfeff2ebd02005bb50200767703001f170300f43bc3ff380f1f007c26ffffb681fcffb997000060420000b75501006658feff420a0000d03800004206feff48ecffff50ebfdff3d1dffffa7eb07001926ffffa3abfeffe8a2ffff521b0100c28bfdffd00b00008c920000520300007f060200f565feffd263ffff31a1feff78c002005abb010001e9ffff65e0ffffb859ffff10d0fcff1825feff4c670200a9120000effbffff0f76ffff11200000c5dbfeffbd5b01008f08feff6e9ffdfff60e04005ac90000f249ffff08e70000cb3b0400c563fefff35a00000679000030580200bd80ffff4341ffff5beefdffab750100617bfefff76b000059b8e3ff1db2ffffa27d03001f23010075640b006a0cfdffecb30600ba2bfeff77e601008f3c0100dcebffff5565feff294f00005ce3ffffc6e8000003eed4ffbd4a02007b000300dfcdffff3ea90100b3e8fcff6e0601005f75ffff5473feffa6760800fa03ffff9eafffffab0d0100816d0a00c423fdff2306ffffa492ffffed3cfeff30a3fcff9dc2020053c90100f7ad0000531801009cbd000016010200b18efcfff396ffff61380000746affff4bbd0100d7eefeffe332040034e001005f70ffff0b4e0000991fffffe479feffb8a0fffff353020029a5feffa890fbff1171feff61a50000646f00005892fdffdb71fdffcf69ffff960ffeffa9e4feff602a000001c6fffff8a6ffff164c02000f0f0100815f020073ae010028130200448ffcff6640fbffac8effffa7d400009c8dffff69b300007f1703008beafcff000cffffae0a01000c7effff56affeffab4601007ff5fdffa52c0000412bfdff3101020036d1ffff17df0100a447ffffa9670000f78c020026b300004c93ffff087cfdffea91fefff6790100694b0100d36402005f450000e6700200611b010011e10000c5e2feff9b0afeff627bfeffdaf3ffff2b210000c175feff339003001e32feff6e68ffffc42500002824fdff12b5fcff988dffff855a04002e51faff485a0100b8d3feffd6520200e56801009f00feff40b7feffd08ef6fff6db00001439ffff813501002785000072b60100dbb700007524010095b7fdffd4fcfdff3e36ffffcbdbfeff640bfcffb46afeff4856fcffb59b0000d2700100b39e0300b367fdff083d0100b0abffff874300003963feff037e0000b3bbfeff60060000751601002c7dfdffd29c0000316801002334010000a001006d87010006bb000014700000fe460200ec77ffff49590100a9070200b87a040040cbfeff39c2ffff856601006ecaffff7ca36e007473fffff2490000cfebfeffe2f10300a82a0000e12cfdff10bb0200871ffeff48510100450ffffff04b0000348002002b754600d315feff8b70000092b70000010efeffc98300000d6b010006b40100a6190100b2f7ffff5b340100226b00009b57010084380000d920fefff7afffffcaa3fdff2fe90300eb9dfeffd22f020063a00300a10300007a1d03006195fdffc4180200e9290200a4b501009612faff4d2e0300e587feff1813ffff6f48020019d1ffff3e0effff0aaa0000f80f0000e5c10200791601008092010073420100f103ffffd4b70100ebcffdff21c9fdff2594feff7e1c0000dc40040059da00001e4dfeffd9fefbff510a0100ffdeffff619d0300cd2400003081f7ffbd1dffffdae40000d83efbff5f90000070a8ffff0e2efeffa2c3ffffb2faffff7af1fcff128803009027faff298d0f00845902004794000082040400c54d0100bb44fcffdfdbffff024701008512ffff79a402003174feff4b66feffdd47030012870000de89e1fec4afffffedc89a00304f0100e276fcffaf7b00002f150200f28401005ed3feff7c14feffd10e01004450ffff0a0effff7f4b0400a3dcffff5033ffff7c9c00004dbaffff9ed4feff5616feffd46d00008ccdfdffe1c5ffff251600009469000025e2feff09f50200f6a9020011ebf5ff003d01006d9dffff3f7bffff919e01008fbdffffe34000000d1a0100820e0100d5f6fcffa22000005f7301008a94fcffe30efeffad4effff066f0200a1c3feff907e010076290100f2070100454effffa737ffffd6db000064330100e247fdff0824000062880200f29affff927bfeff69c3ffff9a39feff03b1ffff88b50000480a0200d045020039f9feffd7c8fcffba1cffffceff0000d764010070ff00000e650300668d00005928fbffc2e6feff9c95fdff3f280200df4d02007107ffff3c7d0200ee67020015a0faffb172ffff2730000032740000cabbffffd3ea0200e264fcffcfce010020e5ffffaf4c0000d794fcff1417fcffeaa1ffff92ea0100b3ddffffd505fdff8b580000ef9afdff88460000d0b000003bf4ffff9bb70000c9c30200414dffff629a000024ccffffa4a9fdffd454feff5cefffff4aa9feffb2d6000026a3000089bcffff079800001bb2fefff6140100b017ffff975e0300aa38fbffb1fcfdff7119f9ff3ae1ffff702f0100aea80200b8bffdff9fc101001a1b010031affffff63c0300d85bffffe74000004dc600007baa02005f8affffff87ffff913d0000e860ffff8061ffff404300007bb6feff9fd1feff1879000037e0feff6bec0200122fffffcaa602008592ffff9971feff820d0100446901001603000053d8ffffccf20100c227ffffade900006a050100596dfeff325c020077750200fd8afdff4a70feff8a7d0000e1d200005585fdff3adc0000d6640000e6100300a431ffff13b50000a028000041270000bf0c000051f80000b00dfeffe687feffaae80100d0d3ffff3aedfffff2e4ffff3750feff847afcffa13dffffa2f100009084ffff50f20000532dfdff7006ffffdbc7fbff0691000046e3fcff7bb101006ca5040016c1fcffecf7ffff88a7ffff1f5802003a12feffe9fb00009b85ffff64780100e4a2feffd84dfeff626e01005382feff3587ffff07c8000057b9ffff335803009990000087a10100fa680000372000004d0b00006ab4000017ffffffa12c0200110e0100e2ff0000d0a1ffffad4bffff956f0100c844020013a6ffffa2a6ffff94c6ffffc86d0000ee54feffb13dd6ff3099010088cafdff94f10000fe880000f5d10100bd62ffff480c010066b501001649ffffcedf03003b76000089e40000b5e0feff792cfeff2c67000065590100d5a9ffff3ac00100515a0100b6a0ffff70c6ffffb2eeffffb5cd000088d3f7ffb0700200f30d0300a138fcffda070100f628fcff8bb000006331ffff3faeffff37980200b1e6ffff309610009003ffff458fffff755efdfff2980100f3cffeffbe0bfdff976afeffa3ff0000f34afdffdbbbfeff972a000058e000005ea9ffffad05ffffdf8c020083fa0000f375feffd638ffff3fd800008f74feff3359020089c3090035c9fcff25eefdff074affff1de8ffff09d00100d2aa02006c910100b458ffff315501004a4b000057d5feffc6270000dc66ffff3524faff5d39fdff2d51ffff776d000042bbfdffdde7010099a6feff7e9afeff88b4ffffeb640100f7a601003934ffff4ba6ffff39000100ceecffffa82c0100b3dffeff4df6feff8772fcff2febfeffab98000026fbfbff516e0100b3a103006c7001001cf9feff60320200fd03feff4f8b000046950000aeda0100c605feff28e1000074a7020064a30200d2a60100414e0100a381ffffa4fafeff5eaeffff1a0bffff7f2901003e240000d995000062630000c953ffff6c330000cb070200a01b0200ee84ffffc085ffff37630000b02efdff44cdfeff41d30200f4d3ffff034d00001905ffff8653ffff63c0ffff4c750000a43f00009c030200f979ffffe3e7fdff0ceb000047f1ffff05100300536d010065c8ffffd61a010046b6fdffd569ffffcb37feff60bd01007f2700002c1bffffd8d0fcff7c07010009360000a512f9ff1860feff8fd1feffa10f01006c11fffff4cafdff379bfdffe740fbff30f20000a66b0000ae3202001d0fffffb74bfeff6c38020030e2fcff981d0000be7400006806fdff1a94ffffb976feffb27a01000e5c02009a840000fe9107009a1201004eecfeffb1810100ec25fefff36f010037fdfeff8bc80100c90b0000394c0200f74c02009ca2feffb449fdfff90a06002e7300005dc301004733faff445802000824000035fdfeff60c20000320501003ebbfeff049f0500a8220000b21602007ade00008fcc0000b444ffff65c6ffffaed10200a9cd0000a99500005519ffff7ac1feff254800000ec3ffffaa41fdff0a8e00003ac0000017d600006214feffa661fdff92d6ffff59e6feff4fba01008f12020041cffeffdb6f00005aeb0100542efcff23f7ffffb1f9ffff30d5ffffc26604007cf80300317a000023a400002df5feff4f0700003ec8fcff36a0feff9127feffb97c0000d2f100001c0cfaff24e4feffa22fffff9ad8feff294b000051080200cd4bffff8b01fdffe6ebfdff8686ffff0bce0200064800008a3502001c8a0000825a450034c2fdff51c7fdff9a87fdff77fdffff62f1ffff376b000061eefeff634effff4ea1fefff6bb0100b13f0000d4c7feff4928010018e6f5ff50050000b57101008a11f8ff0d1f0100f65bffffd8f8fdff515ffeff4311000010810000c27f01008e97fefff92801004335feffa78d0100d426feff98e901007a41ffff22200000aad0fdff2095fbff1cdf000009e8020049bcf6ff9f5e000031360100f8bcffff2fcdfcff4aa5ffff015cffff5afdfeff1ed0faff039dffff4d2affff607dfcfffd140300d8d4ffffed6c0000f1bcfaff76eeffff4d08fbff7f6901002fc50000bf041f00f70affff614f0100455fffffcd5effffcac40000dc80ffff7770ffffb6e00200658c0000e33bffff9563feff8e450000eea5010064ed01002deb060018b0ffffa833ffff0f2100003f9b00003a23000077e400003ab0feffe5d3feff7848feff6df304000ad8ffff372500002810fffff6a00100ed72ffff3716010074b5fcff335f01007ea4fdff8eab0000bda8ffff72f3ffffcaa50000e6a70400052effff0717000055affeff3b79ffff57acfeff0de9fefff1e90000754f02001238feffcd7400008a8300000ea900005ee8000009abfaff3fefffffe6eb0100c1040600c4e6feff05d50000e9870000108d0100340bffffc640000009780000cadcfeffc99b0200a74fffff5a17feff61fcfeffca19fffff769ffffa0aa0200bd94feff7777fffff8a901007a080000ae90feff408801003185ffff7e7f01007f300100c6f501001c9afcff6c950200ac59feff2bedfeff72fc0000ec3d0100d67b0100bd9f020064ef0100751304000b820000450d010080f00100bc26fcff0bc00100b1b2ffff2aa3010010e0ffffae66ffffedbd0300405d0100135e0000da58fcff40c9fbffada1fdff4469fdff74d1feffe1fefeff9fcd0000f92a01002c3a0000e577feff7b3d02005eb50000df3affff921c01004d4bfeffa2ddfeff6b640000981301008d3404006ef300005d8effff2847feff5cac0000553f00003a21ffff916f010057b8fbff96290000e3f3fcffe179feff5a4eceff46d2feffa8b60100a317ffff7e4affff9e53fbffa4b9ffffe67c02008189feffe78dffff6364fefffd54fdffae700000db250300f79dfeff2e02020038c5feff951a0200af3e00003aa20100315a0100d781ffff65d2feff1de9000085b6ffff7d6afeff2842ffff2d4f03003252ffff569dfeff316d0000bb6c0000e9a0feff7fcefdff7e5ffeff1c73feff80420000fc4affff4a5e0100f52b0000e5aaffffc4feffff51e910001a6ff8ff3a79f7ff8fc8fdffe5990000821f0000fa1401008960ffff987dfeffea070100b6090300a10c040047be0100271300001f39000083ac0200f671feffd318020026c1f9ff8801feff8b3c00008b27ffff22130200da4cfdff1d3700004cb6ffff761b030055d70100522a0000ec0201001df00000d744030025f40100c27d020008530100193802005ee20200024cfeffd93e0000dd4e00005caefeff915dfeff1e4102006cc4feff4f430100bd6f0000a024010062b3feffe0430300381f0100f8c6fcffe3730100410200007f74ffff922d01003265feffdb8afdff3cdafffff661ffffb0840100df6afdff9e8dffffce7efdffb504fdffaf85fdff7c42ffffe26102004fc70100cbbc000063f7feff97e5ffffd1e0fdff077d00005afcffff129fffff59a7feffc846ffffc79dfdff5749feff99c000004b87ffff969fffffb4dcfdff9032020041130300e165feff4091feffc6a0010014d1ffff7e2bfffff216ffffa09200008edafeff527cfdffdd76000007d301009e29feffafd101008c9af4ff47ce020042930100861401002268ffffbe1f0100fc29f3ff8368feff8b14ffffc420feffd0840000e91fffff036d0100a080ffff3ce70200599c0000d4e5ffff9a24ffff21840200948effff5ebefeff078cffff5d320100a0280000b393feff2e3e000092c8feff32fcffffbcfcffff9f0d03004950ffff995efeff4a4e0100db300000253ffeff23e701008f71ffffc57effffdb490000c70800007ef5ffff5d5d01009a49000043cbfdff2baa020080dbfdff57c7feff2e2b0100a0a8ffff1a8dffff1a320100de43feff8a930000aa7f00007f840000e548ffff5de3fdff41d40200dfad0100f989feff2db50200c83dfeff1b3201000d99feff4a2900003b20ffffd3a802001946020046fafdff2d7f0000379afeff498dffff52450000abdb0000e534feff5753ffffc2ef00008feafeff21af0100855f00000ab7fbffe054ffff293afcff9c580100f564fcff8103feff8986fdff11d8fefff885ffff724f00002fdffeff4c9c00006a08000043e001001ce0ffff2e700000275703008b21020038c50200bdf9fdffe4edfeffadbcfeff99e5ffffe02e01009261fbffd789010073c00400082504005bd6fcffd36f0100248b0200cd8701009e84b1fff689010092740000ad6affff2813ffff20f3010004d8feff315102009b270200364a020003fbffffdd100100f264fdff0bd8ffff5dc4fdff21f0fdff8946feff073dfeff28420300ca8cf1ff65d40000f672feff2f2000003099ffffa449fdffcb6fffff4c55ffff53f7fdff452102008c160300838f0200a89efeff3b0e0100ca9ffdffb691eaffb40101004aa10000e0c0020019d80200dfb600007734ffffda3e00007a950000b4fbffff433dfdff5443ffff93580100890d0100879afcff35b502005758feffad64feff47250300bebffdffe157feff8e4000006678ffff5447000080f2ffff2c490000a40801005a000300ade3fdff95530800ff36010079630000b169faff1158fafff850ffffefe1fffffc1cffff3223feffa290ffff5173feff1ff000002d7000006baafbff5b5d0200156503006e910100555efdff');
INSERT INTO public.feature_blocks VALUES ('01a2983c-9657-72bf-b74c-c9f03641cd78', 0, '{y,age,close,log_zero,signed_zero,plain}', '\x000000000000000054573ecbf3e0d0bf86ac6ef59cf4f7bf000000000000f8ffe275fd82ddf01b405f7b6649809a18c0137ea99f37950b40a75ce15d2ea208c0de8e705af02209c0000000000000f8ffef2076a6d079c93f31cedf84422416c044c02154a99927400113b875376f1b4052499d8026c2ee3f29965b5a0d890c40a03715a930360c40637fd93d7958ecbf61a6ed5f5969dcbf62f8889812c9024023f3c81f0c3cfdbf19ca897615520340a4c2d8429083f6bf1092054ce096084082a8fb00a456154017d4b7cce9b2f6bf7fde54a4c2e85640982f2fc03e3af63f0ef8fc3042f8f0bf6519e25817e731407fbc57ad4c781b40f7c77bd5cac41d4033f9669b1b5307c08b6ce7fba9310f40f19d98f562e803c04f5df92ccf83e63fa6272cf180d232c0888043a852ab31402aa913d044d8eb3fcde9b298d8dc16c05c38109285b07240c971a774b0fe1640b56cad2f12dad23f2b357ba015181c40895e46b1dcd2174052499d8026820cc0ed815660c8aa184098fa7953910a1240f20c1afa271822404f75c8cd70430c40912c6002b7ee05400b98c0adbb692040b62dca6c90e91840baf770c971a707c0f3599e0777e7fdbfd3c1fa3f87d914406d1cb1169f4211c06f2f698cd651f23f4b02d4d4b2b5e63f7784d382177df43f7a7077d66ebb903f9fc893a46b661cc04c546f0d6c15fdbf2d3e05c07886f6bf2db29defa786494021b072689165524083c0caa145464540cba145b6f3fd4440000000000000f8ff62105839b43844408d976e1283a8514079e9263108dc494062105839b4784f40a4703d0ad7233f40b4c876be9f6a50404a0c022b87564440c1caa145b6b33a407b14ae47e1125040c976be9f1a2f4a40c1caa145b6f34d40f0a7c64b37994b40355eba490cb24e4077be9f1a2f3d3f402b8716d9ce774e40d9cef753e3754840a69bc420b0c25340f2d24d621038344039b4c876bebf454039b4c876be6f5040dd24068195734c4004560e2db29d374008ac1c5a646b4e40fed478e926714940f6285c8fc2754740ae47e17a144e34406abc749318144f40fa7e6abc74b337400ad7a3703d0a524085eb51b81e2d53406de7fba9f1723740022b8716d98e3e40000000000060494079e92631083450405eba490c025b5140f0a7c64b37e93a40cba145b6f37d5140736891ed7c3f424014ae47e17a344c40a69bc420b0ba5240d578e92631283f408b6ce7fba9c152409eefa7c64be744406abc749318d445408716d9cef7334840c3f5285c8f324a40295c8fc2f5883b40c74b378941e04f40e9263108ac44504021b07268918d4340d34d621058695140448b6ce7fbc93840b0726891ed9c49402506819543935240fed478e926614140f4fdd478e93e50408fc2f5285c9f5040448b6ce7fbe94c405e4600000000f03ffb2b00000000f03f553f00000000f03f090700000000f03fd03b00000000f03fa54b00000000f03ff65700000000f03f5a1300000000f03fc20100000000f03fe81d00000000f03f423100000000f03f096600000000f03f506b00000000f03f214800000000f03f1c1500000000f03f3d5d00000000f03f345600000000f03f392a00000000f03ff22400000000f03f846200000000f03faf5200000000f03f470500000000f03f8e6900000000f03f933d00000000f03f130e00000000f03f2f2300000000f03fcb6700000000f03f126d00000000f03f7b5b00000000f03fc26000000000f03fcc0800000000f03f802f00000000f03f6d2100000000f03f762800000000f03f981100000000f03f174100000000f03fda4200000000f03f8e0a00000000f03f850300000000f03fdf1600000000f03f261c00000000f03f476400000000f03fa11800000000f03fd56e00000000f03f2a4f00000000f03f4c3800000000f03f0e3a00000000f03f9c4400000000f03faa1f00000000f03f510c00000000f03f893600000000f03f684d00000000f03fc73400000000f03f715400000000f03fb85900000000f03f631a00000000f03fed5000000000f03fbd2d00000000f03fe34900000000f03fd50f00000000f03fb42600000000f03f043300000000f03fff5e00000000f03f000000000000f0ff000000000000f0ff000000000000f0ff000000000000f0ff000000000000f0ff000000000000f0ff6e861bf0f961d0bfd95f764f1e16d23f0ad7a3703d8a0440cec7b5a1629cea3f983446eba86afb3f6aa4a5f2764403c0b7d100de0209e1bf9c16bce82b48f43f9335ea211a9d02c0f25eb532e197e73f90662c9ace4eda3f0da661f88898ce3fc4ebfa05bb61dd3fd42b6519e258efbf4bea043411b600c025581ccefceaf2bf7b6649809a5afa3fa297512cb73406c0d6390664af77f23f13b875374f75ea3f8048bf7d1d38f93fe96514cb2dadec3f11fc6f253b36f3bfd68ba19c6857ecbf85eb51b81e05f9bf1bd82ac1e270f2bf2041f163cc9d1040e2e995b20c71c03ff65d11fc6f25f03f677e350708863540a913d044d8e026c0863dedf0d764e83f79e9263108acd0bf7958a835cd3bbebfa9bc1de1b46000c08e3ba583f57fd0bfbfb7e9cf7e24f7bf24b4e55c8aabecbf8b4f01309e0104c00b98c0adbb79f5bf9c16bce82bc8f83f799274cde49bedbfd174763238caf2bfd712f241cf66fcbf9b8f6b43c538fb3f397f130a117002c06362f3716d28f7bf062ae3df675ce03fec12d55b035bedbf9031772d219ffa3fa86f99d36531ed3fc02154a9d903e7bf033e3f8c101eb53f33164d672783f53f153aafb14b54e03f76c3b645990d03c0aed85f764f1ef83f0000000000000000000000000000008000000000000000000000000000000080000000000000f03f000000000000f0bf000000000000000000000000000000800000000000000000000000000000f0bf000000000000f03f000000000000f0bf000000000000f0bf000000000000f0bf0000000000000000000000000000f03f000000000000f0bf000000000000f0bf000000000000f03f000000000000f03f000000000000f0bf000000000000f03f00000000000000000000000000000080000000000000f0bf000000000000f0bf0000000000000000000000000000f0bf00000000000000000000000000000080000000000000f03f000000000000f0bf0000000000000000000000000000f0bf000000000000f03f000000000000f0bf00000000000000000000000000000080000000000000f03f000000000000f0bf000000000000f03f0000000000000080000000000000f03f000000000000f03f0000000000000000000000000000f03f0000000000000000000000000000f0bf000000000000f03f0000000000000080000000000000f03f000000000000f0bf000000000000f03f000000000000f0bf000000000000f03f000000000000f0bf000000000000f0bf000000000000f0bf000000000000f03f0000000000000080000000000000f0bf000000000000f03f00000000000000008cb96b09f9a0d5bfc79dd2c1fabffa3fdfc325c79d1222405114e81379d20740e76f4221020ee23f4f75c8cd7003e73fdafe959526a5d43f87c43d963e74e23f672783a3e4d5f9bfe5ed08a7052fd4bf47c9ab730cc8d6bf6bf12900c633febf01fbe8d495cfd63f1afa27b858910140637fd93d79d8f9bfe622be13b3def33fbf0e9c33a2b4a7bf68d0d03fc10503c00a68226c787ae23f5f419ab1683ae9bf1ac05b2041f1efbf282cf180b229f13fe449d23593eff7bf9f93de37bef6e6bf45d8f0f44a59ee3f117008556a8623406ad95a5f24b4c93ffa27b8585183e2bff6d1a92b9fe50fc0e3c281902ce0fbbf44dd0720b50906c03b191c25afced93ffaedebc039a3f7bf37c30df8fc30e43f3db83b6bb75dff3f90831266dafedd3f62dba2cc0699f1bf431cebe2361af1bf44dd0720b589833f111956f1467631404bab21718f25f13f14ed2aa4fca4f63f6eddcd531df2fbbf51a5660fb482f3bf36936fb6b931e7bf1c9947fe60e0f13f331b649291b3fcbfb728b3412619fd3f3f52448655bcd93f7afcdea63ffbd53ff98381e7de030c4032772d211ff4b4bf732ec55565dfd5bfc1a8a44e4013cd3f0af4893c49baeebf0a850838842ae6bf52f2ea1c03b2dfbf21938c9c853dc1bf2bc1e270e657f73f31992a1895d4e13f3b8db454de8eee3f80f10c1afa27c8bf7172bf4351a0d13f');
INSERT INTO public.feature_blocks VALUES ('01a2983c-9691-79be-a3e1-5fbef5db14b9', 0, '{y,a,b}', '\x0100000000000000000102030405060708090a0b000000000101010102020202000102ff0102000102000102');
INSERT INTO public.jobs VALUES ('01a2983c-9c23-7acd-83c2-4088b2100663', 'lab', '01a2983c-948c-7cef-bb2e-4de8bf52082f', 'Succeeded', 1, 1, 3, 0, 0.99, '[{"code": "bands-ignore-selection", "message": "The bands are pointwise, and do not allow for the selection of the features, so they are too narrow."}]', NULL, '1.0.0', '00-a51065f5c7a088d1c994c6c266685dfb-632827f9ef1517bb-00', '2026-12-21 10:53:58.691316+00', '2026-12-21 10:53:58.772074+00', '2026-12-21 10:53:59.073622+00', 'refinement', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '{"auc": null, "error": 1898.1448369794339, "splits": 2, "spread": 1075.6702084829026, "baselineError": 2164.895262589608}', '{"kept": [{"curve": [{"lower": -17.509913763858748, "upper": 10.624708745648382, "estimate": -3.4426025091051837, "exposure": 20.571}, {"lower": -14.514632610271079, "upper": 9.301472164896907, "estimate": -2.606580222687085, "exposure": 21.757520000000003}, {"lower": -12.162862758459374, "upper": 8.204821815589307, "estimate": -1.9790204714350328, "exposure": 22.94404}, {"lower": -10.454316245503337, "upper": 7.363965632112202, "estimate": -1.5451753066955678, "exposure": 24.130560000000003}, {"lower": -9.366731302833728, "upper": 6.786137743203258, "estimate": -1.290296779815235, "exposure": 25.317080000000004}, {"lower": -8.83740723724161, "upper": 6.438133352960453, "estimate": -1.1996369421405788, "exposure": 26.503600000000002}, {"lower": -8.761889231857847, "upper": 6.244993541821564, "estimate": -1.258447845018142, "exposure": 27.690120000000004}, {"lower": -9.016772096632991, "upper": 6.112809017044054, "estimate": -1.4519815397944689, "exposure": 28.876640000000002}, {"lower": -9.488175328459958, "upper": 5.957195172827754, "estimate": -1.765490077816102, "exposure": 30.063160000000003}, {"lower": -10.086825851101407, "upper": 5.718374830242231, "estimate": -2.1842255104295876, "exposure": 31.249680000000005}, {"lower": -10.749041539934455, "upper": 5.36216176197153, "estimate": -2.693439888981463, "exposure": 32.4362}, {"lower": -11.431533196049115, "upper": 4.874762666412552, "estimate": -3.278385264818281, "exposure": 33.62272}, {"lower": -12.105622907609614, "upper": 4.256995529036455, "estimate": -3.92431368928658, "exposure": 34.80924}, {"lower": -12.752806778219288, "upper": 3.519852350753478, "estimate": -4.616477213732905, "exposure": 35.995760000000004}, {"lower": -13.361805538732709, "upper": 2.6815497597251063, "estimate": -5.340127889503801, "exposure": 37.182280000000006}, {"lower": -13.926754327382461, "upper": 1.7657187914908397, "estimate": -6.080517767945811, "exposure": 38.36880000000001}, {"lower": -14.446158630431011, "upper": 0.800360829620069, "estimate": -6.822898900405471, "exposure": 39.55532000000001}, {"lower": -14.922306604984477, "upper": -0.18274007147419713, "estimate": -7.552523338229337, "exposure": 40.74184000000001}, {"lower": -15.360854284186951, "upper": -1.1484319813409325, "estimate": -8.254643132763942, "exposure": 41.928360000000005}, {"lower": -15.770262621810094, "upper": -2.0587580489015833, "estimate": -8.914510335355839, "exposure": 43.11488000000001}, {"lower": -16.160692521938255, "upper": -2.874061472764878, "estimate": -9.517376997351567, "exposure": 44.3014}, {"lower": -16.541964689295476, "upper": -3.555025650899866, "estimate": -10.048495170097672, "exposure": 45.48792}, {"lower": -16.92046212203521, "upper": -4.06577168784618, "estimate": -10.493116904940695, "exposure": 46.674440000000004}, {"lower": -17.295517335357935, "upper": -4.377471171096427, "estimate": -10.836494253227182, "exposure": 47.860960000000006}, {"lower": -17.65657331234887, "upper": -4.471185220258484, "estimate": -11.063879266303676, "exposure": 49.04748000000001}, {"lower": -17.98245709332, "upper": -4.338590897713434, "estimate": -11.160523995516717, "exposure": 50.23400000000001}, {"lower": -18.243079775629766, "upper": -3.9802812087959447, "estimate": -11.111680492212855, "exposure": 51.42052000000001}, {"lower": -18.40258448823006, "upper": -3.4026171272471935, "estimate": -10.902600807738628, "exposure": 52.60704000000001}, {"lower": -18.422531770947664, "upper": -2.6145422159335023, "estimate": -10.518536993440582, "exposure": 53.793560000000014}, {"lower": -18.264227667295053, "upper": -1.6252545340354843, "estimate": -9.944741100665269, "exposure": 54.980080000000015}, {"lower": -17.890027922071024, "upper": -0.442902439447419, "estimate": -9.166465180759221, "exposure": 56.1666}, {"lower": -17.2638643710456, "upper": 0.9259418009076228, "estimate": -8.168961285068988, "exposure": 57.353120000000004}, {"lower": -16.351317323704265, "upper": 2.4763543938220582, "estimate": -6.937481464941104, "exposure": 58.539640000000006}, {"lower": -15.119480498391347, "upper": 4.204924954947103, "estimate": -5.457277771722122, "exposure": 59.72616000000001}, {"lower": -13.536766694687053, "upper": 6.109562181169885, "estimate": -3.713602256758584, "exposure": 60.91268000000001}, {"lower": -11.5727325381552, "upper": 8.189318595361136, "estimate": -1.691706971397032, "exposure": 62.09920000000001}, {"lower": -9.197964298391618, "upper": 10.444276364423594, "estimate": 0.623156033015988, "exposure": 63.28572000000001}, {"lower": -6.384057669772071, "upper": 12.875527080039953, "estimate": 3.245734705133941, "exposure": 64.47224000000001}, {"lower": -3.1037408198351546, "upper": 15.485294807055675, "estimate": 6.19077699361026, "exposure": 65.65876000000002}, {"lower": 0.6687550840567802, "upper": 18.27730661014009, "estimate": 9.473030847098435, "exposure": 66.84528000000002}, {"lower": 4.956831317945673, "upper": 21.257657110558036, "estimate": 13.107244214251853, "exposure": 68.0318}, {"lower": 9.779529058673752, "upper": 24.436801028774376, "estimate": 17.108165043724064, "exposure": 69.21832}, {"lower": 15.146597681042982, "upper": 27.834484887293975, "estimate": 21.49054128416848, "exposure": 70.40484000000001}, {"lower": 21.04472920670975, "upper": 31.493512561767364, "estimate": 26.269120884238557, "exposure": 71.59136000000001}, {"lower": 27.393230197510903, "upper": 35.524073387664615, "estimate": 31.45865179258776, "exposure": 72.77788000000001}, {"lower": 33.89678319598578, "upper": 40.25098071975328, "estimate": 37.07388195786953, "exposure": 73.96440000000001}, {"lower": 39.86193951628311, "upper": 46.39717914119158, "estimate": 43.12955932873734, "exposure": 75.15092000000001}, {"lower": 44.996978271845634, "upper": 54.283885435843644, "estimate": 49.64043185384464, "exposure": 76.33744000000002}, {"lower": 49.787702589986324, "upper": 63.45479237370343, "estimate": 56.621247481844875, "exposure": 77.52396000000002}, {"lower": 54.559356318909224, "upper": 73.61415200387385, "estimate": 64.08675416139154, "exposure": 78.71048000000002}, {"lower": 59.43107505148963, "upper": 84.67232463078624, "estimate": 72.05169984113793, "exposure": 79.897}], "index": 7, "feature": "g03", "coefficient": null}], "path": [{"kept": [], "lambda": 88.47554121026408, "criterion": 10.41439680129566, "coefficients": null}, {"kept": [7], "lambda": 82.51258584999653, "criterion": 10.465913791501524, "coefficients": null}, {"kept": [7], "lambda": 76.95151372369577, "criterion": 10.332906894941948, "coefficients": null}, {"kept": [7], "lambda": 71.7652392464487, "criterion": 10.200822664400542, "coefficients": null}, {"kept": [7], "lambda": 66.92850231111306, "criterion": 10.069783854869463, "coefficients": null}, {"kept": [7], "lambda": 62.417745257225356, "criterion": 9.939926997729787, "coefficients": null}, {"kept": [7], "lambda": 58.21099813179259, "criterion": 9.8114032233107, "coefficients": null}, {"kept": [7], "lambda": 54.287771683122635, "criterion": 9.684378910114596, "coefficients": null}, {"kept": [7], "lambda": 50.628957566512256, "criterion": 9.559036082292725, "coefficients": null}, {"kept": [7], "lambda": 47.216735275737854, "criterion": 9.435572464002535, "coefficients": null}, {"kept": [7], "lambda": 44.03448534705211, "criterion": 9.279635141855941, "coefficients": null}, {"kept": [7], "lambda": 41.066708412940905, "criterion": 9.004641669448343, "coefficients": null}, {"kept": [7], "lambda": 38.298949711385966, "criterion": 8.71916733780266, "coefficients": null}, {"kept": [7], "lambda": 35.71772868295068, "criterion": 8.426257680025344, "coefficients": null}, {"kept": [7], "lambda": 33.310473312786584, "criterion": 8.132992331627625, "coefficients": null}, {"kept": [7], "lambda": 31.065458897768945, "criterion": 7.853134840088622, "coefficients": null}, {"kept": [7], "lambda": 28.971750940522416, "criterion": 7.609354051680036, "coefficients": null}, {"kept": [7], "lambda": 27.019151892198288, "criterion": 7.431072192789048, "coefficients": null}, {"kept": [7], "lambda": 25.1981514846102, "criterion": 7.343207601974532, "coefficients": null}, {"kept": [7], "lambda": 23.499880409817855, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 21.91606712155154, "criterion": 7.335321688083528, "coefficients": null}, {"kept": [7], "lambda": 20.43899754807626, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 19.061477520273847, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 17.776797731946647, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 16.578701061679475, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 15.461352097098668, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 14.419308713094106, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 13.447495565573941, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 12.541179371651515, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 11.695945855864998, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 10.907678250144622, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 10.172537242810177, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 9.486942278938972, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 8.84755412102641, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 8.251258584999654, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 7.695151372369577, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 7.17652392464487, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 6.692850231111306, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 6.241774525722537, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7], "lambda": 5.82109981317926, "criterion": 7.335321688083529, "coefficients": null}, {"kept": [7, 18, 27], "lambda": 5.428777168312264, "criterion": 7.691447320704068, "coefficients": null}, {"kept": [7, 9, 18, 27], "lambda": 5.062895756651225, "criterion": 7.850216933666241, "coefficients": null}, {"kept": [7, 9, 18, 10, 27], "lambda": 4.721673527573785, "criterion": 8.003519802748475, "coefficients": null}, {"kept": [7, 9, 18, 10, 27], "lambda": 4.403448534705211, "criterion": 7.969010431994135, "coefficients": null}, {"kept": [7, 9, 18, 11, 10, 27], "lambda": 4.106670841294091, "criterion": 8.122997336047233, "coefficients": null}, {"kept": [7, 23, 9, 18, 11, 10, 27], "lambda": 3.829894971138597, "criterion": 8.26610454260889, "coefficients": null}, {"kept": [7, 23, 9, 18, 11, 10, 27], "lambda": 3.5717728682950685, "criterion": 8.223167893526476, "coefficients": null}, {"kept": [7, 23, 9, 18, 11, 10, 27], "lambda": 3.3310473312786586, "criterion": 8.184046580603166, "coefficients": null}, {"kept": [7, 23, 9, 18, 11, 10, 27], "lambda": 3.1065458897768945, "criterion": 8.148527355968923, "coefficients": null}, {"kept": [7, 4, 23, 9, 18, 11, 10, 8, 27], "lambda": 2.897175094052242, "criterion": 8.484620348761048, "coefficients": null}, {"kept": [7, 4, 23, 9, 18, 11, 10, 8, 27], "lambda": 2.701915189219828, "criterion": 8.444581479142286, "coefficients": null}, {"kept": [7, 4, 23, 9, 18, 11, 10, 26, 8, 25, 27], "lambda": 2.5198151484610203, "criterion": 8.76311599893132, "coefficients": null}, {"kept": [7, 4, 23, 9, 18, 11, 10, 26, 8, 25, 27, 15], "lambda": 2.3499880409817844, "criterion": 8.875062597123152, "coefficients": null}, {"kept": [7, 5, 4, 23, 9, 18, 11, 10, 26, 8, 25, 27], "lambda": 2.1916067121551537, "criterion": 8.730131633758834, "coefficients": null}, {"kept": [7, 5, 6, 23, 9, 18, 11, 10, 8, 25, 15], "lambda": 2.0438997548076268, "criterion": 8.179341424923365, "coefficients": null}, {"kept": [7, 5, 6, 23, 9, 18, 11, 10, 26, 8, 25, 14, 15, 2], "lambda": 1.9061477520273842, "criterion": 8.69892600290816, "coefficients": null}, {"kept": [7, 5, 6, 23, 9, 18, 11, 10, 26, 8, 25, 14, 15, 28, 2], "lambda": 1.7776797731946647, "criterion": 8.827361964487721, "coefficients": null}], "lambda": 21.91606712155154, "intercept": null, "interceptCurve": [{"lower": -2.968509590165768, "upper": 24.316596531749447, "estimate": 10.67404347079184, "exposure": 20.571}, {"lower": -1.2784796853705043, "upper": 21.919303779076486, "estimate": 10.32041204685299, "exposure": 21.757520000000003}, {"lower": 0.08088465925627375, "upper": 19.877271203111146, "estimate": 9.97907793118371, "exposure": 22.94404}, {"lower": 1.118939464690003, "upper": 18.18072638838772, "estimate": 9.649832926538862, "exposure": 24.130560000000003}, {"lower": 1.852922612819187, "upper": 16.81201505852745, "estimate": 9.332468835673318, "exposure": 25.317080000000004}, {"lower": 2.3134050218215014, "upper": 15.740149900862363, "estimate": 9.026777461341933, "exposure": 26.503600000000002}, {"lower": 2.546904091229294, "upper": 14.91819712136985, "estimate": 8.732550606299572, "exposure": 27.690120000000004}, {"lower": 2.6119217644526342, "upper": 14.287238382149585, "estimate": 8.44958007330111, "exposure": 28.876640000000002}, {"lower": 2.5690648275218235, "upper": 13.786250502680964, "estimate": 8.177657665101394, "exposure": 30.063160000000003}, {"lower": 2.4706786983214757, "upper": 13.36247167058912, "estimate": 7.916575184455297, "exposure": 31.249680000000005}, {"lower": 2.354753128410195, "upper": 12.977495739825171, "estimate": 7.666124434117683, "exposure": 32.4362}, {"lower": 2.2436394124458445, "upper": 12.608555021240978, "estimate": 7.426097216843411, "exposure": 33.62272}, {"lower": 2.14555357024095, "upper": 12.247017100533746, "estimate": 7.196285335387349, "exposure": 34.80924}, {"lower": 2.0569581402774944, "upper": 11.896003044731218, "estimate": 6.976480592504356, "exposure": 35.995760000000004}, {"lower": 1.965023018254735, "upper": 11.567926563643864, "estimate": 6.7664747909492995, "exposure": 37.182280000000006}, {"lower": 1.8502991455488367, "upper": 11.281820321405247, "estimate": 6.566059733477042, "exposure": 38.36880000000001}, {"lower": 1.6901808091210393, "upper": 11.059873636563857, "estimate": 6.375027222842448, "exposure": 39.55532000000001}, {"lower": 1.4634993641705076, "upper": 10.922838759430256, "estimate": 6.193169061800382, "exposure": 40.74184000000001}, {"lower": 1.1555740421397305, "upper": 10.884980064071677, "estimate": 6.020277053105704, "exposure": 41.928360000000005}, {"lower": 0.7618964332317191, "upper": 10.950389565794843, "estimate": 5.856142999513281, "exposure": 43.11488000000001}, {"lower": 0.2887650439138598, "upper": 11.112352363642092, "estimate": 5.7005587037779755, "exposure": 44.3014}, {"lower": -0.24905599780582222, "upper": 11.355687935115125, "estimate": 5.553315968654651, "exposure": 45.48792}, {"lower": -0.8319558464788583, "upper": 11.6603690402752, "estimate": 5.414206596898171, "exposure": 46.674440000000004}, {"lower": -1.438657266814019, "upper": 12.004702049340818, "estimate": 5.283022391263399, "exposure": 47.860960000000006}, {"lower": -2.0482511991752643, "upper": 12.367361508185663, "estimate": 5.1595551545052, "exposure": 49.04748000000001}, {"lower": -2.6412111802666685, "upper": 12.728404559023542, "estimate": 5.043596689378436, "exposure": 50.23400000000001}, {"lower": -3.1997899187016925, "upper": 13.069667515977638, "estimate": 4.934938798637973, "exposure": 51.42052000000001}, {"lower": -3.708149453993247, "upper": 13.37489602407059, "estimate": 4.833373285038672, "exposure": 52.60704000000001}, {"lower": -4.15245261215088, "upper": 13.629836514821678, "estimate": 4.738691951335399, "exposure": 53.793560000000014}, {"lower": -4.521054623347726, "upper": 13.822427823913756, "estimate": 4.650686600283016, "exposure": 54.980080000000015}, {"lower": -4.804896838574122, "upper": 13.943194907846895, "estimate": 4.5691490346363866, "exposure": 56.1666}, {"lower": -4.998210523313574, "upper": 13.985952637614325, "estimate": 4.4938710571503755, "exposure": 57.353120000000004}, {"lower": -5.0996791202139375, "upper": 13.948968061373627, "estimate": 4.424644470579845, "exposure": 58.539640000000006}, {"lower": -5.11427565194356, "upper": 13.836797807302881, "estimate": 4.361261077679661, "exposure": 59.72616000000001}, {"lower": -5.0560679286992904, "upper": 13.66309329110866, "estimate": 4.303512681204685, "exposure": 60.91268000000001}, {"lower": -4.9522876170457275, "upper": 13.454669784865292, "estimate": 4.251191083909782, "exposure": 62.09920000000001}, {"lower": -4.848642788884907, "upper": 13.256818965984536, "estimate": 4.204088088549814, "exposure": 63.28572000000001}, {"lower": -4.814666742831317, "upper": 13.13865773859061, "estimate": 4.161995497879646, "exposure": 64.47224000000001}, {"lower": -4.945258129941268, "upper": 13.194668359249555, "estimate": 4.124705114654144, "exposure": 65.65876000000002}, {"lower": -5.351816319202671, "upper": 13.535833802459004, "estimate": 4.092008741628167, "exposure": 66.84528000000002}, {"lower": -6.139654342529903, "upper": 14.267050705643063, "estimate": 4.06369818155658, "exposure": 68.0318}, {"lower": -7.382015751321484, "upper": 15.461146225709983, "estimate": 4.03956523719425, "exposure": 69.21832}, {"lower": -9.109852164018536, "upper": 17.14865558661061, "estimate": 4.019401711296037, "exposure": 70.40484000000001}, {"lower": -11.322337673033083, "upper": 19.328336486266696, "estimate": 4.002999406616806, "exposure": 71.59136000000001}, {"lower": -14.00472070259757, "upper": 21.98502095442041, "estimate": 3.99015012591142, "exposure": 72.77788000000001}, {"lower": -17.141149681950175, "upper": 25.102441025819665, "estimate": 3.9806456719347443, "exposure": 73.96440000000001}, {"lower": -20.72028166151471, "upper": 28.668837356397994, "estimate": 3.9742778474416403, "exposure": 75.15092000000001}, {"lower": -24.736439735133807, "upper": 32.67811664550776, "estimate": 3.970838455186973, "exposure": 76.33744000000002}, {"lower": -29.188963025207954, "upper": 37.12920162105917, "estimate": 3.9701192979256055, "exposure": 77.52396000000002}, {"lower": -34.08112335658487, "upper": 42.024947713409674, "estimate": 3.9719121784124036, "exposure": 78.71048000000002}, {"lower": -39.419125582748606, "upper": 47.37114338155307, "estimate": 3.9760088994022276, "exposure": 79.897}]}', '01a2983c-983f-7734-9da6-1e8fdf03c1fa', '{"model": "varying-coefficient", "tuning": "bic", "evaluate": {"splits": 2, "testFraction": 0.2}, "basisSize": 4}');
INSERT INTO public.jobs VALUES ('01a2983c-aca3-7a02-bd7a-5f6e26104a07', 'lab', '01a2983c-948c-7cef-bb2e-4de8bf52082f', 'Queued', 0, 1, 1, 1, 0.8, '[]', NULL, '1.0.0', '00-cb2ca732f6ac79954b689fb4b3814259-c6aee6be90e4e3c9-00', '2026-12-21 10:54:02.9154+00', NULL, NULL, 'screening', '{"tau": null, "iota": null, "seed": 1, "label": null, "levels": null, "method": "rc", "select": {"fdr": null, "top": 25, "threshold": null}, "exclude": ["age", "dose", "batch", "count"], "response": "y", "basisSize": null, "datasetId": "01a2983c-948c-7cef-bb2e-4de8bf52082f", "exposures": [], "inference": {"alpha": 0.05, "method": "permutation", "replicates": null}, "symmetric": false, "categorical": [], "topVariance": null}', 'b020899a4b5d195e900203d0532934b7dfcca013b7b3c7bd1047e46a546f8bc0', 121, 24, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.jobs VALUES ('01a2983c-983f-7734-9da6-1e8fdf03c1fa', 'lab', '01a2983c-948c-7cef-bb2e-4de8bf52082f', 'Succeeded', 1, 1, 1, 0, 0.99, '[]', NULL, '1.0.0', '00-738f7629aa147b5d23e371bdf1e16e08-6739aed34c9b19cb-00', '2026-12-21 10:53:57.695834+00', '2026-12-21 10:53:58.130466+00', '2026-12-21 10:53:58.342759+00', 'screening', '{"tau": null, "iota": null, "seed": 1, "label": null, "levels": null, "method": "rpc-l1", "select": {"fdr": null, "top": 25, "threshold": null}, "exclude": [], "response": "y", "basisSize": 6, "datasetId": "01a2983c-948c-7cef-bb2e-4de8bf52082f", "exposures": ["age"], "inference": {"alpha": 0.05, "method": "wild-bootstrap", "replicates": 99}, "symmetric": false, "categorical": [], "topVariance": null}', 'b020899a4b5d195e900203d0532934b7dfcca013b7b3c7bd1047e46a546f8bc0', 121, 27, 25, 1679, '01a2983c-96b3-7b53-9207-8d903b619b74', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.jobs VALUES ('01a2983c-9bab-7552-8e12-cbaa53985e70', 'lab', '01a2983c-9691-79be-a3e1-5fbef5db14b9', 'Succeeded', 1, 1, 1, 0, 0.8, '[{"code": "few-samples", "message": "With only 12 samples, the ranking is unstable and p-values cannot be small."}]', NULL, '1.0.0', '00-b45a971bf6454ef30089e6620b9139f8-b84b15b1fa733d1f-00', '2026-12-21 10:53:58.571267+00', '2026-12-21 10:53:58.62214+00', '2026-12-21 10:53:58.656332+00', 'screening', '{"tau": null, "iota": null, "seed": 1, "label": null, "levels": null, "method": "rc", "select": {"fdr": null, "top": 4, "threshold": null}, "exclude": [], "response": "y", "basisSize": null, "datasetId": "01a2983c-9691-79be-a3e1-5fbef5db14b9", "exposures": [], "inference": {"alpha": 0.05, "method": "permutation", "replicates": null}, "symmetric": false, "categorical": [], "topVariance": null}', '7cd6a1647fa2b58f552b15346fbfd2caf00df7ab7cef74302780d5cbd1bfc064', 12, 2, 2, 120, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.jobs VALUES ('01a2983c-9b13-77ff-987c-6758db1fe8f4', 'lab', '01a2983c-9657-72bf-b74c-c9f03641cd78', 'Succeeded', 1, 1, 1, 0, 0.8, '[{"code": "samples-dropped", "message": "2 samples of 63 lack the response, and were dropped: ''s003'', ''s009''."}]', NULL, '1.0.0', '00-61aa8e85aeb274f7652c79486127dacc-486d08cc9c0b8867-00', '2026-12-21 10:53:58.419078+00', '2026-12-21 10:53:58.472044+00', '2026-12-21 10:53:58.544612+00', 'screening', '{"tau": null, "iota": null, "seed": 1, "label": null, "levels": null, "method": "rc", "select": {"fdr": null, "top": 14, "threshold": null}, "exclude": [], "response": "y", "basisSize": null, "datasetId": "01a2983c-9657-72bf-b74c-c9f03641cd78", "exposures": [], "inference": {"alpha": 0.05, "method": "permutation", "replicates": null}, "symmetric": false, "categorical": [], "topVariance": null}', '4cb8e0dc685e6a24d6dbd18822adaecc12ae17ff1ab420119763d8ad5349ebdc', 61, 5, 5, 327, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.jobs VALUES ('01a2983c-af05-7c3a-923b-7e3dece9428f', 'lab', '01a2983c-9657-72bf-b74c-c9f03641cd78', 'Queued', 0, 1, 1, 1, 0.8, '[{"code": "samples-dropped", "message": "2 samples of 63 lack the response, and were dropped: ''s003'', ''s009''."}]', NULL, '1.0.0', '00-514e46b7d963ff69792badaa76b224a0-f5ad5cf9c8e2d39b-00', '2026-12-21 10:54:03.525215+00', NULL, NULL, 'screening', '{"tau": null, "iota": null, "seed": 1, "label": null, "levels": null, "method": "rc", "select": {"fdr": null, "top": 14, "threshold": null}, "exclude": ["age"], "response": "y", "basisSize": null, "datasetId": "01a2983c-9657-72bf-b74c-c9f03641cd78", "exposures": [], "inference": {"alpha": 0.05, "method": "permutation", "replicates": null}, "symmetric": false, "categorical": [], "topVariance": null}', '4cb8e0dc685e6a24d6dbd18822adaecc12ae17ff1ab420119763d8ad5349ebdc', 61, 4, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.result_pages VALUES (1, '01a2983c-983f-7734-9da6-1e8fdf03c1fa', 1, '{g03,g01,count,g02,g19,g17,g12,g05,g14,g15,g07,g09,g06,g13,g16,g22,g04,g21,g10,g23,g08,g11,g24,dose,g18,g20,batch}', '\xbc3da2189c1cb13fa8168a4cdf08653f333333333333d33fce9a673401cee23f82d84970aa7ab53f0700000079000000630000000000018587a68d1b9ea53f8fb0f7027a9bd53f7b14ae47e17a843f48e17a14ae47c13fb84d9ddf867a963f0500000079000000630000000001014f4ebe910702a23f611f2ee6b5d4d23f7b14ae47e17a843f48e17a14ae47c13f4bfcdcddcf07943f040000007900000063000000000101b56c48ef9d87973f9ef05bac197fcfbf7b14ae47e17a943f0bd7a3703d0ac73f7ef54355d523953f0600000079000000630000000000010b882ae1e1a28f3fd31a69a37caa5cbfae47e17a14aed73fce9a673401cee23f7dc492c3ea46983f170000007900000063000000000001d1c0fdc1f1aa8c3fac18acdcf92dbb3fc3f5285c8fc2d53fce9a673401cee23f5a0e9af69142943f1500000079000000630000000000019004a044e2238c3f416e86bed5cabe3f713d0ad7a370cd3fce9a673401cee23f99dac00ec623933f1000000079000000630000000000017db78cc367988a3fed004496fa39be3fec51b81e85ebc13fce9a673401cee23fd910b2372a55933f090000007900000063000000000001da37110452b0883f2aec244349a6c8bf295c8fc2f528cc3fce9a673401cee23f018527205811903f120000007900000063000000000001155bf8d548f9873ffa81341fb0e2c4bf85eb51b81e85db3fa4703d0ad7a3e43f9f8f3db2bfce933f130000007900000063000000000001fca9e2a3c683873f90e2b74a03bcc2bfa4703d0ad7a3d03fce9a673401cee23f919871fc55a0933f0b00000079000000630000000000010d7892fe8af0863fc86734dd0ba3c03f8fc2f5285c8fd23fce9a673401cee23fa1a34fc001ee903f0d000000790000006300000000000150b126013d57863fb63a423cfd63b2bf333333333333d33fce9a673401cee23f4f4ae4477e88943f0a000000790000006300000000000187c3140298bb853fef10b2c84535c5bf666666666666d63fce9a673401cee23f07d4234c0ade923f110000007900000063000000000001338e7dabbc91853f13ade7fcdcfdbf3f333333333333c33fce9a673401cee23f3776804ac5e2893f14000000790000006300000000000133a00889c977843fdee304453fadb93f713d0ad7a370cd3fce9a673401cee23f9fe1bdc2af698c3f1a00000079000000630000000000019dcec16c40db813f1313d724769763bf3d0ad7a3703de23f05c4a6d29073e73f6a4285de159c953f0800000079000000630000000000017dad4280e9c4813f345c3cecba0796bfec51b81e85ebd13fce9a673401cee23fef8b56f0c915893f1900000079000000630000000000014415e41c7f2c813fcf0f82541e8dbebfc3f5285c8fc2e53f48e17a14ae47ea3faf1927551337973f0e000000790000006300000000000144e866c51ffd803ff010fefd6ec2b63fae47e17a14aed73fce9a673401cee23fb4bc5367704b8e3f1b00000079000000630000000000013f4eb870a94a7c3fb9e7d179f474a6bf48e17a14ae47e13f8816d9cef753e73fbcd5eedae419923f0c0000007900000063000000000001e9302b47bc8f793fd279a127cc94a33fb81e85eb51b8de3f092ab66aced3e53f9dad3f8cbc8e8b3f0f00000079000000630000000000018eef95408e29783fc24c40d9ee99a93f5c8fc2f5285ce73f48e17a14ae47ea3fb0fcd33572d58d3f1c000000790000006300000000000150d4dcaf189a763f2d54442b3f11a03f5c8fc2f5285ce73f48e17a14ae47ea3f75ae9f2a338a923f0200000079000000630000000000013b0046f5ed27763f232e168b79873abf14ae47e17a14ee3f14ae47e17a14ee3f45a0bb30433d913f160000007900000063000000000001ab0d93ac0701753f24822f0062a36cbff6285c8fc2f5e83f14d044d8f0f4ea3f1e40e8d615c1903f180000007900000063000000000000a58aa0b98524743f2eeea038cf048e3f295c8fc2f528ec3f17070b4a3a3eed3f6985225ee8af913f030000007900000063000000000000');
INSERT INTO public.result_pages VALUES (2, '01a2983c-9b13-77ff-987c-6758db1fe8f4', 1, '{age,plain,log_zero,close,signed_zero}', '\x9b8a31aa131eb53ff1c2cb071480dfbffca9f1d24d62503f7b14ae47e17a743f000000000000f8ff010000003c000000e70300000001011025d72ea8a9af3fdea50e4d3e2db7bffa7e6abc7493783fb81e85eb51b88e3f000000000000f8ff050000003d000000e70300000000016b0effbf5156923f339993c9a7cecbbfbde94d6f7ad3db3fc3300cc3300ce33f000000000000f8ff030000003d0000002e000000000001671cb222cf3a903fb1075cd7f279b83f9ee7799ee779de3fc3300cc3300ce33f000000000000f8ff020000003d0000002a000000000001c1708fcd017c803f610172aaa853a63fb76ddbb66ddbe63fb76ddbb66ddbe63f000000000000f8ff040000003d0000001c000000000001');
INSERT INTO public.result_pages VALUES (3, '01a2983c-9bab-7552-8e12-cbaa53985e70', 1, '{a,b}', '\x88eb2ca048a1d93fd89d7f287346ee3ffca9f1d24d62503ffca9f1d24d62603f000000000000f8ff010000000c000000e70300000001018b77a9a3fd0ab03f2973bffb726cc73f721cc7711cc7d13f721cc7711cc7d13f000000000000f8ff020000000b00000048000000000001');
INSERT INTO public.sample_lists VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', '{s001,s002,s003,s004,s005,s006,s007,s008,s009,s010,s011,s012,s013,s014,s015,s016,s017,s018,s019,s020,s021,s022,s023,s024,s025,s026,s027,s028,s029,s030,s031,s032,s033,s034,s035,s036,s037,s038,s039,s040,s041,s042,s043,s044,s045,s046,s047,s048,s049,s050,s051,s052,s053,s054,s055,s056,s057,s058,s059,s060,s061,s062,s063,s064,s065,s066,s067,s068,s069,s070,s071,s072,s073,s074,s075,s076,s077,s078,s079,s080,s081,s082,s083,s084,s085,s086,s087,s088,s089,s090,s091,s092,s093,s094,s095,s096,s097,s098,s099,s100,s101,s102,s103,s104,s105,s106,s107,s108,s109,s110,s111,s112,s113,s114,s115,s116,s117,s118,s119,s120,s121}');
INSERT INTO public.sample_lists VALUES ('01a2983c-9657-72bf-b74c-c9f03641cd78', '{s001,s002,s003,s004,s005,s006,s007,s008,s009,s010,s011,s012,s013,s014,s015,s016,s017,s018,s019,s020,s021,s022,s023,s024,s025,s026,s027,s028,s029,s030,s031,s032,s033,s034,s035,s036,s037,s038,s039,s040,s041,s042,s043,s044,s045,s046,s047,s048,s049,s050,s051,s052,s053,s054,s055,s056,s057,s058,s059,s060,s061,s062,s063}');
INSERT INTO public.sample_lists VALUES ('01a2983c-9691-79be-a3e1-5fbef5db14b9', '{s0,s1,s2,s3,s4,s5,s6,s7,s8,s9,s10,s11}');
INSERT INTO public.schedules VALUES ('01a2983c-96b3-7b53-9207-8d903b619b74', 'lab', '{"cron": "0 3 29 2 *", "paused": true, "request": {"tau": null, "iota": null, "seed": null, "label": null, "levels": null, "method": null, "select": null, "exclude": null, "response": "y", "basisSize": null, "datasetId": null, "exposures": ["age"], "inference": {"alpha": null, "method": "wild-bootstrap", "replicates": 99}, "symmetric": null, "categorical": null, "topVariance": null}, "timeZone": "Europe/Berlin", "datasetName": "cohort"}', NULL, '{"at": "2026-12-21T10:53:57.97972Z", "reason": null, "outcome": "submitted", "screeningId": "01a2983c-983f-7734-9da6-1e8fdf03c1fa"}', 'a6a6f363bc91496165ed4ad3040b485e23093b54c09355f9993267abd290fbef', '01a2983c-983f-7734-9da6-1e8fdf03c1fa', '2026-12-21 10:53:57.299183+00');
INSERT INTO public.shards VALUES (7, '01a2983c-aca3-7a02-bd7a-5f6e26104a07', 1, '\x01000000e7030000000000001d000000', true, NULL, 0, 0, false, '2026-12-21 10:54:42.947827+00');
INSERT INTO public.shards VALUES (8, '01a2983c-af05-7c3a-923b-7e3dece9428f', 1, '\x01000000e70300000000000006000000', true, NULL, 0, 0, false, '2026-12-21 10:54:43.525888+00');
INSERT INTO public.variables VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', 0, 'site', NULL, '{east,south,north,north,south,south,east,south,south,east,east,east,east,north,south,east,north,east,east,east,east,south,east,south,south,south,south,north,south,north,south,north,east,east,south,south,south,south,north,north,south,east,east,south,north,east,east,east,north,east,east,north,north,south,east,north,south,north,south,south,south,north,north,north,south,south,north,south,south,south,east,east,south,south,east,east,north,north,east,north,north,south,east,south,north,east,north,east,north,south,east,south,east,east,east,south,east,north,north,east,east,south,north,east,north,east,east,south,south,north,south,south,east,south,south,east,east,east,north,north,east}');
INSERT INTO public.variables VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', 1, 'status', NULL, '{case,control,case,case,control,case,case,case,control,control,case,control,control,case,control,control,case,case,case,control,case,control,control,case,control,case,control,case,control,control,case,case,control,control,case,control,case,control,control,case,control,control,case,case,control,control,case,control,case,case,case,control,control,control,case,control,case,control,case,case,case,case,control,case,control,case,case,control,control,control,case,control,case,case,control,case,control,control,case,case,case,case,control,control,control,control,control,control,control,case,case,control,case,case,control,control,control,control,control,control,control,case,control,case,case,case,control,case,case,control,case,control,case,case,control,case,control,case,case,case,control}');
INSERT INTO public.variables VALUES ('01a2983c-948c-7cef-bb2e-4de8bf52082f', 2, 'grade', NULL, '{mid,mid,high,mid,low,high,high,high,low,low,high,mid,mid,high,mid,low,high,high,high,low,high,low,low,high,low,high,low,mid,low,mid,mid,high,mid,mid,high,mid,high,low,low,high,mid,low,mid,high,low,mid,high,mid,high,high,mid,low,mid,mid,high,low,high,mid,mid,high,mid,mid,mid,high,low,mid,high,low,low,mid,high,low,high,mid,low,mid,low,low,high,mid,mid,high,low,low,low,low,low,mid,low,high,high,low,high,mid,low,low,low,low,low,low,low,high,mid,mid,mid,mid,low,mid,high,mid,mid,low,high,high,low,high,low,high,high,high,mid}');
SELECT pg_catalog.setval('hangfire.aggregatedcounter_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.counter_id_seq', 18, true);
SELECT pg_catalog.setval('hangfire.hash_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.job_id_seq', 8, true);
SELECT pg_catalog.setval('hangfire.jobparameter_id_seq', 8, true);
SELECT pg_catalog.setval('hangfire.jobqueue_id_seq', 8, true);
SELECT pg_catalog.setval('hangfire.list_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.set_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.state_id_seq', 20, true);
SELECT pg_catalog.setval('public.result_pages_id_seq', 3, true);
SELECT pg_catalog.setval('public.shards_id_seq', 8, true);
ALTER TABLE ONLY hangfire.aggregatedcounter
    ADD CONSTRAINT aggregatedcounter_key_key UNIQUE (key);
ALTER TABLE ONLY hangfire.aggregatedcounter
    ADD CONSTRAINT aggregatedcounter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.counter
    ADD CONSTRAINT counter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.hash
    ADD CONSTRAINT hash_key_field_key UNIQUE (key, field);
ALTER TABLE ONLY hangfire.hash
    ADD CONSTRAINT hash_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.jobparameter
    ADD CONSTRAINT jobparameter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.jobqueue
    ADD CONSTRAINT jobqueue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.list
    ADD CONSTRAINT list_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.lock
    ADD CONSTRAINT lock_resource_key UNIQUE (resource);
ALTER TABLE ONLY hangfire.lock REPLICA IDENTITY USING INDEX lock_resource_key;
ALTER TABLE ONLY hangfire.schema
    ADD CONSTRAINT schema_pkey PRIMARY KEY (version);
ALTER TABLE ONLY hangfire.server
    ADD CONSTRAINT server_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.set
    ADD CONSTRAINT set_key_value_key UNIQUE (key, value);
ALTER TABLE ONLY hangfire.set
    ADD CONSTRAINT set_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.state
    ADD CONSTRAINT state_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public."__EFMigrationsHistory"
    ADD CONSTRAINT "__EFMigrationsHistory_pkey" PRIMARY KEY (migration_id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.datasets
    ADD CONSTRAINT pk_datasets PRIMARY KEY (id);
ALTER TABLE ONLY public.feature_blocks
    ADD CONSTRAINT pk_feature_blocks PRIMARY KEY (dataset_id, first);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (id);
ALTER TABLE ONLY public.result_pages
    ADD CONSTRAINT pk_result_pages PRIMARY KEY (id);
ALTER TABLE ONLY public.sample_lists
    ADD CONSTRAINT pk_sample_lists PRIMARY KEY (dataset_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (id);
ALTER TABLE ONLY public.shards
    ADD CONSTRAINT pk_shards PRIMARY KEY (id);
ALTER TABLE ONLY public.variables
    ADD CONSTRAINT pk_variables PRIMARY KEY (dataset_id, "position");
CREATE INDEX ix_hangfire_counter_expireat ON hangfire.counter USING btree (expireat);
CREATE INDEX ix_hangfire_counter_key ON hangfire.counter USING btree (key);
CREATE INDEX ix_hangfire_hash_expireat ON hangfire.hash USING btree (expireat);
CREATE INDEX ix_hangfire_job_expireat ON hangfire.job USING btree (expireat);
CREATE INDEX ix_hangfire_job_statename ON hangfire.job USING btree (statename);
CREATE INDEX ix_hangfire_job_statename_is_not_null ON hangfire.job USING btree (statename) INCLUDE (id) WHERE (statename IS NOT NULL);
CREATE INDEX ix_hangfire_jobparameter_jobidandname ON hangfire.jobparameter USING btree (jobid, name);
CREATE INDEX ix_hangfire_jobqueue_fetchedat_queue_jobid ON hangfire.jobqueue USING btree (fetchedat NULLS FIRST, queue, jobid);
CREATE INDEX ix_hangfire_jobqueue_jobidandqueue ON hangfire.jobqueue USING btree (jobid, queue);
CREATE INDEX ix_hangfire_jobqueue_queueandfetchedat ON hangfire.jobqueue USING btree (queue, fetchedat);
CREATE INDEX ix_hangfire_list_expireat ON hangfire.list USING btree (expireat);
CREATE INDEX ix_hangfire_set_expireat ON hangfire.set USING btree (expireat);
CREATE INDEX ix_hangfire_set_key_score ON hangfire.set USING btree (key, score);
CREATE INDEX ix_hangfire_state_jobid ON hangfire.state USING btree (jobid);
CREATE UNIQUE INDEX ix_api_keys_hash ON public.api_keys USING btree (hash);
CREATE INDEX ix_datasets_workspace_id ON public.datasets USING btree (workspace, id);
CREATE UNIQUE INDEX ix_datasets_workspace_name_version ON public.datasets USING btree (workspace, name, version) WHERE (version > 0);
CREATE INDEX ix_jobs_dataset_id ON public.jobs USING btree (dataset_id);
CREATE INDEX ix_jobs_schedule_id ON public.jobs USING btree (schedule_id);
CREATE INDEX ix_jobs_screening_id ON public.jobs USING btree (screening_id);
CREATE INDEX ix_jobs_workspace ON public.jobs USING btree (workspace) WHERE (finished_at IS NULL);
CREATE INDEX ix_jobs_workspace_id ON public.jobs USING btree (workspace, id);
CREATE UNIQUE INDEX ix_jobs_workspace_idempotency_key ON public.jobs USING btree (workspace, idempotency_key);
CREATE INDEX ix_result_pages_screening_id_first_rank ON public.result_pages USING btree (screening_id, first_rank);
CREATE INDEX ix_schedules_workspace_id ON public.schedules USING btree (workspace, id);
CREATE INDEX ix_shards_due_at ON public.shards USING btree (due_at) WHERE (due_at IS NOT NULL);
CREATE INDEX ix_shards_job_id ON public.shards USING btree (job_id);
ALTER TABLE ONLY hangfire.jobparameter
    ADD CONSTRAINT jobparameter_jobid_fkey FOREIGN KEY (jobid) REFERENCES hangfire.job(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY hangfire.state
    ADD CONSTRAINT state_jobid_fkey FOREIGN KEY (jobid) REFERENCES hangfire.job(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.feature_blocks
    ADD CONSTRAINT fk_feature_blocks_datasets_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_datasets_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_jobs_screening_id FOREIGN KEY (screening_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_pages
    ADD CONSTRAINT fk_result_pages_jobs_screening_id FOREIGN KEY (screening_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sample_lists
    ADD CONSTRAINT fk_sample_lists_datasets_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.shards
    ADD CONSTRAINT fk_shards_jobs_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.variables
    ADD CONSTRAINT fk_variables_datasets_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
