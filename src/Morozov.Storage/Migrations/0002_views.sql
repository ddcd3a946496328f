-- What users read, as docs/sql.md describes it. A released column keeps its name, type and meaning; new ones go at the end.

-- The left join is on a unique key, so PostgreSQL drops it from a query that reads no curve.
CREATE VIEW public.results AS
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
       member.axes, stored.version, stored.silo, stored.computed_at
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisations stored ON stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
LEFT JOIN morozov_data.realisation_curves curve ON curve.scenario_id = stored.scenario_id AND curve.replicate = stored.replicate;

CREATE VIEW public.curves AS
SELECT study.name AS study, scenario.hash AS scenario, curve.replicate,
       (point.ordinality - 1)::integer AS point, point.epsilon, point.discrepancy, point.error,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule, member.axes
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisation_curves curve ON curve.scenario_id = member.scenario_id AND curve.replicate < study.replicates
CROSS JOIN LATERAL unnest(scenario.curve_epsilon, curve.discrepancy, curve.error) WITH ORDINALITY AS point (epsilon, discrepancy, error);

CREATE VIEW public.scenario_summaries AS
SELECT study.name AS study, scenario.hash AS scenario, member.position,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule,
       scenario.observed, scenario.time_end, scenario.time_steps, scenario.source, scenario.flux,
       scenario.noise_delta, scenario.noise_scale, scenario.noise_model, scenario.noise_length, scenario.noise_perp, scenario.seed,
       scenario.data_delta, scenario.data_level, scenario.data_sigma,
       scenario.constraint_projector, scenario.modes, scenario.tau, scenario.fixed_epsilon, scenario.method,
       member.mesh_file, member.data_file, member.axes, member.labels, study.replicates, summary.*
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
           stddev_samp(error_obs_rel) FILTER (WHERE status = 'solved') AS error_obs_rel_sd
    FROM morozov_data.realisations stored
    WHERE stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
) summary;

CREATE VIEW public.silos AS
SELECT address, name, host, status,
       coalesce(status = 'Active' AND reported_at > now() - interval '5 seconds', false) AS live,
       started_at, reported_at, numerics_version, workers, busy_workers, cached_operators, cache_bytes, memory_budget,
       ARRAY(SELECT study.name FROM morozov_data.studies study WHERE study.id = ANY (silo.studies) ORDER BY study.name) AS studies
FROM morozov_data.silos silo;

CREATE VIEW public.studies AS
SELECT name,
       CASE WHEN state = 'running' AND NOT EXISTS (SELECT FROM public.silos WHERE live AND study.name = ANY (silos.studies))
            THEN 'waiting' ELSE state END AS state,
       scenarios, replicates, total, done, solved, noise_dominates, constraints_suffice, below_floor, no_optimum, failed,
       ARRAY(SELECT axis ->> 'name' FROM jsonb_array_elements(axes) axis) AS axes,
       submitted_at, started_at, finished_at, numerics_version, message, source
FROM morozov_data.studies study;
