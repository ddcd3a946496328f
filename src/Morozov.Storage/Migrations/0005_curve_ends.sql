-- A curve may end before its smallest epsilon. The points beyond are stored as NaN, and read as null.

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
       stored.error_target_rel, stored.error_target_rms, stored.error_truth_rel
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisations stored ON stored.scenario_id = member.scenario_id AND stored.replicate < study.replicates
LEFT JOIN morozov_data.realisation_curves curve ON curve.scenario_id = stored.scenario_id AND curve.replicate = stored.replicate;

CREATE OR REPLACE VIEW public.curves AS
SELECT study.name AS study, scenario.hash AS scenario, curve.replicate,
       (point.ordinality - 1)::integer AS point, point.epsilon,
       nullif(point.discrepancy, 'NaN') AS discrepancy, nullif(point.error, 'NaN') AS error,
       scenario.problem, scenario.shape, scenario.fraction, scenario.h, scenario.solution, scenario.noise_level,
       scenario.projector, scenario.rule, member.axes, nullif(point.score, 'NaN') AS score, stored.frame
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.realisation_curves curve ON curve.scenario_id = member.scenario_id AND curve.replicate < study.replicates
LEFT JOIN morozov_data.realisations stored ON stored.scenario_id = curve.scenario_id AND stored.replicate = curve.replicate
CROSS JOIN LATERAL unnest(scenario.curve_epsilon, curve.discrepancy, curve.error, curve.score)
    WITH ORDINALITY AS point (epsilon, discrepancy, error, score);
