-- Frames, warnings, errors on a target and against measured truth, the leave-one-out score, and probes.
-- Every new column is nullable or has a constant default, so no table is rewritten.

ALTER TABLE morozov_data.studies ADD warnings bigint NOT NULL DEFAULT 0;

-- A null length is 1.
ALTER TABLE morozov_data.scenarios
    ADD length double precision,
    ADD unit text,
    ADD prior text,
    ADD smoothness double precision,
    ADD noise_sigma double precision,
    ADD target text;

ALTER TABLE morozov_data.realisations
    ADD frame text,
    ADD warning text,
    ADD error_target_rel double precision,
    ADD error_target_rms double precision,
    ADD error_truth_rel double precision;

-- In this array and those below, NaN is a value that does not exist. The views turn it into null.
ALTER TABLE morozov_data.realisation_curves ADD score double precision[];

-- What a scenario's replicates share, written with the first of them. An array of values holds one probe after another, in the
-- order of names, each with a value for every time level, or with one in a steady problem.
CREATE TABLE morozov_data.scenario_probes (
    scenario_id bigint PRIMARY KEY,
    names text[] NOT NULL,
    levels integer NOT NULL,
    exact double precision[]
);

-- The summaries over time, null in a steady problem, spare a table of means from reading the series. ProbeSummary lays them out.
CREATE TABLE morozov_data.realisation_probes (
    scenario_id bigint NOT NULL,
    replicate integer NOT NULL,
    summaries double precision[],
    value double precision[] NOT NULL,
    sd double precision[],
    PRIMARY KEY (scenario_id, replicate)
) WITH (toast_tuple_target = 8160);

ALTER TABLE morozov_data.realisation_probes ALTER value SET STORAGE EXTERNAL, ALTER sd SET STORAGE EXTERNAL;

CREATE OR REPLACE VIEW public.results AS
SELECT study.name AS study, scenario.hash AS scenario, stored.replicate, stored.status,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule,
       stored.delta, stored.epsilon, stored.discrepancy, stored.data_norm, stored.perp_norm,
       stored.error_h1, stored.error_h1_rel, stored.error_obs, stored.error_obs_rel,
       stored.integral_data, stored.integral_solution, stored.constraint_norm,
       scenario.curve_epsilon, curve.discrepancy AS curve_discrepancy, curve.error AS curve_error,
       scenario.observed, scenario.time_end, scenario.time_steps, scenario.source, scenario.flux,
       scenario.noise_delta, scenario.noise_scale, scenario.noise_model, scenario.noise_length, scenario.noise_perp, scenario.seed,
       scenario.data_delta, scenario.data_level, scenario.data_sigma,
       scenario.constraint_projector, scenario.modes, scenario.tau, scenario.fixed_epsilon, scenario.method,
       member.mesh_file, member.data_file,
       stored.solution_norm, stored.discrepancy_floor, stored.message, stored.iterations, stored.duality_gap,
       member.axes, stored.version, stored.silo, stored.computed_at,
       coalesce(scenario.length, 1) AS length, scenario.unit, scenario.prior, scenario.smoothness, scenario.noise_sigma, scenario.target,
       stored.frame, stored.warning, array_replace(curve.score, 'NaN', NULL) AS curve_score,
       stored.error_target_rel, stored.error_target_rms, stored.error_truth_rel
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisations stored ON stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
LEFT JOIN morozov_data.realisation_curves curve ON curve.scenario_id = stored.scenario_id AND curve.replicate = stored.replicate;

CREATE OR REPLACE VIEW public.curves AS
SELECT study.name AS study, scenario.hash AS scenario, curve.replicate,
       (point.ordinality - 1)::integer AS point, point.epsilon, point.discrepancy, point.error,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule, member.axes, nullif(point.score, 'NaN') AS score, stored.frame
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisation_curves curve ON curve.scenario_id = member.scenario_id AND curve.replicate < study.replicates
LEFT JOIN morozov_data.realisations stored ON stored.scenario_id = curve.scenario_id AND stored.replicate = curve.replicate
CROSS JOIN LATERAL unnest(scenario.curve_epsilon, curve.discrepancy, curve.error, curve.score)
    WITH ORDINALITY AS point (epsilon, discrepancy, error, score);

CREATE OR REPLACE VIEW public.scenario_summaries AS
SELECT study.name AS study, scenario.hash AS scenario, member.position,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule,
       scenario.observed, scenario.time_end, scenario.time_steps, scenario.source, scenario.flux,
       scenario.noise_delta, scenario.noise_scale, scenario.noise_model, scenario.noise_length, scenario.noise_perp, scenario.seed,
       scenario.data_delta, scenario.data_level, scenario.data_sigma,
       scenario.constraint_projector, scenario.modes, scenario.tau, scenario.fixed_epsilon, scenario.method,
       member.mesh_file, member.data_file, member.axes, member.labels, study.replicates,
       summary.done, summary.solved, summary.noise_dominates, summary.constraints_suffice, summary.below_floor, summary.no_optimum,
       summary.failed, delta_mean, delta_sd, epsilon_mean, epsilon_sd, discrepancy_mean, discrepancy_sd, error_h1_mean, error_h1_sd,
       error_h1_rel_mean, error_h1_rel_sd, error_obs_mean, error_obs_sd, error_obs_rel_mean, error_obs_rel_sd,
       coalesce(scenario.length, 1) AS length, scenario.unit, scenario.prior, scenario.smoothness, scenario.noise_sigma, scenario.target,
       summary.warnings, error_target_rel_mean, error_target_rel_sd, error_target_rms_mean, error_target_rms_sd,
       error_truth_rel_mean, error_truth_rel_sd
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
CROSS JOIN LATERAL (
    SELECT count(*) AS done,
           count(*) FILTER (WHERE status = 'solved') AS solved,
           count(*) FILTER (WHERE status = 'noise-dominates') AS noise_dominates,
           count(*) FILTER (WHERE status = 'constraints-suffice') AS constraints_suffice,
           count(*) FILTER (WHERE status = 'below-floor') AS below_floor,
           count(*) FILTER (WHERE status = 'no-optimum') AS no_optimum,
           count(*) FILTER (WHERE status = 'failed') AS failed,
           avg(delta) FILTER (WHERE status = 'solved') AS delta_mean,
           stddev_samp(delta) FILTER (WHERE status = 'solved') AS delta_sd,
           avg(epsilon) FILTER (WHERE status = 'solved') AS epsilon_mean,
           stddev_samp(epsilon) FILTER (WHERE status = 'solved') AS epsilon_sd,
           avg(discrepancy) FILTER (WHERE status = 'solved') AS discrepancy_mean,
           stddev_samp(discrepancy) FILTER (WHERE status = 'solved') AS discrepancy_sd,
           avg(error_h1) FILTER (WHERE status = 'solved') AS error_h1_mean,
           stddev_samp(error_h1) FILTER (WHERE status = 'solved') AS error_h1_sd,
           avg(error_h1_rel) FILTER (WHERE status = 'solved') AS error_h1_rel_mean,
           stddev_samp(error_h1_rel) FILTER (WHERE status = 'solved') AS error_h1_rel_sd,
           avg(error_obs) FILTER (WHERE status = 'solved') AS error_obs_mean,
           stddev_samp(error_obs) FILTER (WHERE status = 'solved') AS error_obs_sd,
           avg(error_obs_rel) FILTER (WHERE status = 'solved') AS error_obs_rel_mean,
           stddev_samp(error_obs_rel) FILTER (WHERE status = 'solved') AS error_obs_rel_sd,
           count(warning) AS warnings,
           avg(error_target_rel) FILTER (WHERE status = 'solved') AS error_target_rel_mean,
           stddev_samp(error_target_rel) FILTER (WHERE status = 'solved') AS error_target_rel_sd,
           avg(error_target_rms) FILTER (WHERE status = 'solved') AS error_target_rms_mean,
           stddev_samp(error_target_rms) FILTER (WHERE status = 'solved') AS error_target_rms_sd,
           avg(error_truth_rel) FILTER (WHERE status = 'solved') AS error_truth_rel_mean,
           stddev_samp(error_truth_rel) FILTER (WHERE status = 'solved') AS error_truth_rel_sd
    FROM morozov_data.realisations stored
    WHERE stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
) summary;

CREATE OR REPLACE VIEW public.studies AS
SELECT name,
       CASE WHEN state = 'running' AND NOT EXISTS (SELECT FROM public.silos WHERE live AND study.name = ANY (silos.studies))
            THEN 'waiting' ELSE state END AS state,
       scenarios, replicates, total, done, solved, noise_dominates, constraints_suffice, below_floor, no_optimum, failed,
       ARRAY(SELECT axis ->> 'name' FROM jsonb_array_elements(axes) axis) AS axes,
       submitted_at, started_at, finished_at, numerics_version, message, source, warnings
FROM morozov_data.studies study;

CREATE VIEW public.probes AS
SELECT study.name AS study, scenario.hash AS scenario, probed.replicate, probe.name AS probe,
       scenario.time_end * (point.ordinality - 1) / scenario.time_steps AS time,
       nullif(point.value, 'NaN') AS value, nullif(point.sd, 'NaN') AS sd, nullif(point.exact, 'NaN') AS exact,
       stored.frame, stored.status, member.axes
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.scenario_probes named ON named.scenario_id = member.scenario_id
JOIN morozov_data.realisation_probes probed ON probed.scenario_id = member.scenario_id AND probed.replicate < study.replicates
LEFT JOIN morozov_data.realisations stored ON stored.scenario_id = probed.scenario_id AND stored.replicate = probed.replicate
CROSS JOIN LATERAL (
    SELECT name, (place::integer - 1) * named.levels + 1 AS low, place::integer * named.levels AS high
    FROM unnest(named.names) WITH ORDINALITY AS listed (name, place)
) probe
CROSS JOIN LATERAL unnest(probed.value[probe.low:probe.high], probed.sd[probe.low:probe.high], named.exact[probe.low:probe.high])
    WITH ORDINALITY AS point (value, sd, exact);

-- Whoever may read the results may read the probes, so a URL that was handed out earlier needs no new grant.
DO $$
DECLARE
    reader text;
BEGIN
    FOR reader IN
        SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM pg_class, aclexplode(relacl)
        WHERE pg_class.oid = 'public.results'::regclass AND privilege_type = 'SELECT'
    LOOP
        EXECUTE format('GRANT SELECT ON public.probes TO %s', reader);
    END LOOP;
END $$;
