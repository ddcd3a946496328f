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
CREATE SCHEMA morozov_data;
CREATE FUNCTION morozov_data.notify_silos() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    EXECUTE format('NOTIFY %I', TG_ARGV[0]);
    RETURN NULL;
END $$;
CREATE FUNCTION morozov_data.refuse_earlier_release() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF current_setting('morozov.migrations', true) IS DISTINCT FROM (SELECT count(*)::text FROM morozov_data.migrations) THEN
        RAISE 'The database was upgraded by a newer release of Morozov. Update Morozov on this machine, and start it again.'
        USING ERRCODE = 'MZ001';
    END IF;
    RETURN NULL;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE morozov_data.claims (
    silo text NOT NULL COLLATE pg_catalog."C",
    scenario_id bigint NOT NULL,
    first_replicate integer NOT NULL,
    attempt integer DEFAULT 1 NOT NULL
);
CREATE TABLE morozov_data.deaths (
    scenario_id bigint NOT NULL,
    attempt integer NOT NULL,
    silo text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE morozov_data.discarded_scenarios (
    scenario_id bigint NOT NULL
);
CREATE TABLE morozov_data.files (
    hash text NOT NULL COLLATE pg_catalog."C",
    content bytea NOT NULL
);
CREATE TABLE morozov_data.membership_version (
    singleton boolean DEFAULT true NOT NULL,
    version integer NOT NULL,
    CONSTRAINT membership_version_singleton_check CHECK (singleton)
);
CREATE TABLE morozov_data.migrations (
    schemaversionsid integer NOT NULL,
    scriptname character varying(255) NOT NULL,
    applied timestamp without time zone NOT NULL
);
CREATE SEQUENCE morozov_data.migrations_schemaversionsid_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE morozov_data.migrations_schemaversionsid_seq OWNED BY morozov_data.migrations.schemaversionsid;
CREATE TABLE morozov_data.progress (
    scenario_id bigint NOT NULL,
    done int4multirange NOT NULL
);
CREATE TABLE morozov_data.reader_login (
    singleton boolean DEFAULT true NOT NULL,
    name text NOT NULL,
    password text NOT NULL,
    CONSTRAINT reader_login_singleton_check CHECK (singleton)
);
CREATE TABLE morozov_data.realisation_curves (
    scenario_id bigint NOT NULL,
    replicate integer NOT NULL,
    discrepancy double precision[] NOT NULL,
    error double precision[],
    score double precision[]
)
WITH (toast_tuple_target='8160');
CREATE TABLE morozov_data.realisation_probes (
    scenario_id bigint NOT NULL,
    replicate integer NOT NULL,
    summaries double precision[],
    value double precision[] NOT NULL,
    sd double precision[]
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY morozov_data.realisation_probes ALTER COLUMN value SET STORAGE EXTERNAL;
ALTER TABLE ONLY morozov_data.realisation_probes ALTER COLUMN sd SET STORAGE EXTERNAL;
CREATE TABLE morozov_data.realisations (
    scenario_id bigint NOT NULL,
    replicate integer NOT NULL,
    status text NOT NULL COLLATE pg_catalog."C",
    delta double precision,
    epsilon double precision,
    discrepancy double precision,
    data_norm double precision,
    perp_norm double precision,
    solution_norm double precision,
    error_h1 double precision,
    error_h1_rel double precision,
    error_obs double precision,
    error_obs_rel double precision,
    integral_data double precision,
    integral_solution double precision,
    constraint_norm double precision,
    discrepancy_floor double precision,
    duality_gap double precision,
    iterations integer,
    computed_at timestamp with time zone NOT NULL,
    version text NOT NULL,
    silo text NOT NULL,
    message text,
    frame text,
    warning text,
    error_target_rel double precision,
    error_target_rms double precision,
    error_truth_rel double precision
);
CREATE TABLE morozov_data.scenario_probes (
    scenario_id bigint NOT NULL,
    names text[] NOT NULL,
    levels integer NOT NULL,
    exact double precision[]
);
CREATE TABLE morozov_data.scenarios (
    id bigint NOT NULL,
    hash text NOT NULL COLLATE pg_catalog."C",
    spec text NOT NULL,
    operator_key text NOT NULL COLLATE pg_catalog."C",
    memory_bytes bigint NOT NULL,
    numerics_version integer NOT NULL,
    problem text NOT NULL,
    shape text,
    fraction double precision,
    h double precision,
    observed text,
    time_end double precision,
    time_steps integer,
    solution text,
    source text,
    flux text,
    noise_level double precision,
    noise_delta double precision,
    noise_scale text,
    noise_model text,
    noise_length double precision,
    noise_perp double precision,
    seed bigint,
    data_delta double precision,
    data_level double precision,
    data_sigma double precision,
    projector text NOT NULL,
    constraint_projector text,
    modes integer,
    rule text NOT NULL,
    tau double precision,
    fixed_epsilon double precision,
    method text NOT NULL,
    curve_epsilon double precision[] NOT NULL,
    length double precision,
    unit text,
    prior text,
    smoothness double precision,
    noise_sigma double precision,
    target text
);
ALTER TABLE morozov_data.scenarios ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME morozov_data.scenarios_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE morozov_data.silos (
    address text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL,
    host text NOT NULL,
    status text NOT NULL,
    etag integer NOT NULL,
    suspicions jsonb NOT NULL,
    started_at timestamp with time zone NOT NULL,
    alive_at timestamp with time zone NOT NULL,
    reported_at timestamp with time zone,
    numerics_version integer,
    workers integer,
    busy_workers integer,
    cached_operators integer,
    cache_bytes bigint,
    memory_budget bigint,
    studies bigint[] DEFAULT '{}'::bigint[] NOT NULL,
    machine text,
    uses_tls boolean,
    solve_studies bigint[],
    solve_stages text[],
    solve_shares double precision[],
    solve_seconds double precision[]
);
CREATE TABLE morozov_data.studies (
    id bigint NOT NULL,
    name text NOT NULL,
    fingerprint text NOT NULL,
    layout text NOT NULL,
    source text NOT NULL,
    axes jsonb NOT NULL,
    scenarios integer NOT NULL,
    replicates integer NOT NULL,
    numerics_version integer NOT NULL,
    state text NOT NULL,
    message text,
    generation integer DEFAULT 1 NOT NULL,
    trace_parent text,
    solved bigint DEFAULT 0 NOT NULL,
    noise_dominates bigint DEFAULT 0 NOT NULL,
    constraints_suffice bigint DEFAULT 0 NOT NULL,
    below_floor bigint DEFAULT 0 NOT NULL,
    no_optimum bigint DEFAULT 0 NOT NULL,
    failed bigint DEFAULT 0 NOT NULL,
    done bigint GENERATED ALWAYS AS ((((((solved + noise_dominates) + constraints_suffice) + below_floor) + no_optimum) + failed)) STORED,
    total bigint GENERATED ALWAYS AS (((scenarios)::bigint * replicates)) STORED,
    done_at_start bigint DEFAULT 0 NOT NULL,
    submitted_at timestamp with time zone DEFAULT now() NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    finished_at timestamp with time zone,
    warnings bigint DEFAULT 0 NOT NULL,
    CONSTRAINT studies_state_check CHECK ((state = ANY (ARRAY['running'::text, 'completed'::text, 'cancelled'::text, 'failed'::text])))
);
ALTER TABLE morozov_data.studies ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME morozov_data.studies_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE morozov_data.study_files (
    study_id bigint NOT NULL,
    name text NOT NULL,
    hash text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE morozov_data.study_scenarios (
    study_id bigint NOT NULL,
    "position" integer NOT NULL,
    scenario_id bigint NOT NULL,
    axes jsonb NOT NULL,
    labels jsonb NOT NULL,
    mesh_file text,
    data_file text
);
CREATE VIEW public.curves AS
 SELECT study.name AS study,
    scenario.hash AS scenario,
    curve.replicate,
    ((point.ordinality - 1))::integer AS point,
    point.epsilon,
    NULLIF(point.discrepancy, 'NaN'::double precision) AS discrepancy,
    NULLIF(point.error, 'NaN'::double precision) AS error,
    scenario.problem,
    scenario.shape,
    scenario.fraction,
    scenario.h,
    scenario.solution,
    scenario.noise_level,
    scenario.projector,
    scenario.rule,
    member.axes,
    NULLIF(point.score, 'NaN'::double precision) AS score,
    stored.frame
   FROM (((((morozov_data.studies study
     JOIN morozov_data.study_scenarios member ON ((member.study_id = study.id)))
     JOIN morozov_data.scenarios scenario ON ((scenario.id = member.scenario_id)))
     JOIN morozov_data.realisation_curves curve ON (((curve.scenario_id = member.scenario_id) AND (curve.replicate < study.replicates))))
     LEFT JOIN morozov_data.realisations stored ON (((stored.scenario_id = curve.scenario_id) AND (stored.replicate = curve.replicate))))
     CROSS JOIN LATERAL UNNEST(scenario.curve_epsilon, curve.discrepancy, curve.error, curve.score) WITH ORDINALITY point(epsilon, discrepancy, error, score, ordinality));
CREATE VIEW public.probes AS
 SELECT study.name AS study,
    scenario.hash AS scenario,
    probed.replicate,
    probe.name AS probe,
    ((scenario.time_end * ((point.ordinality - 1))::double precision) / (scenario.time_steps)::double precision) AS "time",
    NULLIF(point.value, 'NaN'::double precision) AS value,
    NULLIF(point.sd, 'NaN'::double precision) AS sd,
    NULLIF(point.exact, 'NaN'::double precision) AS exact,
    stored.frame,
    stored.status,
    member.axes
   FROM (((((((morozov_data.studies study
     JOIN morozov_data.study_scenarios member ON ((member.study_id = study.id)))
     JOIN morozov_data.scenarios scenario ON ((scenario.id = member.scenario_id)))
     JOIN morozov_data.scenario_probes named ON ((named.scenario_id = member.scenario_id)))
     JOIN morozov_data.realisation_probes probed ON (((probed.scenario_id = member.scenario_id) AND (probed.replicate < study.replicates))))
     LEFT JOIN morozov_data.realisations stored ON (((stored.scenario_id = probed.scenario_id) AND (stored.replicate = probed.replicate))))
     CROSS JOIN LATERAL ( SELECT listed.name,
            ((((listed.place)::integer - 1) * named.levels) + 1) AS low,
            ((listed.place)::integer * named.levels) AS high
           FROM unnest(named.names) WITH ORDINALITY listed(name, place)) probe)
     CROSS JOIN LATERAL UNNEST(probed.value[probe.low:probe.high], probed.sd[probe.low:probe.high], named.exact[probe.low:probe.high]) WITH ORDINALITY point(value, sd, exact, ordinality));
CREATE VIEW public.results AS
 SELECT study.name AS study,
    scenario.hash AS scenario,
    stored.replicate,
    stored.status,
    scenario.problem,
    scenario.shape,
    scenario.fraction,
    scenario.h,
    scenario.solution,
    scenario.noise_level,
    scenario.projector,
    scenario.rule,
    stored.delta,
    stored.epsilon,
    stored.discrepancy,
    stored.data_norm,
    stored.perp_norm,
    stored.error_h1,
    stored.error_h1_rel,
    stored.error_obs,
    stored.error_obs_rel,
    stored.integral_data,
    stored.integral_solution,
    stored.constraint_norm,
    scenario.curve_epsilon,
    array_replace(curve.discrepancy, 'NaN'::double precision, NULL::double precision) AS curve_discrepancy,
    array_replace(curve.error, 'NaN'::double precision, NULL::double precision) AS curve_error,
    scenario.observed,
    scenario.time_end,
    scenario.time_steps,
    scenario.source,
    scenario.flux,
    scenario.noise_delta,
    scenario.noise_scale,
    scenario.noise_model,
    scenario.noise_length,
    scenario.noise_perp,
    scenario.seed,
    scenario.data_delta,
    scenario.data_level,
    scenario.data_sigma,
    scenario.constraint_projector,
    scenario.modes,
    scenario.tau,
    scenario.fixed_epsilon,
    scenario.method,
    member.mesh_file,
    member.data_file,
    stored.solution_norm,
    stored.discrepancy_floor,
    stored.message,
    stored.iterations,
    stored.duality_gap,
    member.axes,
    stored.version,
    stored.silo,
    stored.computed_at,
    COALESCE(scenario.length, (1)::double precision) AS length,
    scenario.unit,
    scenario.prior,
    scenario.smoothness,
    scenario.noise_sigma,
    scenario.target,
    stored.frame,
    stored.warning,
    array_replace(curve.score, 'NaN'::double precision, NULL::double precision) AS curve_score,
    stored.error_target_rel,
    stored.error_target_rms,
    stored.error_truth_rel
   FROM ((((morozov_data.studies study
     JOIN morozov_data.study_scenarios member ON ((member.study_id = study.id)))
     JOIN morozov_data.scenarios scenario ON ((scenario.id = member.scenario_id)))
     JOIN morozov_data.realisations stored ON (((stored.scenario_id = member.scenario_id) AND (stored.replicate < study.replicates))))
     LEFT JOIN morozov_data.realisation_curves curve ON (((curve.scenario_id = stored.scenario_id) AND (curve.replicate = stored.replicate))));
CREATE VIEW public.scenario_summaries AS
 SELECT study.name AS study,
    scenario.hash AS scenario,
    member."position",
    scenario.problem,
    scenario.shape,
    scenario.fraction,
    scenario.h,
    scenario.solution,
    scenario.noise_level,
    scenario.projector,
    scenario.rule,
    scenario.observed,
    scenario.time_end,
    scenario.time_steps,
    scenario.source,
    scenario.flux,
    scenario.noise_delta,
    scenario.noise_scale,
    scenario.noise_model,
    scenario.noise_length,
    scenario.noise_perp,
    scenario.seed,
    scenario.data_delta,
    scenario.data_level,
    scenario.data_sigma,
    scenario.constraint_projector,
    scenario.modes,
    scenario.tau,
    scenario.fixed_epsilon,
    scenario.method,
    member.mesh_file,
    member.data_file,
    member.axes,
    member.labels,
    study.replicates,
    summary.done,
    summary.solved,
    summary.noise_dominates,
    summary.constraints_suffice,
    summary.below_floor,
    summary.no_optimum,
    summary.failed,
    summary.delta_mean,
    summary.delta_sd,
    summary.epsilon_mean,
    summary.epsilon_sd,
    summary.discrepancy_mean,
    summary.discrepancy_sd,
    summary.error_h1_mean,
    summary.error_h1_sd,
    summary.error_h1_rel_mean,
    summary.error_h1_rel_sd,
    summary.error_obs_mean,
    summary.error_obs_sd,
    summary.error_obs_rel_mean,
    summary.error_obs_rel_sd,
    COALESCE(scenario.length, (1)::double precision) AS length,
    scenario.unit,
    scenario.prior,
    scenario.smoothness,
    scenario.noise_sigma,
    scenario.target,
    summary.warnings,
    summary.error_target_rel_mean,
    summary.error_target_rel_sd,
    summary.error_target_rms_mean,
    summary.error_target_rms_sd,
    summary.error_truth_rel_mean,
    summary.error_truth_rel_sd
   FROM (((morozov_data.studies study
     JOIN morozov_data.study_scenarios member ON ((member.study_id = study.id)))
     JOIN morozov_data.scenarios scenario ON ((scenario.id = member.scenario_id)))
     CROSS JOIN LATERAL ( SELECT count(*) AS done,
            count(*) FILTER (WHERE (stored.status = 'solved'::text)) AS solved,
            count(*) FILTER (WHERE (stored.status = 'noise-dominates'::text)) AS noise_dominates,
            count(*) FILTER (WHERE (stored.status = 'constraints-suffice'::text)) AS constraints_suffice,
            count(*) FILTER (WHERE (stored.status = 'below-floor'::text)) AS below_floor,
            count(*) FILTER (WHERE (stored.status = 'no-optimum'::text)) AS no_optimum,
            count(*) FILTER (WHERE (stored.status = 'failed'::text)) AS failed,
            avg(stored.delta) FILTER (WHERE (stored.status = 'solved'::text)) AS delta_mean,
            stddev_samp(stored.delta) FILTER (WHERE (stored.status = 'solved'::text)) AS delta_sd,
            avg(stored.epsilon) FILTER (WHERE (stored.status = 'solved'::text)) AS epsilon_mean,
            stddev_samp(stored.epsilon) FILTER (WHERE (stored.status = 'solved'::text)) AS epsilon_sd,
            avg(stored.discrepancy) FILTER (WHERE (stored.status = 'solved'::text)) AS discrepancy_mean,
            stddev_samp(stored.discrepancy) FILTER (WHERE (stored.status = 'solved'::text)) AS discrepancy_sd,
            avg(stored.error_h1) FILTER (WHERE (stored.status = 'solved'::text)) AS error_h1_mean,
            stddev_samp(stored.error_h1) FILTER (WHERE (stored.status = 'solved'::text)) AS error_h1_sd,
            avg(stored.error_h1_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_h1_rel_mean,
            stddev_samp(stored.error_h1_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_h1_rel_sd,
            avg(stored.error_obs) FILTER (WHERE (stored.status = 'solved'::text)) AS error_obs_mean,
            stddev_samp(stored.error_obs) FILTER (WHERE (stored.status = 'solved'::text)) AS error_obs_sd,
            avg(stored.error_obs_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_obs_rel_mean,
            stddev_samp(stored.error_obs_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_obs_rel_sd,
            count(stored.warning) AS warnings,
            avg(stored.error_target_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_target_rel_mean,
            stddev_samp(stored.error_target_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_target_rel_sd,
            avg(stored.error_target_rms) FILTER (WHERE (stored.status = 'solved'::text)) AS error_target_rms_mean,
            stddev_samp(stored.error_target_rms) FILTER (WHERE (stored.status = 'solved'::text)) AS error_target_rms_sd,
            avg(stored.error_truth_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_truth_rel_mean,
            stddev_samp(stored.error_truth_rel) FILTER (WHERE (stored.status = 'solved'::text)) AS error_truth_rel_sd
           FROM morozov_data.realisations stored
          WHERE ((stored.scenario_id = member.scenario_id) AND (stored.replicate < study.replicates))) summary);
CREATE VIEW public.silos AS
 SELECT silo.address,
    silo.name,
    silo.host,
    silo.status,
    COALESCE(((silo.status = 'Active'::text) AND (silo.reported_at > (now() - '00:00:05'::interval))), false) AS live,
    silo.started_at,
    silo.reported_at,
    silo.numerics_version,
    silo.workers,
    silo.busy_workers,
    silo.cached_operators,
    silo.cache_bytes,
    silo.memory_budget,
    ARRAY( SELECT study.name
           FROM morozov_data.studies study
          WHERE (study.id = ANY (silo.studies))
          ORDER BY study.name) AS studies
   FROM morozov_data.silos silo;
CREATE VIEW public.studies AS
 SELECT study.name,
        CASE
            WHEN ((study.state = 'running'::text) AND (NOT (EXISTS ( SELECT
               FROM public.silos
              WHERE (silos.live AND (study.name = ANY (silos.studies))))))) THEN 'waiting'::text
            ELSE study.state
        END AS state,
    study.scenarios,
    study.replicates,
    study.total,
    study.done,
    study.solved,
    study.noise_dominates,
    study.constraints_suffice,
    study.below_floor,
    study.no_optimum,
    study.failed,
    ARRAY( SELECT (axis.value ->> 'name'::text)
           FROM jsonb_array_elements(study.axes) axis(value)) AS axes,
    study.submitted_at,
    study.started_at,
    study.finished_at,
    study.numerics_version,
    study.message,
    study.source,
    study.warnings
   FROM morozov_data.studies study;
ALTER TABLE ONLY morozov_data.migrations ALTER COLUMN schemaversionsid SET DEFAULT nextval('morozov_data.migrations_schemaversionsid_seq'::regclass);
INSERT INTO morozov_data.files VALUES ('a4c010434e34147c27bf23a124e64816', '\x6e616d652c782c790a54312c31302c350a54322c32302c31350a54332c33302c350a54342c31352c31300a54352c32352c31320a');
INSERT INTO morozov_data.files VALUES ('701fad535679c177682ba1df30a62527', '\x6672616d652c54312c54322c54332c54342c54350a636f6c642c3330362e30362c3330342e30372c3330322e30302c3330342e39362c3330322e39350a7761726d2c3331352e30302c3330392e39352c3330342e39332c3331322e35312c3330372e35310a686f742c3333302e30332c3331392e39352c3331302e30302c2c3331352e30300a');
INSERT INTO morozov_data.files VALUES ('c3c8dc60f2b52dc9f4dda529a143fc72', '\x782c792c76616c75652c76616c69640a302e302c302e302c312e3030372c310a302e302c302e32352c302e3934302c310a302e302c302e352c302e3736312c310a302e302c302e37352c302e3433372c310a302e302c312e302c302e3030322c310a302e32352c302e302c312e3036392c310a302e32352c302e32352c302e3938392c310a302e32352c302e352c302e3830382c310a302e32352c302e37352c302e3439352c310a302e32352c312e302c302e3038322c310a302e352c302e302c312e3234392c310a302e352c302e32352c312e3139342c310a302e352c302e352c312e3036302c300a302e352c302e37352c302e3638352c310a302e352c312e302c302e3233342c310a302e37352c302e302c312e3537322c310a302e37352c302e32352c312e3439362c310a302e37352c302e352c312e3332302c310a302e37352c302e37352c302e3938372c310a302e37352c312e302c302e3535382c310a312e302c302e302c322e3031332c310a312e302c302e32352c312e3935322c310a312e302c302e352c312e3733372c310a312e302c302e37352c312e3432342c310a312e302c312e302c312e3030302c310a');
INSERT INTO morozov_data.files VALUES ('07778f4f37998ce992a7ecc2b6fffa30', '\x25254d61747269784d61726b6574206d6174726978206172726179207265616c2067656e6572616c0a3820360a312e303030300a302e373832380a302e333735350a302e313130340a302e303139390a302e303032320a302e303030310a302e303030300a302e363138380a302e393631360a302e393135360a302e353334320a302e313931300a302e303431380a302e303035360a302e303030350a302e313436360a302e343532330a302e383534390a302e393930330a302e373032380a302e333035370a302e303831350a302e303133330a302e303133330a302e303831350a302e333035370a302e373032380a302e393930330a302e383534390a302e343532330a302e313436360a302e303030350a302e303035360a302e303431380a302e313931300a302e353334320a302e393135360a302e393631360a302e363138380a302e303030300a302e303030310a302e303032320a302e303139390a302e313130340a302e333735350a302e373832380a312e303030300a');
INSERT INTO morozov_data.files VALUES ('fe253da210d060e1086c1a954560fc2f', '\x25254d61747269784d61726b6574206d6174726978206172726179207265616c2067656e6572616c0a3620310a310a320a340a330a320a310a');
INSERT INTO morozov_data.files VALUES ('07d77c5a7f2250e052501342e7485faf', '\x74696d652c737465656c2c6169720a302c3239332e30312c3239332e30300a32302c3239342e31302c3239332e30330a34302c3239362e32392c3239332e30370a36302c3239392e30302c3239332e31300a');
INSERT INTO morozov_data.files VALUES ('797b966952d02436107032a189c7f189', '\x74696d652c737465656c2c6169720a302c3239322e39322c3239332e30300a352c3239332e31372c3239332e30310a31302c3239332e34322c3239332e30320a31352c3239332e38372c3239332e30320a32302c3239342e31362c3239332e30330a32352c3239342e36312c3239332e30340a33302c3239352e31382c3239332e30350a33352c3239352e36382c3239332e30360a34302c3239362e33312c3239332e30370a34352c3239362e38382c3239332e30370a35302c3239372e35382c3239332e30380a35352c3239382e33322c3239332e30390a36302c3239392e30332c3239332e31300a');
INSERT INTO morozov_data.membership_version VALUES (true, 38);
INSERT INTO morozov_data.migrations VALUES (1, '0001_tables.sql', '2027-01-01 06:58:58.024369');
INSERT INTO morozov_data.migrations VALUES (2, '0002_views.sql', '2027-01-01 06:58:58.03631');
INSERT INTO morozov_data.migrations VALUES (3, '0003_probes.sql', '2027-01-01 06:58:58.053027');
INSERT INTO morozov_data.migrations VALUES (4, '0004_cluster.sql', '2027-01-01 06:58:58.058752');
INSERT INTO morozov_data.migrations VALUES (5, '0005_curve_ends.sql', '2027-01-01 06:58:58.062382');
INSERT INTO morozov_data.progress VALUES (1, '{[0,3)}');
INSERT INTO morozov_data.progress VALUES (3, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (5, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (7, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (8, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (9, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (11, '{[0,1)}');
INSERT INTO morozov_data.progress VALUES (12, '{[0,1)}');
INSERT INTO morozov_data.realisation_curves VALUES (1, 0, '{0.03592883004273364,0.05238498221765212,2.5223900663389487}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (1, 1, '{0.02966799457764649,0.0770062538110457,6.276704668059285}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (1, 2, '{0.01145801407666272,0.14736999448933716,12.367198752448756}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (3, 0, '{0.006820612533589367,0.0384995391174336,0.4746970502123387}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (5, 0, '{0.006241539743914429,0.03896875382198176,0.48193618225274015}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (7, 0, '{0.15784386817282361,0.16018974154600546,1.911411742423116}', '{0.6617472446687517,0.49977365008750024,1.1340443989874542}', NULL);
INSERT INTO morozov_data.realisation_curves VALUES (8, 0, '{0.15784386817282361,0.16018974154600546,1.911411742423116}', '{0.6617472446687517,0.49977365008750024,1.1340443989874542}', '{0.1242477384920128,0.04695882385451926,0.9557558604764214}');
INSERT INTO morozov_data.realisation_curves VALUES (9, 0, '{0.0050010810325442495,0.027957070120916184,0.41456388536059124}', NULL, NULL);
INSERT INTO morozov_data.realisation_curves VALUES (11, 0, '{0.0008013977941756963,0.0010216810826847594,0.0487216112673435}', '{1.8784826489071758,0.08511595742369446,0.1694519620599253}', NULL);
INSERT INTO morozov_data.realisation_curves VALUES (12, 0, '{0.022188072604147995,0.0274793871167382,1.097492748194543}', NULL, NULL);
INSERT INTO morozov_data.realisation_probes VALUES (1, 0, NULL, '{308.15926691978433,178.6751421361596,303.9865492411084}', '{2.4564966099808947,14.272016363334712,0.15220741412122996}');
INSERT INTO morozov_data.realisation_probes VALUES (1, 1, NULL, '{320.1155032693653,446.4948372200033,309.9494054451644}', '{3.298589331478748,28.251920436969826,0.3034996017843438}');
INSERT INTO morozov_data.realisation_probes VALUES (1, 2, NULL, '{340.43237165947835,895.0994862521875,319.9258598687014}', '{12.655594724077728,50.67620873819265,0.5928700445406426}');
INSERT INTO morozov_data.realisation_probes VALUES (7, 0, NULL, '{3.4398521341839428}', '{1.2423072706867042}');
INSERT INTO morozov_data.realisation_probes VALUES (8, 0, NULL, '{3.5595985910763916}', '{1.1039268495856376}');
INSERT INTO morozov_data.realisation_probes VALUES (9, 0, '{2005.3863796037206,9161.387328700122,-2771.439732183155,6489.70946255583,2077.658184261741,NaN,6,7,NaN}', '{5085.592411850307,3727.3367892565057,-540.0433809163472,2232.6754913643913,-1795.2601229503252,6485.642764473696,-2771.439732183155,6489.70946255583,-1899.3256137524,2843.291344930165,-1816.7121457319631,5950.897481689919,2077.658184261741}', '{3468.796070957955,7165.89975315099,9412.65577138624,7682.211477491768,9550.97988217722,7932.40155123904,9288.620563710681,7604.657877054592,9558.44588437292,8338.792618802854,9565.988674221187,9247.065109207328,20281.520039328843}');
INSERT INTO morozov_data.realisation_probes VALUES (12, 0, '{3571.358692340129,5605.367105985904,-1745.5668816658385,7333.236566157374,-1745.5668816658385,NaN,12,10,NaN}', '{196.62986932858882,1265.529593392535,2998.1291631177287,2889.2020359420453,3319.388316081066,4393.056678817593,4786.679552479727,4918.625456336024,5636.58742855667,5230.852147054946,7333.236566157374,5205.313074823225,-1745.5668816658385}', '{1263.0747192547437,3906.7947181790587,4387.762568166769,4623.33289986415,4604.596257764253,4621.732416108724,4622.025801446277,4632.590432259539,4654.037292752577,4735.7746253541245,5105.725300324119,7107.731568017935,18604.593778324484}');
INSERT INTO morozov_data.realisations VALUES (1, 0, 'solved', 0.05, 0.002600122874279415, 0.05000000000000745, 4.0366302648286965, NULL, 5.674407575103078, NULL, NULL, NULL, NULL, 304.00800000000004, 303.9920487171465, NULL, NULL, NULL, NULL, '2027-01-01 06:59:02.8518+00', '0.2.0+c8b9f48', '127.0.0.1:45041@157791541', NULL, 'cold', NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (1, 1, 'solved', 0.05, 0.0016562618213945377, 0.05000000000003057, 10.046568542147671, NULL, 14.15467611438243, NULL, NULL, NULL, NULL, 309.98, 309.95545819621475, NULL, NULL, NULL, NULL, '2027-01-01 06:59:02.8518+00', '0.2.0+c8b9f48', '127.0.0.1:45041@157791541', NULL, 'warm', NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (1, 2, 'solved', 0.05, 0.000994204855692344, 0.05000000000010112, 19.172925560701547, NULL, 28.361774741103144, NULL, NULL, NULL, NULL, 318.745, 318.70289345557575, NULL, NULL, NULL, NULL, '2027-01-01 06:59:02.897791+00', '0.2.0+c8b9f48', '127.0.0.1:45041@157791541', NULL, 'hot', NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (3, 0, 'solved', 0.020197291196626964, 0.0012242515266625586, 0.020197291196627838, 0.6463207326638051, 0.006716196460340408, 1.68045882557882, NULL, NULL, NULL, NULL, 0.39353561136775417, 0.392324140181142, NULL, NULL, NULL, NULL, '2027-01-01 06:59:05.531788+00', '0.2.0+c8b9f48', '127.0.0.1:43339@157791544', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (5, 0, 'solved', 0.01980577273643139, 0.0011764642891737029, 0.019805772736432057, 0.6564844829632001, 0.006075397879805514, 1.7063914812345902, NULL, NULL, NULL, NULL, 0.3999290298121959, 0.39874579874045246, NULL, NULL, NULL, NULL, '2027-01-01 06:59:07.843308+00', '0.2.0+c8b9f48', '127.0.0.1:41055@157791546', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (7, 0, 'solved', 0.31713977876009186, 0.11982594607973335, 0.3171397787600904, 15.675791374924138, NULL, 5.69379773508411, 0.6899537130659752, 0.1166234632326894, 0.502184655060013, 0.031669609975978626, 42.0911390985744, 41.46993833403796, NULL, NULL, NULL, NULL, '2027-01-01 06:59:11.295257+00', '0.2.0+c8b9f48', '127.0.0.1:43923@157791550', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (8, 0, 'solved', 0.31713977876009186, 0.03376175782087382, 0.1864250132350251, 15.675791374924138, NULL, 5.7695427633194605, 0.6154969687608767, 0.10403797638415195, 0.33293543057660796, 0.02099613185569289, 42.0911390985744, 41.9112819590823, NULL, NULL, NULL, NULL, '2027-01-01 06:59:11.295257+00', '0.2.0+c8b9f48', '127.0.0.1:43923@157791550', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (9, 0, 'solved', 0.05, 0.00674757079357263, 0.0500000000000021, 1.9092387874849905, NULL, 2.2492098715607667, NULL, NULL, NULL, NULL, 295.59999999999997, 295.5957962027894, NULL, NULL, NULL, NULL, '2027-01-01 06:59:14.909791+00', '0.2.0+c8b9f48', '127.0.0.1:43161@157791553', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (11, 0, 'solved', 0.002019566673684344, 0.0012517991239134015, 0.002019566673684344, 0.06869030300913279, 0.0007774479136822612, 0.1598250789027974, 0.07724091459311189, 0.41658728600938527, 0.00189257915427336, 0.02811364208373496, 0.019441603471999754, 0.019377800980363808, NULL, NULL, NULL, NULL, '2027-01-01 06:59:18.510827+00', '0.2.0+c8b9f48', '127.0.0.1:37281@157791557', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.realisations VALUES (12, 0, 'solved', 0.05, 0.00924170958563425, 0.04999999999999982, 1.8907884705651072, NULL, 4.019744790985465, NULL, NULL, NULL, NULL, 295.47153846153844, 295.4766457939611, NULL, NULL, NULL, NULL, '2027-01-01 06:59:24.792135+00', '0.2.0+c8b9f48', '127.0.0.1:37785@157791562', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenario_probes VALUES (1, '{face,heat_in,middle}', 1, NULL);
INSERT INTO morozov_data.scenario_probes VALUES (7, '{peak}', 1, '{4}');
INSERT INTO morozov_data.scenario_probes VALUES (8, '{peak}', 1, '{4}');
INSERT INTO morozov_data.scenario_probes VALUES (9, '{heat_in}', 13, NULL);
INSERT INTO morozov_data.scenario_probes VALUES (12, '{heat_in}', 13, NULL);
INSERT INTO morozov_data.scenarios VALUES (1, 'a958b907f0c57d0734f764bb934a4f9b', '{"problem":"laplace","domain":{"box":{"x":40,"y":20},"h":5,"sensors":"a4c010434e34147c27bf23a124e64816","unit":"mm","length":0.1},"equation":{"conductivity":"45"},"boundary":{"top":{"flux":"0"},"bottom":{"flux":"0"},"right":{"value":"300"}},"data":{"file":"701fad535679c177682ba1df30a62527","sigma":0.05},"probes":{"face":{"max":"left"},"heat_in":{"flux":"left"},"middle":{"at":{"x":20,"y":10}}},"prior":"mean","projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', '7961e0f1688b5cf8293171161f4335c1', 492032, 1, 'laplace', NULL, NULL, 5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', 0.1, 'mm', 'mean', NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (2, '57dd454aa8c5e2d2ac33130a62624855', '{"problem":"laplace","domain":{"box":{"x":40,"y":20},"h":5,"sensors":"a4c010434e34147c27bf23a124e64816","unit":"mm","length":0.1},"equation":{"conductivity":"50"},"boundary":{"top":{"flux":"0"},"bottom":{"flux":"0"},"right":{"value":"300"}},"data":{"file":"701fad535679c177682ba1df30a62527","sigma":0.05},"probes":{"face":{"max":"left"},"heat_in":{"flux":"left"},"middle":{"at":{"x":20,"y":10}}},"prior":"mean","projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'c454a3cde7fff059f491898cbaa47a89', 492032, 1, 'laplace', NULL, NULL, 5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', 0.1, 'mm', 'mean', NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (3, 'cfbd0d589d1e1ea55efbdbdc46db3813', '{"problem":"laplace","domain":{"shape":"disk","fraction":0.4,"h":0.25},"data":{"file":"c3c8dc60f2b52dc9f4dda529a143fc72","sigma":0.05,"revision":1},"projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'be91dd1431b5a1947ad449d83953c62c', 1008584, 1, 'laplace', 'disk', 0.4, 0.25, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (4, '7fca5f4812de0541f9841143cd2a00e0', '{"problem":"laplace","domain":{"shape":"disk","fraction":0.4,"h":0.25},"data":{"file":"c3c8dc60f2b52dc9f4dda529a143fc72","sigma":0.05,"revision":1},"projector":"none","rule":"morozov","tau":1.5,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'be91dd1431b5a1947ad449d83953c62c', 1008584, 1, 'laplace', 'disk', 0.4, 0.25, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1.5, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (5, 'cfba6cff2046edff98ea136f6d71ea28', '{"problem":"laplace","domain":{"shape":"disk","fraction":0.4,"h":0.25},"data":{"file":"c3c8dc60f2b52dc9f4dda529a143fc72","sigma":0.05},"projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'be91dd1431b5a1947ad449d83953c62c', 1008584, 1, 'laplace', 'disk', 0.4, 0.25, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (6, '6ceb67b73f80a51534a7b277c341eaee', '{"problem":"laplace","domain":{"shape":"disk","fraction":0.4,"h":0.25},"data":{"file":"c3c8dc60f2b52dc9f4dda529a143fc72","sigma":0.05},"projector":"none","rule":"morozov","tau":1.5,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'be91dd1431b5a1947ad449d83953c62c', 1008584, 1, 'laplace', 'disk', 0.4, 0.25, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1.5, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (7, '1897f5e48e424edb4cc4d6817fdef413', '{"problem":"operator","noise":{"level":0.02,"model":"gaussian","seed":1},"probes":{"peak":{"index":3}},"projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3},"operator":{"observation":"07778f4f37998ce992a7ecc2b6fffa30","exact":"fe253da210d060e1086c1a954560fc2f"}}', '05cea87e82c2b6216a4b7c9db1c43a16', 21512, 1, 'operator', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.02, NULL, NULL, 'gaussian', NULL, NULL, 1, NULL, NULL, NULL, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (8, 'db829771027a9fcc325504fe07722248', '{"problem":"operator","noise":{"level":0.02,"model":"gaussian","seed":1},"probes":{"peak":{"index":3}},"projector":"none","rule":"leave-one-out","method":"auto","curve":{"from":1E-05,"to":1,"points":3},"operator":{"observation":"07778f4f37998ce992a7ecc2b6fffa30","exact":"fe253da210d060e1086c1a954560fc2f"}}', '05cea87e82c2b6216a4b7c9db1c43a16', 21512, 1, 'operator', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.02, NULL, NULL, 'gaussian', NULL, NULL, 1, NULL, NULL, NULL, 'none', NULL, NULL, 'leave-one-out', NULL, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (9, 'c04599f98a729aff252926db8b929b0a', '{"problem":"heat","domain":{"box":{"x":12},"h":2,"sensors":[{"name":"steel","x":4}],"unit":"mm","length":0.01},"equation":{"conductivity":"16","capacity":"3900000"},"boundary":{"right":{"transfer":"40","ambient":{"column":"air"}}},"time":{"end":60,"steps":12,"initial":"293"},"data":{"file":"07d77c5a7f2250e052501342e7485faf","sigma":0.05},"probes":{"heat_in":{"flux":"left"}},"prior":"mean","projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'dad3c55ce610ae77232616b8b0f33f0c', 580944, 1, 'heat', NULL, NULL, 2, NULL, 60, 12, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', 0.01, 'mm', 'mean', NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (10, '725b85c2274951bee7ed9b6153ccfc15', '{"problem":"heat","domain":{"box":{"x":12},"h":2,"sensors":[{"name":"steel","x":4}],"unit":"mm","length":0.01},"equation":{"conductivity":"16","capacity":"3900000"},"boundary":{"right":{"transfer":"40","ambient":{"column":"air"}}},"time":{"end":60,"steps":12,"initial":"293"},"data":{"file":"07d77c5a7f2250e052501342e7485faf","sigma":0.05},"probes":{"heat_in":{"flux":"left"}},"prior":"mean","projector":"none","rule":"morozov","tau":1.5,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', 'dad3c55ce610ae77232616b8b0f33f0c', 580944, 1, 'heat', NULL, NULL, 2, NULL, 60, 12, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1.5, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', 0.01, 'mm', 'mean', NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (11, 'f18a03f8480a16b4ebbc40cfa7d33ffc', '{"problem":"heat","domain":{"shape":"disk","fraction":0.4,"h":0.25},"time":{"end":0.25,"steps":2},"solution":"x^2/4 \u002B t","source":"1/2","noise":{"level":0.03,"scale":"observed","model":"uniform","seed":1},"projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-08,"to":1,"points":3,"may_end":true}}', '0ce7653679a921f264909c6a8f3d6599', 5855146, 1, 'heat', 'disk', 0.4, 0.25, NULL, 0.25, 2, 'x^2/4 + t', '1/2', NULL, 0.03, NULL, 'observed', 'uniform', NULL, NULL, 1, NULL, NULL, NULL, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-08,0.0001,1}', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO morozov_data.scenarios VALUES (12, 'ce11d7a53cdda2154a73d934b8f744a9', '{"problem":"heat","domain":{"box":{"x":12},"h":2,"sensors":[{"name":"steel","x":4}],"unit":"mm","length":0.01},"equation":{"conductivity":"16","capacity":"3900000"},"boundary":{"right":{"transfer":"40","ambient":{"column":"air"}}},"time":{"end":60,"steps":12,"initial":"293"},"data":{"file":"797b966952d02436107032a189c7f189","sigma":0.05},"probes":{"heat_in":{"flux":"left"}},"prior":"mean","projector":"none","rule":"morozov","tau":1,"method":"auto","curve":{"from":1E-05,"to":1,"points":3}}', '21e315b8f2fbf790eb2b5211e45efb54', 580944, 1, 'heat', NULL, NULL, 2, NULL, 60, 12, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0.05, 'none', NULL, NULL, 'morozov', 1, NULL, 'auto', '{1e-05,0.0031622776601683794,1}', 0.01, 'mm', 'mean', NULL, NULL, NULL);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (7, 'operator-half', 'f1be44739cd308d84f9c7793a45e5114d7e9f3fc01d4cffa7de8e4bf6e862c4d', 'a2d64e82481545b583b020c99ca22b18788fca91fc8a8a3f8542faff8f935382', 'operator: {observation: blur.mtx, exact: exact.mtx}
noise: {level: 2%, model: gaussian, replicates: 2}
rule: [morozov, leave-one-out]
probes:
  peak: {index: 3}
curve: {from: 1e-5, to: 1, points: 3}
', '[{"key": "rule", "name": "rule", "is_numeric": false}]', 2, 2, 1, 'running', NULL, 2, NULL, 2, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 2, '2027-01-01 06:59:09.84022+00', '2027-01-01 06:59:12.198224+00', NULL, 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (5, 'misread-half@1', 'bb0107b8b983e23cffdcf3d6f8d0d230e9bbf23caa4bcfad5aa2953f7af35a79', 'a54819943e6166049c1e3cb44f2ba2ff134083dbee914c7632350ddee06fbc86', '# The flagged row is taken for a reading, as release 0.1.0 took it.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05, revision: 0}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 1, 1, 1, 'completed', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 0, '2027-01-01 06:59:06.800622+00', '2027-01-01 06:59:06.800622+00', '2027-01-01 06:59:07.856849+00', 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (1, 'block-half@1', '229395adabe6304c55043a7cb5a5af6bc44b04e1905564355e23392a617373cf', 'ff5a9e2c8850293ce16dc915e198de6038fd843113acd1d76edc801fb8aa088a', '# A steady part with sensors, probes and three frames, of which one lacks a reading.
domain: {box: {x: 40, y: 20}, unit: mm, h: 5, sensors: sensors.csv}
equation: {conductivity: [45, 50]}
boundary:
  top: {flux: 0}
  bottom: {flux: 0}
  right: {value: 300}
data: {file: frames.csv, sigma: 0.05}
prior: mean
probes:
  face: {max: left}
  heat_in: {flux: left}
  middle: {at: {x: 20, y: 10}}
curve: {from: 1e-5, to: 1, points: 3}
exclude: {conductivity: 50}
', '[{"key": "equation.conductivity", "name": "conductivity", "is_numeric": true}]', 1, 3, 1, 'completed', NULL, 1, NULL, 3, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 0, '2027-01-01 06:59:01.462592+00', '2027-01-01 06:59:01.462592+00', '2027-01-01 06:59:02.903611+00', 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (3, 'flagged-half@1', '12aadfbf19df135c1fee287ec32c76e9f5a11de87cf0ea8e909dae9430ad8666', '89f24813d797a268924fa4475c4a7d028ea469f33e992e1a4f7e695820164968', '# A row is flagged as bad, so the scenarios are stored with data.revision: 1.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 1, 1, 1, 'completed', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 0, '2027-01-01 06:59:04.546287+00', '2027-01-01 06:59:04.546287+00', '2027-01-01 06:59:05.542048+00', 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (2, 'block-half', 'f18947425324e0706ec29173b213a5542d625ddedab3526330fd989c8bd6694c', 'ee3da423f07435ec8ae2bdb1a71ed468090cd962baa557336539f84e048bcbfa', '# A steady part with sensors, probes and three frames, of which one lacks a reading.
domain: {box: {x: 40, y: 20}, unit: mm, h: 5, sensors: sensors.csv}
equation: {conductivity: [45, 50]}
boundary:
  top: {flux: 0}
  bottom: {flux: 0}
  right: {value: 300}
data: {file: frames.csv, sigma: 0.05}
prior: mean
probes:
  face: {max: left}
  heat_in: {flux: left}
  middle: {at: {x: 20, y: 10}}
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {conductivity: 50}
', '[{"key": "equation.conductivity", "name": "conductivity", "is_numeric": true}]', 2, 3, 1, 'running', NULL, 1, NULL, 3, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 3, '2027-01-01 06:59:03.779226+00', '2027-01-01 06:59:03.779226+00', NULL, 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (4, 'flagged-half', '2baaf2d3dd3104e36fcda05f0df3f5019bc038c240a2e308a054e480588be212', '98677f2919ed9469b0abf73f3c60f3de5ab12d7daef8656760fe0105d689e95c', '# A row is flagged as bad, so the scenarios are stored with data.revision: 1.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 2, 1, 1, 'running', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 1, '2027-01-01 06:59:06.202493+00', '2027-01-01 06:59:06.202493+00', NULL, 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (8, 'sparse-half@1', '9ffed581a9bf15eb2bfdcce37daa480b98b8599bb1979aea04b8794b816df492', '1ea9fa7e843eed06e1fb857556d7e476531ead3bddc6e3c84cd28924edfec5a3', '# A part in time, with a reading at every fourth step.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 2, sensors: [{name: steel, x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {end: 60, steps: 12, initial: 293}
data: {file: sparse.csv, sigma: 0.05}
prior: mean
probes:
  heat_in: {flux: left}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 1, 1, 1, 'completed', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 0, '2027-01-01 06:59:13.041732+00', '2027-01-01 06:59:13.041732+00', '2027-01-01 06:59:14.940439+00', 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (6, 'misread-half', '892b4288f74b6a4032ce207d9133781311de3639c9a8da5db3863706db764d99', 'f9d6bf539b350e30705e1b14722855c3945f5ee30effdc08d57ec202d579fe07', '# The flagged row is taken for a reading, as release 0.1.0 took it.
domain: {shape: disk, h: 1/4}
data: {file: camera.csv, sigma: 0.05, revision: 0}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 2, 1, 1, 'running', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 1, '2027-01-01 06:59:08.804845+00', '2027-01-01 06:59:08.804845+00', NULL, 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (9, 'sparse-half', '52de239a366d915fc0ea2bd4ad6cec2f56a39a76ac420d066af39d32a148b57c', 'c902592a31ef1ed0b200ceaa746412d7306a26631d40082b022f2fbfef992a10', '# A part in time, with a reading at every fourth step.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 2, sensors: [{name: steel, x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {end: 60, steps: 12, initial: 293}
data: {file: sparse.csv, sigma: 0.05}
prior: mean
probes:
  heat_in: {flux: left}
tau: [1, 1.5]
curve: {from: 1e-5, to: 1, points: 3}
#first exclude: {tau: 1.5}
', '[{"key": "tau", "name": "tau", "is_numeric": true}]', 2, 1, 1, 'running', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 1, '2027-01-01 06:59:16.066836+00', '2027-01-01 06:59:16.066836+00', NULL, 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (11, 'wall-finished', '333b9af9809b6ed2ab48e13369dcc31a40d583d714e16c73b3ee451ee583abac', '3b24002c007d70ec2aa0de2fff9348dac93cd87d62636a4a41ff8292d14ba41d', '# A part in time, with a reading at each step.
problem: heat
domain: {box: {x: 12}, unit: mm, h: 2, sensors: [{name: steel, x: 4}]}
equation: {conductivity: 16, capacity: 3.9e6}
boundary:
  right: {transfer: 40, ambient: {column: air}}
time: {end: 60, steps: 12, initial: 293}
data: {file: logger.csv, sigma: 0.05}
prior: mean
probes:
  heat_in: {flux: left}
curve: {from: 1e-5, to: 1, points: 3}
', '[]', 1, 1, 1, 'completed', NULL, 1, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 0, '2027-01-01 06:59:22.030408+00', '2027-01-01 06:59:22.030408+00', '2027-01-01 06:59:24.834837+00', 0);
INSERT INTO morozov_data.studies OVERRIDING SYSTEM VALUE VALUES (10, 'spellings-cancelled', 'b4fc1fd667515532f96690db3e5284f83bd4028ab7ad7d7ba57e7516beb64f21', '849f499a9db0f5011f364b28c186db296b1d124ce5efc00ac0816645c86187f7', '# Constants that are stored as formulas, and a curve that may end.
problem: heat
domain: {shape: disk, h: 1/4}
time: {end: 0.25, steps: 2}
solution: x^2/4 + t
source: 1/2
noise: {level: 3%, replicates: 2}
curve: {from: auto, to: 1, points: 3}
', '[]', 1, 2, 1, 'cancelled', NULL, 2, NULL, 1, 0, 0, 0, 0, 0, DEFAULT, DEFAULT, 1, '2027-01-01 06:59:17.003905+00', '2027-01-01 06:59:19.588391+00', '2027-01-01 06:59:20.401022+00', 0);
INSERT INTO morozov_data.study_files VALUES (1, 'sensors.csv', 'a4c010434e34147c27bf23a124e64816');
INSERT INTO morozov_data.study_files VALUES (1, 'frames.csv', '701fad535679c177682ba1df30a62527');
INSERT INTO morozov_data.study_files VALUES (2, 'sensors.csv', 'a4c010434e34147c27bf23a124e64816');
INSERT INTO morozov_data.study_files VALUES (2, 'frames.csv', '701fad535679c177682ba1df30a62527');
INSERT INTO morozov_data.study_files VALUES (3, 'camera.csv', 'c3c8dc60f2b52dc9f4dda529a143fc72');
INSERT INTO morozov_data.study_files VALUES (4, 'camera.csv', 'c3c8dc60f2b52dc9f4dda529a143fc72');
INSERT INTO morozov_data.study_files VALUES (5, 'camera.csv', 'c3c8dc60f2b52dc9f4dda529a143fc72');
INSERT INTO morozov_data.study_files VALUES (6, 'camera.csv', 'c3c8dc60f2b52dc9f4dda529a143fc72');
INSERT INTO morozov_data.study_files VALUES (7, 'blur.mtx', '07778f4f37998ce992a7ecc2b6fffa30');
INSERT INTO morozov_data.study_files VALUES (7, 'exact.mtx', 'fe253da210d060e1086c1a954560fc2f');
INSERT INTO morozov_data.study_files VALUES (8, 'sparse.csv', '07d77c5a7f2250e052501342e7485faf');
INSERT INTO morozov_data.study_files VALUES (9, 'sparse.csv', '07d77c5a7f2250e052501342e7485faf');
INSERT INTO morozov_data.study_files VALUES (11, 'logger.csv', '797b966952d02436107032a189c7f189');
INSERT INTO morozov_data.study_scenarios VALUES (1, 0, 1, '{"conductivity": 45}', '{"conductivity": "45"}', NULL, 'frames.csv');
INSERT INTO morozov_data.study_scenarios VALUES (2, 0, 1, '{"conductivity": 45}', '{"conductivity": "45"}', NULL, 'frames.csv');
INSERT INTO morozov_data.study_scenarios VALUES (2, 1, 2, '{"conductivity": 50}', '{"conductivity": "50"}', NULL, 'frames.csv');
INSERT INTO morozov_data.study_scenarios VALUES (3, 0, 3, '{"tau": 1}', '{"tau": "1"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (4, 0, 3, '{"tau": 1}', '{"tau": "1"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (4, 1, 4, '{"tau": 1.5}', '{"tau": "1.5"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (5, 0, 5, '{"tau": 1}', '{"tau": "1"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (6, 0, 5, '{"tau": 1}', '{"tau": "1"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (6, 1, 6, '{"tau": 1.5}', '{"tau": "1.5"}', NULL, 'camera.csv');
INSERT INTO morozov_data.study_scenarios VALUES (7, 0, 7, '{"rule": "morozov"}', '{"rule": "morozov"}', NULL, NULL);
INSERT INTO morozov_data.study_scenarios VALUES (7, 1, 8, '{"rule": "leave-one-out"}', '{"rule": "leave-one-out"}', NULL, NULL);
INSERT INTO morozov_data.study_scenarios VALUES (8, 0, 9, '{"tau": 1}', '{"tau": "1"}', NULL, 'sparse.csv');
INSERT INTO morozov_data.study_scenarios VALUES (9, 0, 9, '{"tau": 1}', '{"tau": "1"}', NULL, 'sparse.csv');
INSERT INTO morozov_data.study_scenarios VALUES (9, 1, 10, '{"tau": 1.5}', '{"tau": "1.5"}', NULL, 'sparse.csv');
INSERT INTO morozov_data.study_scenarios VALUES (10, 0, 11, '{}', '{}', NULL, NULL);
INSERT INTO morozov_data.study_scenarios VALUES (11, 0, 12, '{}', '{}', NULL, 'logger.csv');
SELECT pg_catalog.setval('morozov_data.migrations_schemaversionsid_seq', 5, true);
SELECT pg_catalog.setval('morozov_data.scenarios_id_seq', 12, true);
SELECT pg_catalog.setval('morozov_data.studies_id_seq', 11, true);
ALTER TABLE ONLY morozov_data.migrations
    ADD CONSTRAINT "PK_migrations_Id" PRIMARY KEY (schemaversionsid);
ALTER TABLE ONLY morozov_data.claims
    ADD CONSTRAINT claims_pkey PRIMARY KEY (silo, scenario_id, first_replicate);
ALTER TABLE ONLY morozov_data.deaths
    ADD CONSTRAINT deaths_pkey PRIMARY KEY (scenario_id, attempt);
ALTER TABLE ONLY morozov_data.discarded_scenarios
    ADD CONSTRAINT discarded_scenarios_pkey PRIMARY KEY (scenario_id);
ALTER TABLE ONLY morozov_data.files
    ADD CONSTRAINT files_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY morozov_data.membership_version
    ADD CONSTRAINT membership_version_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY morozov_data.progress
    ADD CONSTRAINT progress_pkey PRIMARY KEY (scenario_id);
ALTER TABLE ONLY morozov_data.reader_login
    ADD CONSTRAINT reader_login_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY morozov_data.realisation_curves
    ADD CONSTRAINT realisation_curves_pkey PRIMARY KEY (scenario_id, replicate);
ALTER TABLE ONLY morozov_data.realisation_probes
    ADD CONSTRAINT realisation_probes_pkey PRIMARY KEY (scenario_id, replicate);
ALTER TABLE ONLY morozov_data.realisations
    ADD CONSTRAINT realisations_pkey PRIMARY KEY (scenario_id, replicate);
ALTER TABLE ONLY morozov_data.scenario_probes
    ADD CONSTRAINT scenario_probes_pkey PRIMARY KEY (scenario_id);
ALTER TABLE ONLY morozov_data.scenarios
    ADD CONSTRAINT scenarios_hash_key UNIQUE (hash);
ALTER TABLE ONLY morozov_data.scenarios
    ADD CONSTRAINT scenarios_pkey PRIMARY KEY (id);
ALTER TABLE ONLY morozov_data.silos
    ADD CONSTRAINT silos_pkey PRIMARY KEY (address);
ALTER TABLE ONLY morozov_data.studies
    ADD CONSTRAINT studies_name_key UNIQUE (name);
ALTER TABLE ONLY morozov_data.studies
    ADD CONSTRAINT studies_pkey PRIMARY KEY (id);
ALTER TABLE ONLY morozov_data.study_files
    ADD CONSTRAINT study_files_pkey PRIMARY KEY (study_id, name);
ALTER TABLE ONLY morozov_data.study_scenarios
    ADD CONSTRAINT study_scenarios_pkey PRIMARY KEY (study_id, "position");
CREATE INDEX realisations_failed ON morozov_data.realisations USING btree (scenario_id) WHERE (status = 'failed'::text);
CREATE UNIQUE INDEX study_scenarios_by_scenario ON morozov_data.study_scenarios USING btree (scenario_id, study_id);
CREATE TRIGGER added_or_removed AFTER INSERT OR DELETE ON morozov_data.studies FOR EACH ROW EXECUTE FUNCTION morozov_data.notify_silos('morozov_studies');
CREATE TRIGGER changed AFTER UPDATE ON morozov_data.membership_version FOR EACH ROW EXECUTE FUNCTION morozov_data.notify_silos('morozov_members');
CREATE TRIGGER changed AFTER UPDATE ON morozov_data.studies FOR EACH ROW WHEN ((((old.name IS DISTINCT FROM new.name) OR (old.state IS DISTINCT FROM new.state)) OR (old.generation IS DISTINCT FROM new.generation))) EXECUTE FUNCTION morozov_data.notify_silos('morozov_studies');
CREATE TRIGGER same_release BEFORE INSERT OR UPDATE OF reported_at ON morozov_data.silos FOR EACH STATEMENT EXECUTE FUNCTION morozov_data.refuse_earlier_release();
ALTER TABLE ONLY morozov_data.study_files
    ADD CONSTRAINT study_files_hash_fkey FOREIGN KEY (hash) REFERENCES morozov_data.files(hash);
ALTER TABLE ONLY morozov_data.study_files
    ADD CONSTRAINT study_files_study_id_fkey FOREIGN KEY (study_id) REFERENCES morozov_data.studies(id) ON DELETE CASCADE;
