-- So many of a scenario's last probes are numbers that were found. Each has one value and no time, and fills its levels with that value.
ALTER TABLE morozov_data.scenario_probes ADD numbers integer NOT NULL DEFAULT 0;
CREATE INDEX ON morozov_data.scenario_probes (scenario_id) WHERE numbers > 0;

CREATE OR REPLACE VIEW public.probes AS
SELECT study.name AS study, scenario.hash AS scenario, probed.replicate, probe.name AS probe,
       CASE WHEN NOT probe.is_number THEN scenario.time_end * (point.ordinality - 1) / scenario.time_steps END AS time,
       nullif(point.value, 'NaN') AS value, nullif(point.sd, 'NaN') AS sd, nullif(point.exact, 'NaN') AS exact,
       stored.frame, stored.status, member.axes
FROM morozov_data.studies study
JOIN morozov_data.study_scenarios member ON member.study_id = study.id
JOIN morozov_data.scenarios scenario ON scenario.id = member.scenario_id
JOIN morozov_data.scenario_probes named ON named.scenario_id = member.scenario_id
JOIN morozov_data.realisation_probes probed ON probed.scenario_id = member.scenario_id AND probed.replicate < study.replicates
LEFT JOIN morozov_data.realisations stored ON stored.scenario_id = probed.scenario_id AND stored.replicate = probed.replicate
CROSS JOIN LATERAL (
    SELECT name, (place::integer - 1) * named.levels + 1 AS low, place::integer * named.levels AS high,
           place > cardinality(named.names) - named.numbers AS is_number
    FROM unnest(named.names) WITH ORDINALITY AS listed (name, place)
) probe
CROSS JOIN LATERAL unnest(probed.value[probe.low:probe.high], probed.sd[probe.low:probe.high], named.exact[probe.low:probe.high])
    WITH ORDINALITY AS point (value, sd, exact)
WHERE point.ordinality = 1 OR NOT probe.is_number;
