-- The formulation, the evidence, what each band is owed to, the unknowns' sizes and correlations, and the status not-converged.
-- No table is rewritten.

ALTER TABLE morozov_data.scenarios ADD formulation text NOT NULL DEFAULT 'mixed';

ALTER TABLE morozov_data.realisations ADD sigma double precision, ADD log_evidence double precision, ADD morozov_epsilon double precision;

-- The shares hold one probe after another, each with one for every cause, or NaN.
ALTER TABLE morozov_data.realisation_probes ADD causes text[], ADD shares double precision[];

-- Parallel arrays: the first five have an item for each unknown, and the last three one for each pair of numbers that were found.
CREATE TABLE morozov_data.realisation_unknowns (
    scenario_id bigint NOT NULL,
    replicate integer NOT NULL,
    names text[],
    kinds text[],
    sd double precision[],
    length double precision[],
    duration double precision[],
    firsts text[],
    seconds text[],
    correlation double precision[],
    PRIMARY KEY (scenario_id, replicate)
);

ALTER TABLE morozov_data.studies ADD not_converged bigint NOT NULL DEFAULT 0;

-- A new expression for the generated column would rewrite the table, so a trigger keeps the sum.
ALTER TABLE morozov_data.studies ALTER done DROP EXPRESSION;

CREATE FUNCTION morozov_data.sum_statuses() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.done = NEW.solved + NEW.noise_dominates + NEW.constraints_suffice + NEW.below_floor + NEW.no_optimum + NEW.failed
        + NEW.not_converged;
    RETURN NEW;
END $$;

CREATE TRIGGER counted BEFORE INSERT OR UPDATE ON morozov_data.studies FOR EACH ROW EXECUTE FUNCTION morozov_data.sum_statuses();

CREATE OR REPLACE VIEW public.studies AS
SELECT name,
       CASE WHEN state = 'running' AND NOT EXISTS (SELECT FROM public.silos WHERE live AND study.name = ANY (silos.studies))
            THEN 'waiting' ELSE state END AS state,
       scenarios, replicates, total, done, solved, noise_dominates, constraints_suffice, below_floor, no_optimum, failed,
       ARRAY(SELECT axis ->> 'name' FROM jsonb_array_elements(axes) axis) AS axes,
       submitted_at, started_at, finished_at, numerics_version, message, source, warnings, not_converged
FROM morozov_data.studies study;

CREATE OR REPLACE VIEW public.results AS
SELECT study.name AS study, scenario.hash AS scenario, stored.replicate, stored.status,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule,
       stored.delta, stored.epsilon, stored.discrepancy, stored.data_norm, stored.perp_norm,
       stored.error_h1, stored.error_h1_rel, stored.error_obs, stored.error_obs_rel,
       stored.integral_data, stored.integral_solution, stored.constraint_norm,
       scenario.curve_epsilon, array_replace(curve.discrepancy, 'NaN', NULL) AS curve_discrepancy,
       array_replace(curve.error, 'NaN', NULL) AS curve_error,
       scenario.observed, scenario.time_end, scenario.time_steps, scenario.source, scenario.flux,
       scenario.noise_delta, scenario.noise_scale, scenario.noise_model, scenario.noise_length, scenario.noise_perp, scenario.seed,
       scenario.data_delta, scenario.data_level, scenario.data_sigma,
       scenario.constraint_projector, scenario.modes, scenario.tau, scenario.fixed_epsilon, scenario.method,
       member.mesh_file, member.data_file,
       stored.solution_norm, stored.discrepancy_floor, stored.message, stored.iterations, stored.duality_gap,
       member.axes, stored.version, stored.silo, stored.computed_at,
       coalesce(scenario.length, 1) AS length, scenario.unit, scenario.prior, scenario.smoothness, scenario.noise_sigma, scenario.target,
       stored.frame, stored.warning, array_replace(curve.score, 'NaN', NULL) AS curve_score,
       stored.error_target_rel, stored.error_target_rms, stored.error_truth_rel,
       stored.sigma, stored.log_evidence, stored.morozov_epsilon, scenario.formulation
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisations stored ON stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
LEFT JOIN morozov_data.realisation_curves curve ON curve.scenario_id = stored.scenario_id AND curve.replicate = stored.replicate;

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
       error_truth_rel_mean, error_truth_rel_sd,
       scenario.formulation, summary.not_converged, sigma_mean, sigma_sd, log_evidence_mean, log_evidence_sd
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
           stddev_samp(error_truth_rel) FILTER (WHERE status = 'solved') AS error_truth_rel_sd,
           count(*) FILTER (WHERE status = 'not-converged') AS not_converged,
           avg(sigma) FILTER (WHERE status = 'solved') AS sigma_mean,
           stddev_samp(sigma) FILTER (WHERE status = 'solved') AS sigma_sd,
           avg(log_evidence) FILTER (WHERE status = 'solved') AS log_evidence_mean,
           stddev_samp(log_evidence) FILTER (WHERE status = 'solved') AS log_evidence_sd
    FROM morozov_data.realisations stored
    WHERE stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
) summary;

CREATE VIEW public.budget AS
SELECT study.name AS study, scenario.hash AS scenario, probed.replicate,
       named.names[(part.place - 1) / cardinality(probed.causes) + 1] AS probe,
       probed.causes[(part.place - 1) % cardinality(probed.causes) + 1] AS cause, part.share
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.scenario_probes named ON named.scenario_id = member.scenario_id
JOIN morozov_data.realisation_probes probed ON probed.scenario_id = member.scenario_id AND probed.replicate < study.replicates
JOIN LATERAL unnest(probed.shares) WITH ORDINALITY AS part (share, place) ON part.share <> 'NaN';

CREATE VIEW public.unknowns AS
SELECT study.name AS study, scenario.hash AS scenario, found.replicate, one.name AS unknown,
       nullif(one.sd, 'NaN') AS sd, nullif(one.length, 'NaN') AS length, nullif(one.duration, 'NaN') AS duration, one.kind
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisation_unknowns found ON found.scenario_id = member.scenario_id AND found.replicate < study.replicates
CROSS JOIN LATERAL unnest(found.names, found.kinds, found.sd, found.length, found.duration) AS one (name, kind, sd, length, duration);

CREATE VIEW public.correlations AS
SELECT study.name AS study, scenario.hash AS scenario, found.replicate, pair.first, pair.second,
       nullif(pair.correlation, 'NaN') AS correlation
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisation_unknowns found ON found.scenario_id = member.scenario_id AND found.replicate < study.replicates
CROSS JOIN LATERAL unnest(found.firsts, found.seconds, found.correlation) AS pair (first, second, correlation);

-- Whoever may read the results may read these, so a URL that was handed out earlier needs no new grant.
DO $$
DECLARE
    reader text;
BEGIN
    FOR reader IN
        SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM pg_class, aclexplode(relacl)
        WHERE pg_class.oid = 'public.results'::regclass AND privilege_type = 'SELECT'
    LOOP
        EXECUTE format('GRANT SELECT ON public.budget, public.unknowns, public.correlations TO %s', reader);
    END LOOP;
END $$;
